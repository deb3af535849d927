//! What the tester makes of given files: each part of the contract, each verdict, each language.

use std::fs;

use serde_json::{Value, json};
use tempfile::TempDir;
use weir_compiler::difftest::Tester;
use weir_passes::ir::{BinOp, Operand, Rvalue, Ty};
use weir_passes::pass::Pass;

use super::unsound::{among_sound_passes, pass, rewrite};

/// Subtracts nothing where it should subtract 7.
fn forgetful() -> Tester {
    among_sound_passes(pass("forgetful", |body| {
        rewrite(body, |value| match value {
            Rvalue::Binary(BinOp::Sub, _, x, seven) if seven.as_int() == Some(7) => {
                Some(Rvalue::Copy(x))
            }
            _ => None,
        });
    }))
}

/// The JSON of the finding about one file, or null if it agrees.
fn finding(tester: &Tester, name: &str, source: impl AsRef<[u8]>) -> Value {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join(name);
    fs::write(&path, source).unwrap();
    json!(tester.test_files([path]).findings.first())
}

fn in_main(statements: &str) -> String {
    let headers = "#include <stdio.h>\n#include <stdlib.h>\n#include <string.h>\n";
    format!("{headers}int n = 7;\nint main(void) {{\n{statements}\n}}\n")
}

#[track_caller]
fn assert_has(value: &Value, phrase: &str) {
    assert!(value.as_str().is_some_and(|text| text.contains(phrase)), "{value} lacks {phrase:?}");
}

#[test]
fn every_part_of_the_contract_is_compared() {
    let write = r#"FILE *f = fopen("log", "w"); fprintf(f, "a\n%d", n - 7);"#;
    for (statements, difference) in [
        (r#"printf("%d", n - 7);"#, r#"line 1 of standard output has "7", and should have "0""#),
        (r#"fprintf(stderr, "%d", n - 7);"#, "line 1 of standard error"),
        (write, r#"line 2 of the file "log" has "7""#),
        (r#"if (n - 7) fopen("log", "w");"#, r#"the file "log" should not exist"#),
        ("return n - 7;", "ends with exit status 7, and should with exit status 0"),
        ("n = 1 / (n - 7);", "should with a trap (division by zero)"),
        ("n = 1 / (n - 7); abort();", "ends with a trap (aborted)"),
        ("while (n - 7) {}", "has not ended"),
    ] {
        let finding = finding(&forgetful().shrink(0), "a.c", in_main(statements));
        assert_has(&finding["difference"], difference);
        assert_eq!(finding["culprit"]["pass"], "forgetful");
        assert_eq!(finding["culprit"]["function"], "main");
        assert_has(&finding["culprit"]["diff"], " - 7\n");
    }
}

#[test]
fn frames_may_grow_a_little_but_not_without_bound() {
    let tester = among_sound_passes(pass("padding", |body| {
        for slot in body.locals.slots.values_mut() {
            slot.size = 4000;
        }
    }));
    let verdict = |size: u32| {
        let source = format!(
            "int down(int n) {{ char a[{size}]; a[n & 1] = 1; return n && down(n - 1) == a[n & 1]; }}\n\
             int main(void) {{ return down(10000); }}"
        );
        finding(&tester.clone().shrink(0), "a.c", source)
    };
    assert_eq!(verdict(3000)["verdict"], "inconclusive");
    assert_has(&verdict(2)["difference"], "overflows the stack");
    assert_eq!(verdict(2)["culprit"]["pass"], "padding");
}

#[test]
fn each_run_starts_in_an_empty_folder() {
    let appends = r#"FILE *f = fopen("log", "a"); fputs("more", f); return ftell(f) + 2 * 3;"#;
    assert_eq!(finding(&Tester::new(), "a.c", in_main(appends)), Value::Null);
}

#[test]
fn a_run_that_reaches_a_limit_is_inconclusive() {
    let tester = forgetful().fuel(20_000);
    for (statements, reason) in [
        ("for (;;) {}", "out of fuel without optimization"),
        ("while (n - 7) {}", "under flawed: out of fuel"),
    ] {
        let finding = finding(&tester, "a.c", in_main(statements));
        assert_eq!(
            (&finding["verdict"], &finding["reason"]),
            (&json!("inconclusive"), &json!(reason))
        );
    }
    let recurses =
        finding(&forgetful(), "a.c", "int main(void) { char a[9999]; return main() + *a; }");
    assert_eq!(recurses["reason"], "out of stack without optimization");
}

#[test]
fn a_flood_of_output_is_inconclusive() {
    let floods = "static char block[1 << 20]; for (;;) fwrite(block, 1, sizeof block, stdout);";
    let finding = finding(&forgetful(), "a.c", in_main(floods));
    assert_eq!(finding["reason"], "too much output without optimization");
}

#[test]
fn long_work_in_the_library_is_not_taken_for_an_endless_run() {
    let fills = "char *p = malloc(1 << 24); memset(p, 1, 1 << 24); return p[n];";
    assert_eq!(finding(&forgetful(), "a.c", in_main(fills)), Value::Null);
}

#[test]
fn a_program_outside_the_contract_is_faulty_and_not_miscompiled() {
    for (statements, fault) in [
        ("int a[2] = {0}, b[2] = {0}; a[2] = 1; return n - 7;", "out-of-bounds write"),
        ("int *p = malloc(4); free(p); *p = 1; return n - 7;", "a.c:6:"),
        ("int a[2]; if (a[1]) puts(\"\"); return n - 7;", "uninitialized"),
        ("int a[2]; printf(\"%p %p\", a, &n); return n - 7;", "depends on addresses"),
    ] {
        let finding = finding(&forgetful(), "a.c", in_main(statements));
        assert_eq!(finding["verdict"], "faulty", "{finding}");
        assert_has(&finding["fault"], fault);
    }
}

#[test]
fn a_pass_that_breaks_down_is_named() {
    let panics = pass("broken", |_| panic!("no such luck"));
    let mistypes =
        pass("broken", |body| rewrite(body, |_| Some(Rvalue::Copy(Operand::int(Ty::I64, 0)))));
    let hides = Pass::function("broken", "", |body, _| {
        rewrite(body, |_| Some(Rvalue::Copy(Operand::int(Ty::I32, 0))));
    });
    for (pass, difference) in [(panics, "no such luck"), (mistypes, "invalid"), (hides, "status 0")]
    {
        let finding =
            finding(&among_sound_passes(pass), "a.c", "int main(void) { int x = 3; return x; }");
        assert_has(&finding["difference"], difference);
        assert_eq!(finding["shrunk"]["culprit"]["pass"], "broken", "{finding}");
    }
}

#[test]
fn c_as_people_write_it_shrinks() {
    let source = "\u{feff}/* Stock { keeping */\r
#define WEEK \\\r
    7\r
typedef struct { const char *name; int days; } Item;\r
enum { COUNT = 2 };\r
static Item items[COUNT] = { { \"tea; \\\"}\", 30 }, { \"rice\", '}' } };\r
int puts(const char *);\r
\r
static int left(const Item *item, int unused)\r
{\r
    switch (item->name[0]) {\r
    case 't': return item->days - WEEK;  // it's late\r
    default: break;\r
    }\r
    return unused;\r
}\r
int main(void) {\r
    int total = 0, i = 0;\r
    do { puts(items[i].name); total += left(&items[i], i); } while (++i < COUNT);\r
    return total;\r
}";
    let shrunk = finding(&forgetful(), "a.c", source)["shrunk"]["source"].take();
    let shrunk = shrunk.as_str().unwrap();
    assert!(shrunk.contains("- WEEK") && shrunk.lines().count() <= 10, "{shrunk}");
    assert!(
        ["switch", "while", "puts", "unused", "Stock"].iter().all(|it| !shrunk.contains(it)),
        "{shrunk}"
    );
}

#[test]
fn the_other_languages_shrink() {
    let loops = "read n; s := 0;
        while n > 0 do {
            if n % 2 = 0 then s := s + (n - 7) * 2 else t := t + 1;
            n := n - 1
        };
        write s";
    let guards = "x' := 20; y := 0;
        do x' > 7 -> x' := x' - 1; y := y + 1
        [] x' = 7 ->
            if y < 0 -> skip
            [] y >= 0 -> z := y - 7
            fi;
            x' := 0
        od";
    let code =
        "function @main() -> i32 {\n a = 9\n b = a * 2\n c = b + 1\n a = a - 7\n return a\n}\n";
    for (name, source, most_lines) in
        [("a.while", loops, 1), ("a.gcl", guards, 1), ("a.tac", code, 5)]
    {
        let finding = finding(&forgetful().stdin(*b"4"), name, source);
        let shrunk = finding["shrunk"]["source"].as_str().unwrap_or_else(|| panic!("{finding}"));
        assert!(shrunk.contains("- 7") && shrunk.lines().count() <= most_lines, "{shrunk}");
    }
}
