//! What a student does with an exercise: labels, flow graphs, equations, traces and slices.

use crate::analyze::{facts, rows};
use crate::graph::edges_of;
use crate::shell::{Ran, Shell};

const FACTORIAL: &str = "y := 1;\nz := 7;\nwhile x > 0 do (y := y * x; x := x - 1)\n";

/// The lines of a text, with each run of spaces as one.
fn squeezed(text: &str) -> Vec<String> {
    text.lines().map(|line| Vec::from_iter(line.split_whitespace()).join(" ")).collect()
}

fn equations(file: &str, source: &str, analysis: &str) -> Vec<String> {
    let command = format!("analyze {file} --analysis {analysis} --equations");
    squeezed(&Shell::with(&[(file, source)]).weir(&command).ok())
}

#[track_caller]
fn assert_has(lines: &[String], wanted: &[&str]) {
    assert!(wanted.iter().all(|it| lines.iter().any(|line| line == it)), "{lines:#?}");
}

#[test]
fn tables_use_the_written_labels() {
    let source = "[x := 5]¹⁰; while ([x > 1]^{2}) do [x := x - 1]7; skip od; [write x]^11";
    let rows = rows(&Shell::with(&[("a.while", source)]), "a.while --analysis rd");
    let labels = Vec::from_iter(rows.iter().map(|row| row["label"].as_u64().unwrap()));
    assert_eq!(labels, [10, 2, 7, 12, 11]);
    assert_eq!(rows[1]["text"], "x > 1");
    assert_eq!(facts(&rows[1]["entry"]), ["(x,7)", "(x,10)"]);
}

#[test]
fn a_declaration_does_not_read_as_a_store() {
    let source = "int main(void) { int *p = 0, *const q = p; int (*r)[2] = 0; *p = 0; }";
    let rows = rows(&Shell::with(&[("a.c", source)]), "a.c --analysis lv");
    let texts = Vec::from_iter(rows.iter().map(|row| row["text"].as_str().unwrap()));
    assert_eq!(texts, ["p = 0", "q = p", "int (*r)[2] = 0", "*p = 0;"]);
}

#[test]
fn language_overrides_the_name() {
    let shell = Shell::with(&[("a.txt", "write 6 * 7")]);
    assert_eq!(shell.weir("run --language while a.txt").ok(), "42\n");
    assert_eq!(Ran::of(&mut shell.command("run --language gcl -"), "write 1").ok(), "1\n");
    assert_eq!(shell.weir("slice --language while a.txt --at 1 --format lines").ok(), "1\n");
    assert!(shell.weir("run a.txt").stderr.contains("--language"));
}

#[test]
fn the_flow_graph_has_the_statements_and_no_traps() {
    let source = "do [!(i >= n)]4 -> [A[i] := A[i + 1]]5; [i := i + 1]6 od";
    let expected = [
        "4: !(i >= n) -flow[false]-> exit",
        "4: !(i >= n) -flow[true]-> 5: A[i] := A[i + 1]",
        "5: A[i] := A[i + 1] -flow[]-> 6: i := i + 1",
        "6: i := i + 1 -back-edge[]-> 4: !(i >= n)",
        "entry -flow[]-> 4: !(i >= n)",
    ];
    assert_eq!(edges_of("a.gcl", source, "cfg --level statements"), expected);
}

#[test]
fn the_flow_graph_of_c_names_the_outcomes_of_whole_tests() {
    let source =
        "int f(int a, int b) { do a--; while (!a || b); if (a && !b) return 1; return 2; }";
    let expected = [
        "1: a--; -flow[]-> 2: !a || b",
        "2: !a || b -back-edge[true]-> 1: a--;",
        "2: !a || b -flow[false]-> 3: a && !b",
        "3: a && !b -flow[false]-> 5: return 2;",
        "3: a && !b -flow[true]-> 4: return 1;",
        "4: return 1; -flow[]-> exit",
        "5: return 2; -flow[]-> exit",
        "entry -flow[]-> 1: a--;",
    ];
    assert_eq!(edges_of("a.c", source, "cfg --level statements"), expected);
    let shell = Shell::with(&[("a.c", source)]);
    shell.weir("graph -O a.c --kind cfg --level statements").ends(2, &["no pass has changed"]);
    shell.weir("graph a.c --kind calls --level statements").ends(2, &["cfg and dfg"]);
}

#[test]
fn equations_are_the_textbooks() {
    let source = "while y > a + b do a := a + 1; x := a + b od";
    let flow = ["init = 1", "final = {1}", "flow = {(1,2), (2,3), (3,1)}"];
    let of = |analysis| equations("a.while", source, analysis);
    assert_has(&of("rd"), &flow);
    assert_has(&of("rd"), &["entry(1) = {(a,?), (b,?), (x,?), (y,?)} ∪ exit(3)"]);
    assert_has(&of("rd"), &["exit(2) = (entry(2) \\ {(a,2), (a,?)}) ∪ {(a,2)}"]);
    assert_has(&of("ae"), &["entry(1) = {} ∩ exit(3)", "exit(2) = entry(2) \\ {a + 1, a + b}"]);
    assert_has(&of("lv"), &["exit(1) = {} ∪ entry(2)", "entry(1) = exit(1) ∪ {a, b, y}"]);
    assert_has(&of("vb"), &["exit(1) = {} ∩ entry(2)"]);
    assert_has(&of("signs"), &["entry(2) = exit(1)[true]", "exit(2) = ⟦a := a + 1⟧(entry(2))"]);
    let shell = Shell::with(&[("a.while", source)]);
    let last = &rows(&shell, "a.while --analysis lv --equations")[2];
    assert_eq!((&last["flow"][0], &last["equations"]["exit"]), (&1.into(), &"entry(1)".into()));
    assert_has(&equations("a.c", "int g; void f(void) { g = 1; }", "lv"), &["exit(1) = {g}"]);
}

#[test]
fn a_trace_shows_each_statement_with_what_it_changed() {
    let shell = Shell::with(&[("a.while", "do [i, A[i] := i + 1, 9]5 while [not i = 2]6; abort")]);
    let ran = shell.weir("run --trace a.while --set A=[1,2]").ends(134, &[]);
    let expected = [
        "label line statement effect",
        "(start) A = [1, 2], i = 0",
        "5 1 i, A[i] := i + 1, 9 i = 1, A[0] = 9",
        "6 1 not i = 2 true",
        "5 1 i, A[i] := i + 1, 9 i = 2, A[1] = 9",
        "6 1 not i = 2 false",
        "7 1 abort",
    ];
    assert_eq!(squeezed(&ran.stderr)[..7], expected);
    shell.weir("run --trace -O a.while").ends(2, &["no pass"]);
}

#[test]
fn a_trace_of_c_follows_calls_and_pointers() {
    let source = "#include <stdio.h>
        int bump(int *p) { *p += 1; return 4; }
        int main(void) {
            int n, t[2]; struct { int a, b; } s;
            sscanf(\"0\", \"%d\", &n);
            s.b = bump(&n);
            t[n] = s.b;
            printf(\"%d\", t[1]);
        }";
    let ran = Shell::with(&[("a.c", source)]).weir("run --trace a.c").ends(0, &[]);
    let mut lines = squeezed(&ran.stderr);
    assert!(lines.remove(4).starts_with("bump 2 int bump(int *p) p = "));
    let expected = [
        "function label line statement effect",
        "main 3 int main(void)",
        "main 1 5 sscanf(\"0\", \"%d\", &n); n = 0",
        "main 2 6 s.b = bump(&n);",
        "bump 1 2 *p += 1; n = 1",
        "bump 2 2 return 4;",
        "main 2 6 s.b = bump(&n); s.b = 4",
        "main 3 7 t[n] = s.b; t[1] = 4",
        "main 4 8 printf(\"%d\", t[1]);",
    ];
    assert_eq!(lines, expected);
    assert_eq!(ran.stdout, "4");
}

#[test]
fn a_program_that_writes_nothing_is_sliced_at_its_end() {
    let shell = Shell::with(&[("a.while", FACTORIAL), ("b.while", "abort")]);
    let slice = |flags: &str| shell.weir(&format!("slice a.while --at end {flags}"));
    assert_eq!(slice("--format lines").ok(), "1 2 3\n");
    assert_eq!(slice("--vars y --format lines --method weiser").ok(), "1 3\n");
    assert_eq!(slice("--vars y --format lines --dynamic").ok(), "1\n");
    assert_eq!(slice("--vars x --format program").ok(), "while x > 0 do (x := x - 1)\n");
    slice("--forward").ends(2, &["no forward slice"]);
    shell.weir("slice b.while --at end").ends(2, &["never reaches its end"]);
}

#[test]
fn slices_of_the_printed_forms_still_run() {
    let source = "if [a = 0]1 then\n  do [x := x + 1]2; [y := 1]3 while [x < 0]4\nfi;\n\
        do [y < 3]5 -> [y := 3]6 [] [x < 3]7 -> [x := 3]8 od\n";
    let shell = Shell::with(&[("a.while", source)]);
    shell.weir("slice a.while --at end --vars x --format program -o b.while").ok();
    assert_eq!(shell.weir("run b.while --print-vars").ok(), "a = 0\nx = 3\n");
    // The first round of the loop depends on the `if`, and not on the loop's test.
    assert_eq!(shell.weir("slice a.while --at 2:7 --dynamic --format lines").ok(), "1 2\n");
}

#[test]
fn a_function_is_sliced_at_its_result_or_its_end() {
    let source = "int g, h;\nvoid set(int v) {\ng = v;\nh = 1;\n}\n\
        int get(void) {\nreturn g;\n}\nint main(void) {\nset(2);\nreturn get() - 2;\n}\n";
    let shell = Shell::with(&[("a.c", source)]);
    let slice = |flags: &str| shell.weir(&format!("slice a.c --format lines --at {flags}"));
    assert_eq!(slice("get").ok(), "3 7 10 11\n");
    assert_eq!(slice("a.c:set --vars h").ok(), "4 10\n");
    assert_eq!(slice("end").ok(), "3 7 10 11\n");
    slice("set").ends(2, &["has no `return`"]);
    slice("gett").ends(2, &["did you mean `get`"]);
}

#[test]
fn a_report_can_keep_the_final_variables() {
    let shell = Shell::with(&[("a.while", FACTORIAL), ("a.c", "int main(void) {}")]);
    let page = |flags: &str| shell.weir(&format!("report -O a.while -o - {flags}")).ok();
    assert!(page("--print-vars").contains("__while_print") && !page("").contains("__while_print"));
    shell.weir("report a.c --print-vars -o a.html").ends(2, &[".while and .gcl"]);
}
