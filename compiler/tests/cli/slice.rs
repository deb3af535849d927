//! `weir slice`, and the dependence graphs of `weir graph`.

use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::shell::{Ran, SUM, Shell, command_in};

const MAIN: &str = "\
#include <stdio.h>
int twice(int);
int main(void) {
    int a = 1;
    int b = twice(a);
    printf(\"%d\\n\", a);
    printf(\"%d\\n\", b);
}
";
const TWICE: &str = "int unused;\nint twice(int n) {\n    return 2 * n;\n}\n";

fn cases() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../testsuite/cases/slicing")
}

fn in_cases(arguments: &str, stdin: &str) -> Ran {
    Ran::of(&mut command_in(&cases(), arguments), stdin)
}

fn json(text: &str) -> Value {
    serde_json::from_str(text).unwrap()
}

#[test]
fn every_row_of_the_table_holds() {
    let table = std::fs::read_to_string(cases().join("expected.tsv")).unwrap();
    assert!(table.lines().count() > 1);
    for row in table.lines().skip(1) {
        let [file, flags, stdin, lines] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{row}")
        };
        let is_backward = flags.split(' ').count() == 2;
        for method in ["", "--method weiser"].into_iter().take(1 + usize::from(is_backward)) {
            let command = format!("slice {file} {flags} {method} --format lines");
            assert_eq!(in_cases(&command, stdin).ok(), format!("{lines}\n"), "{command}");
        }
    }
}

#[test]
fn the_steps_of_weisers_method_are_those_of_the_textbook() {
    let slice = json(&in_cases("slice totals.while --at 11 --steps --format json", "").ok());
    let test = &slice["steps"][4];
    assert_eq!((&test["text"], &test["influences"]), (&json("\"k <= limit\""), &json("[6,7,8]")));
    let rounds = r#"[{"relevant": ["k", "times"], "statement": false, "branch": true},
                     {"relevant": ["k", "limit", "times"], "statement": true, "branch": true}]"#;
    assert_eq!(test["rounds"], json(rounds));
}

#[test]
fn several_files_are_named_and_their_program_goes_to_a_folder() {
    let shell = Shell::with(&[("main.c", MAIN), ("lib/twice.c", TWICE)]);
    let slice = |flags: &str| shell.weir(&format!("slice main.c lib/twice.c {flags}"));
    let lines = slice("--at main.c:7 --format lines").ok();
    assert_eq!(lines, "main.c:4 main.c:5 main.c:7 lib/twice.c:3\n");
    assert_eq!(
        slice("--at twice.c:3 --forward --function-only --format lines").ok(),
        "lib/twice.c:3\n"
    );
    slice("--at main.c:7 --format program -o out").ok();
    assert_eq!(shell.weir("run out/main.c out/twice.c").ok(), "2\n");
    slice("--at main.c:7 --format program -o .").ends(2, &["is also an input"]);
    shell.weir("slice main.c --at 7").ends(0, &["cannot see the definition of `twice`"]);
    shell.weir("slice main.c --at 7 --dynamic").ends(1, &["undefined reference to `twice`"]);
    slice("--at 7").ends(2, &["several files", "lib/twice.c:7", "main.c:7"]);
    slice("--at other.c:7").ends(2, &["no file `other.c`", "main.c:7"]);
}

#[test]
fn a_criterion_that_matches_nothing_shows_the_nearest_candidates() {
    let shell = Shell::with(&[("sum.c", SUM), ("empty.c", "int x;\n"), ("a.tac", "")]);
    shell.weir("slice sum.c --at 6").ends(2, &["no statement at sum.c:6", "sum.c:5: return sum;"]);
    shell
        .weir("slice sum.c --at 4:90")
        .ends(2, &["no statement at sum.c:4:90", "sum.c:4: sum += i;"]);
    shell.weir("slice empty.c --at 1").ends(2, &["nor anywhere in that file"]);
    shell.weir("slice sum.c --at 5 --vars sum,stop").ends(2, &["no variable `stop`", "`step`"]);
    for place in ["0", "x", "4:0", "sum.c:0:1", "sum.c:", ":4"] {
        shell.weir(&format!("slice sum.c --at {place}")).ends(2, &["[FILE:]LINE[:COLUMN]"]);
    }
    shell.weir("slice a.tac --at 1").ends(1, &["not source in C or the textbook language"]);
    shell.weir("slice sum.c --at 5 --forward --method weiser").ends(2, &["only backward"]);
    shell.weir("slice sum.c --at 5 --set n=1").ends(2, &["--dynamic"]);
    shell.weir("slice sum.c --at 5 --occurrence 2").ends(2, &["--dynamic"]);
}

#[test]
fn a_run_takes_settings_and_may_trap_and_its_output_stays_out() {
    let text = "write 77;\nif n > 0 then\n  d := n;\nx := 6 / d;\nwrite x\n";
    let shell = Shell::with(&[("a.while", text)]);
    let slice = |flags: &str| shell.weir(&format!("slice a.while --format lines {flags}"));
    assert_eq!(slice("--at 5 --dynamic --set n=2").ok(), "2 3 4 5\n");
    assert_eq!(slice("--execution").ends(0, &["division by zero"]).stdout, "1 2 4\n");
    assert_eq!(slice("--at 4 --dynamic").ends(0, &["division by zero"]).stdout, "4\n");
    slice("--at 5 --dynamic").ends(1, &["a.while:5 did not run", "division by zero"]);
    slice("--at 5 --dynamic --set n=2 --occurrence 2").ends(1, &["ran only once"]);
}

#[test]
fn the_source_is_shown_as_text() {
    let shell = Shell::with(&[("a.c", "int main(void) {\r\n\treturn 1; /* \x1b[2J é */\r\n}\r\n")]);
    assert!(
        shell.weir("slice a.c --at 2").ok().contains(">   2 | \treturn 1; /* \u{fffd}[2J é */\n")
    );
}

/// Each edge as `kind: from -> to (label)`.
fn edges(arguments: &str) -> Vec<String> {
    let graph = json(&in_cases(&format!("graph {arguments} --format json"), "").ok());
    let nodes = graph["nodes"].as_array().unwrap();
    let text = |value: &Value| value.as_str().unwrap_or_default().to_owned();
    let name = |id: &Value| text(&nodes.iter().find(|node| node["id"] == *id).unwrap()["label"]);
    let describe = |edge: &Value| {
        let (kind, label) = (text(&edge["kind"]), text(&edge["label"]));
        format!("{kind}: {} -> {} ({label})", name(&edge["from"]), name(&edge["to"]))
    };
    graph["edges"].as_array().unwrap().iter().map(describe).collect()
}

#[test]
fn the_program_dependence_graph_has_control_and_data_edges() {
    let mut edges = edges("totals.while --kind pdg");
    edges.retain(|edge| edge.contains("-> 6:"));
    let expected = [
        "data: 2: k := 1 -> 6: plus := plus + k (k)",
        "data: 3: plus := 0 -> 6: plus := plus + k (plus)",
        "control: 5: k <= limit -> 6: plus := plus + k ()",
        "data: 6: plus := plus + k -> 6: plus := plus + k (plus)",
        "data: 8: k := k + 1 -> 6: plus := plus + k (k)",
    ];
    assert_eq!(edges, expected);
}

#[test]
fn the_system_dependence_graph_has_summary_edges_for_each_call() {
    let edges = edges("shared_callee.c --kind sdg");
    let has = |edge: &str| edges.iter().any(|it| it == edge);
    assert!(has("call: 9: grow(&total, step); -> grow ()") && has("parameter-in: by -> by ()"));
    assert!(has("summary: by -> total ()") && has("summary: step -> step ()"));
    assert!(!has("summary: total -> step ()"));
}

#[test]
fn why_follows_a_chain_that_a_run_can_take() {
    let source = "int twice(int n) {\nreturn 2 * n;\n}\nint main(int c, char **v) {\n\
        int a = c;\nint b = 1;\nint x = twice(a), r = 0;\nint y = twice(b);\n\
        if (x)\nr = 1;\nreturn r;\n}\n";
    let shell = Shell::with(&[("a.c", source)]);
    let why = |flags: &str| {
        let text = shell.weir(&format!("slice a.c --format json --at {flags}")).ok();
        let links: Vec<serde_json::Value> = serde_json::from_str(&text).unwrap();
        let words = links
            .iter()
            .map(|it| format!("{} {}{}", it["line"], it["dependence"], it["variables"]));
        Vec::from_iter(words).join(" ").replace('"', "").replace("[]", "")
    };
    assert_eq!(why("11 --why 5"), "5 data[a] 7 data[x] 9 control 10 data[r] 11 null");
    assert_eq!(why("9 --why 2"), "2 result 7 data[x] 9 null");
    assert_eq!(why("2 --why 6"), "6 data[b] 8 argument[n] 2 null");
    assert_eq!(why("5 --forward --why 9"), "5 data[a] 7 data[x] 9 null");
    assert_eq!(shell.weir("slice a.c --at 11 --why 6").ok(), "that line is not in the slice\n");
    shell.weir("slice a.c --at 11 --why 3").ends(2, &["no statement"]);
}
