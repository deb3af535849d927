//! `--rules` and `--query`

use serde_json::{Value, json};

use crate::shell::{Ran, SUM, Shell};

const CONSTANTS: &str = include_str!("../../../passes/rules/constant-propagation.rules");
const DEAD: &str = include_str!("../../../passes/rules/dead-assignments.rules");
const SEVEN: &str = "int main(void) {\n    int x = 7;\n    return x;\n}\n";

fn shell() -> Shell {
    Shell::with(&[("a.c", SEVEN), ("sum.c", SUM), ("const.rules", CONSTANTS), ("dead.rules", DEAD)])
}

/// The passes that ran, in order of their first run.
fn passes_run(shell: &Shell, flags: &str) -> Vec<String> {
    let ran = shell.weir(&format!("run a.c --time-passes {flags}")).ends(7, &[]);
    let names = ran.stderr.lines().skip(1).filter_map(|line| line.split(' ').next());
    names.take_while(|&name| name != "total").map(String::from).collect()
}

#[test]
fn a_main_strategy_runs_last_unless_passes_names_something_of_its_file() {
    let shell = shell();
    assert_eq!(passes_run(&shell, "--rules const.rules"), ["const"]);
    assert_eq!(passes_run(&shell, "--rules const.rules --rules dead.rules"), ["const", "dead"]);
    assert_eq!(passes_run(&shell, "--rules const.rules --passes cse"), ["cse", "const"]);
    assert_eq!(passes_run(&shell, "--rules const.rules --passes const,cse"), ["const", "cse"]);
    assert_eq!(passes_run(&shell, "--rules dead.rules --passes remove-dead"), ["remove-dead"]);
    assert_eq!(passes_run(&shell, "-O1 --rules dead.rules").last().unwrap(), "dead");
}

#[test]
fn rules_change_the_code_and_say_where() {
    let flags = "--rules const.rules --rules dead.rules --remarks --emit tac -o -";
    let remark = "a.c:3:5: remark: applied rule `propagate-constant` [const]";
    let code = shell().weir(&format!("build a.c {flags}")).ends(0, &[remark]).stdout;
    assert!(code.contains("return 7") && !code.contains("x = 7"), "{code}");
}

#[test]
fn the_tools_take_rules() {
    let shell = shell();
    let compared = shell.weir("difftest sum.c --rules dead.rules").ends(0, &[]).stdout;
    assert!(compared.contains("dead") && compared.contains("1 agreed"), "{compared}");
    let flags = "--rules dead.rules --passes dead --passes dead-assign";
    let table = shell.weir(&format!("bench a.c {flags}")).ends(0, &[]).stdout;
    assert!(table.contains("--rules dead.rules --passes dead"), "{table}");
    assert!(!table.contains("--rules dead.rules --passes dead-assign"), "{table}");
}

#[test]
fn a_bad_file_or_name_is_refused() {
    let shell = shell();
    shell.write("bad.rules", "rule r:\n    match X = 7\n    replace with X = Y\n");
    shell.weir("run a.c --rules bad.rules").ends(1, &["`Y` is unbound", "bad.rules:3:22"]);
    shell.weir("run a.c --rules absent.rules").ends(1, &["cannot read `absent.rules`"]);
    shell.weir("run a.c --rules dead.rules --passes remove-deed").ends(2, &["`remove-dead`?"]);
    let both = "--rules const.rules --rules dead.rules";
    shell.weir(&format!("run a.c {both} --passes main")).ends(2, &["both", "a pass `main`"]);
}

#[test]
fn an_endless_strategy_leaves_no_output() {
    let shell = shell();
    shell.write("loop.rules", "rule flip: match X = A + B replace with X = B + A");
    let phrases = ["loop.rules:1:6", "does not end", "rule `flip`"];
    shell.weir("build sum.c --rules loop.rules -o out.wbc").ends(1, &phrases);
    assert!(!shell.path("out.wbc").exists());
}

#[test]
fn a_file_is_read_however_it_was_saved() {
    let shell = shell();
    let utf16 = format!("\u{feff}{CONSTANTS}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let windows = format!("\u{feff}{}", CONSTANTS.replace('\n', "\r\n")).into_bytes();
    for bytes in [utf16, windows, CONSTANTS.replace('\n', "\r").into_bytes()] {
        shell.write("saved.rules", bytes);
        let code = shell.weir("build a.c --rules saved.rules --emit tac -o -").ok();
        assert!(code.contains("return 7"), "{code}");
    }
}

#[test]
#[cfg(unix)]
fn a_file_may_be_a_pipe() {
    let (reader, mut writer) = std::io::pipe().unwrap();
    std::io::Write::write_all(&mut writer, CONSTANTS.as_bytes()).unwrap();
    drop(writer);
    let shell = shell();
    let mut command = shell.command("analyze a.c --analysis lv --rules /dev/stdin");
    let output = command.stdin(reader).output().unwrap();
    assert!(String::from_utf8_lossy(&output.stdout).contains("return 7"), "{output:?}");
}

#[test]
fn a_query_lists_its_hits_with_their_bindings() {
    let shell = shell();
    let ask = |flags, query| Ran::of(shell.command(flags).args(["--query", query]), "");
    let constant = "uses(X) where fromentry: ... {X = C} {not defines(X)}*";
    assert_eq!(ask("analyze a.c", constant).ok(), "a.c:3:5: main: return x  with X: x, C: 7\n");

    let rows: Value =
        serde_json::from_str(&ask("analyze a.c --format json", constant).ok()).unwrap();
    let row = json!({
        "function": "main", "file": "a.c", "line": 3, "column": 5,
        "instruction": "return x", "bindings": {"X": "x", "C": "7"},
    });
    assert_eq!(rows, json!([row]));

    assert_eq!(ask("analyze a.c -O1", constant).ok(), "");
    ask("analyze a.c", "not uses(X)").ends(1, &["`X` is unbound", "query:1:10"]);
    ask("analyze a.c --steps", constant).ends(2, &["cannot be used with"]);
}

#[test]
fn a_pasted_character_is_named_in_rules_and_in_three_address_code() {
    let shell = shell();
    shell.write("bell.rules", "rule \u{7}");
    shell.write("space.tac", "function\u{a0}@main() {\n}");
    shell.weir("run a.c --rules bell.rules").ends(1, &["1:6: error: stray control character"]);
    shell.weir("run space.tac").ends(1, &["1:9: error: stray no-break space"]);
}
