//! Slices are sound, are small, and run.

mod generated;
mod laws;
mod partial;

use std::fs;
use std::num::NonZeroU64;

use laws::{check_kinds_agree, check_programs, lines, slicer};
use weir_compiler::Compiler;
use weir_compiler::slice::{Criterion, Slicer};
use weir_testsuite::{check_each, files_under, run};
use weir_vm::Builder;

fn lines_with(text: &str, wanted: &[&str]) -> Vec<u32> {
    let numbered = text.lines().zip(1..);
    numbered.filter(|line| wanted.iter().any(|it| line.0.contains(it))).map(|it| it.1).collect()
}

fn with_input(input: &'static str) -> Builder {
    Builder::new().stdin(input.as_bytes()).fuel(1_000_000)
}

fn at(place: &str) -> Criterion {
    place.parse().unwrap()
}

/// A comment marks the criterion, and every other line of its slice.
#[test]
fn marked_programs_have_exactly_their_slices() {
    check_each(&files_under("testsuite/cases/slicing/marked", "c"), |path| {
        let text = fs::read_to_string(path).unwrap();
        let (slicer, line) = (slicer("test.c", &text), lines_with(&text, &["// criterion"])[0]);
        let slice = slicer.backward(&Criterion::line(line)).unwrap();
        assert_eq!(lines(&slice), lines_with(&text, &["// criterion", "// kept"]));
        assert!(check_kinds_agree(&slicer, line));
        check_programs(&text, line, true);
    });
}

#[test]
fn a_program_keeps_the_users_text_and_only_the_declarations_it_needs() {
    let text = "\
#include <stdio.h>
int unused, scale = 2;

/* Says hello. */
static void greet(void) { puts(\"hello\"); }

int main(void) {
    int a = 1, b = 2, c = 3; /* three */
    greet();   // goes
    b = 4;     // stays
    if (a) c++; else b *= scale;
    return b;
}
";
    let expected = "\
#include <stdio.h>
int scale = 2;

int main(void) {
    int a = 1, b; /* three */
    b = 4;     // stays
    if (a) {} else b *= scale;
    return b;
}
";
    assert_eq!(slicer("a.c", text).backward(&at("12")).unwrap().program()[0].1, expected);
}

#[test]
fn a_criterion_that_calls_keeps_what_the_callee_prints() {
    let text = "int putchar(int);\nvoid put(int c) { putchar(c); }\nvoid show(int c) { put(c); }\n\
                int main(void) {\n show(65);\n show(66);\n}\n";
    let program = slicer("a.c", text).backward(&at("6")).unwrap().program().remove(0).1;
    let module = Compiler::new().source("a.c", program).compile().unwrap().module;
    assert_eq!(run(&module, Builder::new()).text(), "B");
}

#[test]
fn textbook_programs_write_the_same_values_when_sliced() {
    let text = "\
read n; read m; A[0] := 1;
for i := 1 to n do { x := x + i; y := y * 2 + 1 }
if x > 3 then while y > 9 do { y := y - 9 } else while x < 2 do { x := x + 1 }
z := m;
do m > 0 -> m := m - 1; w := w + 2 [] z > 0 -> z := z - 1; A[1] := A[1] + x od;
if w > 4 -> v := 1 [] true -> if y = 0 then abort else u := 2 fi;
write x;
write y;
write w;
write A[1];
write v;
write u
";
    let output = |text: &str| {
        let module = Compiler::new().source("a.gcl", text).compile().unwrap().module;
        run(&module, with_input("4 2").args(["a.gcl", "A=[0,0]"])).text()
    };
    let slicer = slicer("a.gcl", text);
    assert_eq!(output(text), "10\n6\n4\n20\n0\n2\n");
    for (value, line) in output(text).lines().zip(7..) {
        let program = slicer.backward(&Criterion::line(line)).unwrap().program().remove(0).1;
        assert_eq!(output(&program).trim(), value, "{program}");
    }
}

#[test]
fn variables_and_columns_narrow_a_criterion() {
    let text = "int g, h[2];\nvoid set(void) { g = 1; }\nint main(void) {\n int a = 1;\n \
                int b = 2;\n set();\n h[1] = b;\n a++; b++;\n return a + b;\n}\n";
    let slicer = slicer("a.c", text);
    let backward = |criterion: Criterion| lines(&slicer.backward(&criterion).unwrap());
    assert_eq!(backward(at("9")), [4, 5, 8, 9]);
    assert_eq!(backward(at("9").variables(["a"])), [4, 8, 9]);
    assert_eq!(backward(at("9").variables(["g", "h"])), [2, 5, 6, 7, 9]);
    assert_eq!(backward(at("9").variables(["g"]).function_only(true)), [6, 9]);
    assert_eq!(backward(at("8:7")), [5, 8]);
    let forward = |criterion: Criterion| lines(&slicer.forward(&criterion).unwrap());
    assert_eq!(forward(at("5")), [5, 7, 8, 9]);
    assert_eq!(forward(at("6").variables(["a"])), [6, 8, 9]);
    let dynamic = slicer.dynamic(&at("9").variables(["h"]), Builder::new()).unwrap();
    assert_eq!(lines(&dynamic), [5, 7, 9]);
}

#[test]
fn a_call_is_not_affected_by_what_it_only_overwrites() {
    let text = "int g, h;\nvoid set(int n) { if (n) g = n; }\nvoid get(void) { h = g; }\n\
                int main(void) {\n g = 1;\n set(0);\n get();\n return h;\n}\n";
    assert_eq!(lines(&slicer("a.c", text).forward(&at("5")).unwrap()), [3, 5, 7, 8]);
}

#[test]
fn a_struct_parameter_stands_for_its_members() {
    let text = "struct s { int a; };\nint get(struct s it) {\n return 0;\n}\nint main(void) {\n \
                struct s v;\n v.a = 1;\n return get(v);\n}\n";
    let (slicer, criterion) = (slicer("a.c", text), at("3").variables(["it"]));
    assert_eq!(lines(&slicer.backward(&criterion).unwrap()), [3, 7, 8]);
    assert_eq!(lines(&slicer.dynamic(&criterion, Builder::new()).unwrap()), [3, 7, 8]);
}

#[test]
fn a_dynamic_slice_is_exact_through_memory_and_can_take_any_execution() {
    let text = "\
#include <string.h>
int main(void) {
    int a[3], b[3], last = 0;
    a[0] = 10;
    a[1] = 11;
    a[2] = 12;
    memcpy(b, a, sizeof a);
    for (int i = 0; i < 3; i++)
        last = b[i];
    return last;
}
";
    let slicer = slicer("a.c", text);
    let dynamic = |criterion| lines(&slicer.dynamic(&criterion, Builder::new()).unwrap());
    assert_eq!(lines(&slicer.backward(&at("9")).unwrap()), [4, 5, 6, 7, 8, 9]);
    assert_eq!(dynamic(at("9")), [6, 7, 8, 9]);
    assert_eq!(dynamic(at("9").occurrence(NonZeroU64::MIN)), [4, 7, 8, 9]);
}

#[test]
fn an_error_message_depends_on_the_call_that_failed() {
    for report in ["perror(0)", "printf(\"%m\")"] {
        let text = format!(
            "#include <stdio.h>\n#include <stdlib.h>\nint main(void) {{\n \
             strtod(\"1e999\", 0);\n {report};\n puts(\"\");\n printf(\"%d\", 1);\n}}\n"
        );
        let slicer = slicer("a.c", &text);
        assert_eq!(lines(&slicer.backward(&at("5")).unwrap()), [4, 5]);
        assert_eq!(lines(&slicer.backward(&at("7")).unwrap()), [7]);
    }
}

#[test]
fn an_address_that_is_rounded_is_no_index() {
    let text = "int main(void) {\n long b, a = (long)&b, k = 1;\n \
                *((char *)(a / 8 * 8) + k) = 5;\n \
                *(char *)(k + a / 8 * 8 + 1) = 6;\n return b;\n}\n";
    assert_eq!(lines(&slicer("a.c", text).backward(&at("5")).unwrap()), [2, 3, 4, 5]);
}

#[test]
fn scanf_may_allocate() {
    let text = "#include <stdio.h>\nint main(void) {\n char *word;\n \
                sscanf(\"ab\", \"%ms\", &word);\n *word = 'x';\n printf(\"%s\", word);\n}\n";
    assert_eq!(lines(&slicer("a.c", text).backward(&at("6")).unwrap()), [4, 5, 6]);
}

/// More objects flow together than the analysis tells apart.
#[test]
fn pooled_objects_stay_sound() {
    let names: Vec<_> = (0..150).map(|n| format!("g{n}")).collect();
    let text = format!(
        "int printf(const char *, ...);\nint {}, other, *all[] = {{&{}}};\nint main(void) {{\n \
         for (int i = 0; i < 150; i++) *all[i] = i;\n other = 1;\n printf(\"%d\", g120);\n}}\n",
        names.join(", "),
        names.join(", &")
    );
    assert_eq!(lines(&slicer("a.c", &text).backward(&at("6")).unwrap()), [4, 6]);
    check_programs(&text, 6, false);
}

#[test]
fn a_file_is_found_by_the_end_of_its_path() {
    let compiler = Compiler::new()
        .source("src/main.c", "int next(int);\nint main(void) {\n return next(1);\n}\n")
        .source("src/next.c", "int next(int n) {\n return n + 1;\n}\n");
    let slicer = Slicer::new(&compiler).unwrap();
    let statements = slicer.backward(&at("main.c:3")).unwrap().statements();
    let places: Vec<_> = statements.iter().map(|it| (&*it.file, it.line, &*it.function)).collect();
    assert_eq!(places, [("src/main.c", 3, "main"), ("src/next.c", 2, "next")]);
}

#[test]
fn a_program_keeps_the_targets_of_aliases_and_the_zeros_of_a_variable_length_array() {
    let text = "int printf(const char *, ...);
        int original(int n) { return n + 1; }
        int labelled(int n) { return n + 2; }
        int other(int) __attribute__((alias(\"original\")));
        int relabelled(int) __asm__(\"labelled\");
        int first(int n) { int cells[n] = {}, old = cells[0]; cells[0] = 7; return old + cells[0]; }
        int main(void) {
            printf(\"%d\", first(3) + first(3) + relabelled(1));
        }";
    check_programs(text, 8, false);
}

/// Every program of the suite, at its first, middle and last plain `printf`.
#[test]
#[ignore = "takes minutes"]
fn the_suites_programs_obey_the_laws() {
    check_each(&files_under("testsuite/programs", "c"), |path| {
        let Ok(text) = fs::read_to_string(path) else { return };
        let is_plain =
            |line: &str| line.trim_start().starts_with("printf(") && line.ends_with(");");
        let prints: Vec<_> = text.lines().zip(1..).filter(|it| is_plain(it.0)).collect();
        let Ok(slicer) = Slicer::new(&Compiler::new().source("test.c", &text)) else { return };
        let picks = [0, prints.len() / 2, prints.len().saturating_sub(1)];
        for &(_, line) in picks.iter().filter_map(|&index| prints.get(index)) {
            if slicer.backward(&Criterion::line(line)).is_ok() {
                check_kinds_agree(&slicer, line);
                check_programs(&text, line, false);
            }
        }
    });
}
