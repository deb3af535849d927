//! `weir analyze`

use std::fs;
use std::path::Path;

use serde_json::Value;

use crate::shell::{SUM, Shell};

pub(crate) const CLASSICAL: [&str; 4] =
    ["reaching-definitions", "available-expressions", "very-busy-expressions", "live-variables"];

pub(crate) fn rows(shell: &Shell, arguments: &str) -> Vec<Value> {
    serde_json::from_str(&shell.weir(&format!("analyze {arguments} --format json")).ok()).unwrap()
}

pub(crate) fn facts(cell: &Value) -> Vec<&str> {
    cell.as_array().unwrap().iter().map(|fact| fact.as_str().unwrap()).collect()
}

/// One column of a table: its cells between `|`, and their facts between `;`.
fn column(file: &str, source: &str, flags: &str, name: &str) -> String {
    let rows = rows(&Shell::with(&[(file, source)]), &format!("{file} --analysis {flags}"));
    rows.iter().map(|row| facts(&row[name]).join(";")).collect::<Vec<_>>().join("|")
}

fn textbook(source: &str, flags: &str, name: &str) -> String {
    column("a.while", source, flags, name)
}

fn c(source: &str, flags: &str, name: &str) -> String {
    column("a.c", source, flags, name)
}

#[test]
fn the_textbook_tables_are_reproduced() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../testsuite/cases/analysis");
    let paths = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let paths: Vec<_> = paths.filter(|path| path.extension().unwrap() == "json").collect();
    assert!(!paths.is_empty());
    for path in paths {
        let tables: Value = serde_json::from_slice(&fs::read(&path).unwrap()).unwrap();
        let source = fs::read_to_string(path.with_extension("while")).unwrap();
        let shell = Shell::with(&[("a.while", &source)]);
        for analysis in CLASSICAL {
            let essence =
                |row: &Value| ["label", "line", "entry", "exit"].map(|key| row[key].clone());
            let printed = rows(&shell, &format!("a.while --analysis {analysis}"));
            let expected = tables[analysis].as_array().unwrap().iter().map(essence);
            assert_eq!(
                Vec::from_iter(printed.iter().map(essence)),
                Vec::from_iter(expected),
                "{analysis} of {}",
                path.display()
            );
        }
    }
}

#[test]
fn gen_and_kill_are_the_textbooks() {
    let source = "x := a + b; a := a + b; x := x * 2";
    assert_eq!(textbook(source, "rd --gen-kill", "gen"), "(x,1)|(a,2)|(x,3)");
    let kills = "(x,1);(x,3);(x,?)|(a,2);(a,?)|(x,1);(x,3);(x,?)";
    assert_eq!(textbook(source, "rd --gen-kill", "kill"), kills);
    assert_eq!(textbook(source, "ae --gen-kill", "gen"), "a + b||");
    assert_eq!(textbook(source, "ae --gen-kill", "kill"), "x * 2|a + b|x * 2");
    assert_eq!(textbook(source, "vb --gen-kill", "gen"), "a + b|a + b|x * 2");
    assert_eq!(textbook(source, "lv --gen-kill", "gen"), "a;b|a;b|x");
    assert_eq!(textbook(source, "lv --gen-kill", "kill"), "x|a|x");
}

#[test]
fn steps_show_the_rounds_that_lead_to_the_fixed_point() {
    let shell = Shell::with(&[("a.while", "i := 0; while i < 9 do i := i + 1")]);
    let test = &rows(&shell, "a.while --analysis rd --steps")[1];
    let steps = test["steps"].as_array().unwrap().iter();
    let steps: Vec<_> =
        steps.map(|it| (it["round"].as_u64().unwrap(), facts(&it["entry"]))).collect();
    assert_eq!(steps, [(1, vec!["(i,1)"]), (2, vec!["(i,1)", "(i,3)"])]);
    shell.weir("analyze a.while --analysis dominators --steps").ends(0, &["no rounds"]);
}

#[test]
fn the_other_analyses_answer_per_statement() {
    let source = "n := 0; y := x; k := 3; while y < 9 do { n := n + k; y := y + 1 }; write y";
    assert_eq!(textbook(source, "lv", "exit"), "n;x|n;y|k;n;y|k;n;y|k;n;y|k;n;y|");
    assert_eq!(textbook(source, "strongly-live", "exit"), "x|y|y|y|y|y|");
    assert_eq!(textbook(source, "dead-code", "dead"), "n|k|n");
    assert_eq!(textbook(source, "available-copies", "exit"), "|y := x|y := x||||");
    assert_eq!(textbook(source, "constants", "entry"), "|n = 0|n = 0|k = 3|k = 3|k = 3|k = 3");
    assert_eq!(
        textbook(source, "ud-chains", "definitions"),
        "|(x,?)||(y,2);(y,6)|(k,3);(n,1);(n,5)|(y,2);(y,6)|(y,2);(y,6)"
    );
    assert_eq!(
        textbook(source, "du-chains", "uses"),
        "(n,5)|(y,4);(y,6);(y,7)|(k,5)||(n,5)|(y,4);(y,6);(y,7)|"
    );
    assert_eq!(textbook(source, "dominators", "idom"), "|1|2|3|4|5|4");
    assert_eq!(textbook(source, "dominators", "ipdom"), "2|3|4|7|6|4|");
    assert_eq!(textbook(source, "dominators", "loops"), "|||4|4|4|");
}

#[test]
fn what_may_trap_or_has_an_effect_is_not_dead() {
    assert_eq!(textbook("a := x / y; b := A[0]; read c; d := x / 2", "dead-code", "dead"), "d");
    let source = "int f(void), g; void h(void) { int a = f(), b = a ? 1 : 2; g = 1; }";
    assert_eq!(c(source, "dead-code", "dead"), "b");
}

#[test]
fn a_store_to_an_element_adds_a_definition_and_ends_none() {
    let source = "x := A[i] + 1; B[0] := 2 ^ x; A[1] := x; write A[i] + 1";
    assert_eq!(
        textbook(source, "ud-chains", "definitions"),
        "(A,?);(i,?)|(x,1)|(x,1)|(A,3);(A,?);(i,?)"
    );
    assert_eq!(textbook(source, "ae", "entry"), "|A[i] + 1|2 ^ x;A[i] + 1|2 ^ x");
    assert_eq!(textbook(source, "vb", "entry"), "A[i] + 1|2 ^ x||A[i] + 1");
}

#[test]
fn c_variables_in_memory_are_followed_through_calls() {
    let source = "#include <stdio.h>
        int g;
        void set(int *p) { *p = 1; }
        void peek(int *p) { g = *p; }
        int main(void) {
            int n = 1; peek(&n); printf(\"%d\", n); set(&n); scanf(\"%d\", &n); return n;
        }";
    let chains = c(source, "ud-chains --function main", "definitions");
    assert_eq!(chains, "|(n,1)|(n,1)|||(n,1);(n,4);(n,5)");
    assert_eq!(c(source, "mod-ref --function main", "mod"), "g|n|g||n|n|");
    assert_eq!(c(source, "mod-ref --function peek", "ref"), "*p|*p;p");
    let source =
        "int *kept; int f(int **q) { int a = 1, b = 2; kept = &a; **q = 3; return a + b; }";
    assert_eq!(c(source, "constants", "entry").rsplit('|').next(), Some("b = 2"));
}

#[test]
fn ranges_follow_tests_and_forget_what_a_call_may_change() {
    let source = "int g; void h(void);
        int f(int n) { g = 1; h(); if (n < 1 || n > 9) return 0; int m = 2 * n - 20; return m + g; }";
    let last = |analysis| c(source, analysis, "entry").rsplit('|').next().unwrap().to_owned();
    assert_eq!([last("ranges"), last("signs")], ["m in -18..-2;n in 1..9", "m < 0;n > 0"]);
}

#[test]
fn an_address_is_followed_through_arithmetic() {
    let written = |statement: &str| {
        let source =
            format!("long g; char t[4]; void f(char *p, char *q, long k) {{ {statement}; }}");
        c(&source, "mod-ref", "mod").rsplit('|').next().unwrap().to_owned()
    };
    assert_eq!(written("*(long *)(((long)&g + 7) / 8 * 8) = 1"), "g");
    assert_eq!(written("*(char *)((long)p ^ 1) = 1"), "*p");
    assert_eq!(written("q = t + 1; p[q - t] = 1"), "*p");
    assert_eq!(written("t[k * 2] = 1"), "t");
}

#[test]
fn the_library_changes_what_it_may_and_no_more() {
    let after = |call: &str| {
        let source = format!(
            "#include <stdarg.h>\n#include <stdio.h>\n#include <string.h>
            void scan(char *format, ...) {{ va_list it; va_start(it, format); vscanf(format, it); }}
            int main(void) {{ char to[4], c = 1; int n = 2; {call}; return n + c; }}"
        );
        c(&source, "constants --function main", "entry").rsplit('|').next().unwrap().to_owned()
    };
    assert_eq!(after("strlcpy(to, &c, 1), printf(\"%p\", &n)"), "c = 1;n = 2");
    assert_eq!(after("printf(\"ab%n\", &n)"), "c = 1");
    assert_eq!(after("scan(\"%d\", &n)"), "c = 1");
    assert_eq!(after("typeof(&scanf) get = scanf; get(\"%d\", &n)"), "c = 1;get = scanf");
}

#[test]
fn c_expressions_are_spelled_as_in_the_source() {
    let source = "struct P { int x, y; }; int g, t[4];
        int f(struct P *p, char c, long i) { return p->x * p->y - (t[i + 1] - t[2] / -c) + g; }";
    let spelled = c(source, "vb", "entry");
    let expected = [
        "-c",
        "i + 1",
        "p->x * p->y",
        "p->x * p->y - (t[i + 1] - t[2] / -c)",
        "p->x * p->y - (t[i + 1] - t[2] / -c) + g",
        "t[2] / -c",
        "t[i + 1] - t[2] / -c",
    ];
    assert_eq!(spelled, expected.join(";"));
}

#[test]
fn a_member_gets_its_own_name_or_its_offset_but_never_another() {
    let spelled = |body: &str| {
        let source = format!(
            "#define Y(p) ((p)->y)\n#define LESS(a, b) (b - a)
            struct P {{ int x, y, *q, a[2]; unsigned low: 3, high: 4; }} t[4];
            int g(int); int f(struct P *p, int *v, int i) {{ {body}; }}"
        );
        let rows = c(&source, "vb", "entry");
        rows.rsplit('|').next().unwrap().to_owned()
    };
    assert_eq!(spelled("return t[i].x * t[ i ] . y"), "t[i].x * t[i].y");
    assert_eq!(spelled("return *v - v[1]"), "*v - v[1]");
    assert_eq!(spelled("return p->q[2] - p->a[1]"), "p->q[2] - p->a[1]");
    assert_eq!(spelled("return g(p->y - t[1].x)"), "p->y - t[1].x");
    assert_eq!(spelled("return Y(p) - sizeof p->x"), "p->@4 - 4");
    assert_eq!(spelled("return LESS(p->x, p->y)"), "p->@4 - *p");
    assert_eq!(spelled("i = p->x; i = p->y; return LESS(p->x, Y(p))"), "p->y - p->x");
    assert!(!spelled("i = p->low; return p->high + p->low").contains("low >>"));
}

#[test]
fn variables_of_one_name_take_turns() {
    let source = "void f(void) { for (int i = 0; i < 2; i++); for (int i = 0; i < 2; i++); }";
    assert_eq!(c(source, "rd", "exit"), "(i,1)|(i,1);(i,3)|(i,3)|(i,4)|(i,4);(i,6)|(i,6)");
}

#[test]
fn an_endless_loop_has_the_facts_of_its_head() {
    let source = "int f(int x) { x = 1; while (1) { if (x > 9) break; x++; } return x; x = 2; }";
    let entries = "(x,?)|(x,1);(x,5)|(x,1);(x,5)|(x,1);(x,5)|(x,1);(x,5)|(x,1);(x,5)|";
    assert_eq!(c(source, "rd", "entry"), entries);
}

#[test]
fn every_analysis_runs_on_blocks_after_any_pipeline() {
    let shell = Shell::with(&[("a.c", SUM)]);
    let help = shell.weir("analyze -h").ok();
    let names = help.split("[possible values: ").nth(1).unwrap().split(']').next().unwrap();
    for name in names.split(',').map(str::trim) {
        assert!(
            !rows(&shell, &format!("a.c --analysis {name} --level blocks")).is_empty(),
            "{name}"
        );
        shell.weir(&format!("analyze a.c -O1 --analysis {name}")).ok();
    }
    let live = c(SUM, "lv --passes const-prop,const-fold,dead-assign", "entry");
    assert_eq!(live, "|i;sum|i;sum|sum");
}

#[test]
fn a_functions_name_stays_text() {
    let shell = Shell::with(&[("a.tac", "entry none\nfunction @\"a\\1b[2J\"() {\n}\n")]);
    let table = shell.weir("analyze a.tac --analysis mod-ref").ok();
    assert!(table.contains("a\u{fffd}[2J") && !table.contains('\x1b'), "{table}");
}

#[test]
fn mistakes_get_suggestions() {
    let shell = Shell::with(&[("a.c", SUM)]);
    shell.weir("analyze a.c --analysis live-variable").ends(2, &["similar", "'live-variables'"]);
    shell.weir("analyze a.c --analysis lv --function mian").ends(2, &["did you mean `main`"]);
    shell.weir("analyze a.c -O --analysis lv --level statements").ends(2, &["--level blocks"]);
}

#[test]
fn without_a_main_the_passes_keep_the_functions_that_other_files_can_call() {
    let source = "static int unused(void) { return 1; }\nint api(int n) { return n * n; }\n";
    let shell = Shell::with(&[("lib.c", source)]);
    let table = shell.weir("analyze -O lib.c --analysis lv").ends(0, &[]).stdout;
    assert!(table.contains("api (lib.c)") && !table.contains("unused"), "{table}");
}
