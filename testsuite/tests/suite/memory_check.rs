//! The memory checker names each kind of fault, and passes programs that have none.

use weir_compiler::Compiler;
use weir_testsuite::{Expectation, check_each, files_under, levels, run};
use weir_vm::{Builder, Engine, Outcome, TrapKind};

const PRELUDE: &str = "#include <alloca.h>\n#include <stdio.h>\n\
    #include <stdlib.h>\n#include <string.h>\n\
    int first[2], second[16], *view = first; \
    int *dangling(void) { int gone = 1, *p = &gone; return p; }\n";

/// Asserts that each body of `main` is stopped with its message. It stands on line 7.
fn assert_found(cases: &[(&str, &str)]) {
    for (body, message) in cases {
        let source = format!("{PRELUDE}int main(int argc, char **argv) {{\n{body}\n}}\n");
        let module = Compiler::new().source("t.c", source).compile().unwrap().module;
        let outcome = run(&module, Builder::new().args(["t"]).check_memory(true)).outcome;
        let Outcome::Trapped(trap) = outcome else { panic!("{body}: {outcome}") };
        assert_eq!((trap.kind(), trap.message()), (TrapKind::MemoryCheck, *message), "{body}");
        assert_eq!(trap.place().map(|place| place.line), Some(7), "{body}");
    }
}

#[test]
fn accesses_out_of_bounds_are_found_even_in_a_neighbour() {
    assert_found(&[
        (
            "view[8] = 1;",
            "out-of-bounds write of 4 bytes at offset 32 of the global `first` (8 bytes)",
        ),
        (
            "char a[4] = {0}, b[64] = {0}; return b[0] + a[argc - 2];",
            "out-of-bounds read of 1 byte at offset -1 of the local `a` of `main` (4 bytes)",
        ),
        (
            "*(long *)malloc(6) = 1;",
            "out-of-bounds write of 8 bytes at offset 0 of a heap block of 6 bytes \
             allocated at t.c:7:1",
        ),
        (
            "((char *)alloca(3))[3] = 1;",
            "out-of-bounds write of 1 byte at offset 3 of a stack block of 3 bytes \
             allocated at t.c:7:1",
        ),
        ("return !argv[2];", "out-of-bounds read of 8 bytes at offset 16 of `argv` (16 bytes)"),
        (
            "struct { int *p; } a = {first}, b; memcpy(&b, &a, sizeof a); return b.p[8];",
            "out-of-bounds read of 4 bytes at offset 32 of the global `first` (8 bytes)",
        ),
        (
            "char a[4]; strcpy(a, \"four\");",
            "out-of-bounds write of 5 bytes at offset 0 of the local `a` of `main` \
             (4 bytes), in `strcpy`",
        ),
    ]);
}

#[test]
fn a_missing_return_is_found_when_its_result_is_used() {
    for (ty, ending, usage, role) in [
        ("int *", "", "*make()", "an address"),
        ("float", "return;", "make() ? 1 : 2", "a branch"),
        ("struct pair { int a, b; }", "", "make().b", "the exit status or final result"),
    ] {
        let source =
            format!("{ty} make(void) {{ {ending} }} int main() {{ make(); return {usage}; }}");
        let module = Compiler::new().source("t.c", source).compile().unwrap().module;
        let outcome = run(&module, Builder::new().check_memory(true)).outcome;
        let Outcome::Trapped(trap) = outcome else { panic!("{ty}: {outcome}") };
        let expected =
            format!("{role} depends on the result of `make`, which did not `return` a value");
        assert_eq!(trap.message(), expected);
    }
}

#[test]
fn dead_objects_are_found_even_after_their_memory_is_reused() {
    assert_found(&[
        (
            "int *p = malloc(4); free(p); int *q = malloc(4); *q = 1; return *p;",
            "use after free: read of 4 bytes at offset 0 of a heap block of 4 bytes \
             allocated at t.c:7:5 and freed at t.c:7:21",
        ),
        (
            "int *p = malloc(4); free(p); free(p);",
            "double free of a heap block of 4 bytes allocated at t.c:7:5 and freed \
             at t.c:7:21, in `free`",
        ),
        (
            "int *p = malloc(4); free(p); for (int i = 0; i < 50000; i++) free(malloc(4)); *p = 1;",
            "use after free or return: write of 4 bytes",
        ),
        (
            "free((char *)malloc(4) + 1);",
            "invalid free at offset 1 of a heap block of 4 bytes allocated at t.c:7:1, in `free`",
        ),
        ("free(view);", "invalid free of the global `first` (8 bytes), in `free`"),
        (
            "return *dangling();",
            "use after return: read of 4 bytes at offset 0 of the local `gone` of \
             `dangling` (4 bytes)",
        ),
    ]);
}

#[test]
fn decisions_and_output_that_rest_on_uninitialized_memory_are_found() {
    for (statement, role, suffix) in [
        ("if (a[1] + 1 > 3) puts(\"\");", "a branch", ""),
        ("second[0] = a[1]; while (second[0] & 1) {}", "a branch", ""),
        ("return second[a[1]];", "an address", ""),
        ("second[0] = 1 / a[1];", "a divisor", ""),
        ("return a[1];", "the exit status or final result", ""),
        ("putchar(a[1]);", "an argument of `putchar`", ""),
        ("printf(\"%d\", a[1]);", "a result or an output", ", in `printf`"),
        ("fwrite(a, 4, 2, stdout);", "a result or an output", ", in `fwrite`"),
    ] {
        let message = format!(
            "{role} depends on uninitialized memory of the local `a` of `main` (8 bytes){suffix}"
        );
        assert_found(&[(&format!("int a[2]; a[0] = 1; {statement}"), &message)]);
    }
    assert_found(&[(
        "struct { int x : 3, y : 3; } s; s.x = 1; if (s.y) puts(\"\");",
        "a branch depends on uninitialized memory of the local `s` of `main` (4 bytes)",
    )]);
}

#[test]
fn valid_programs_raise_no_alarm_at_any_level() {
    let files = [
        files_under("testsuite/programs/memory", "c"),
        files_under("testsuite/cases/programs", "c"),
    ];
    check_each(&files.concat(), |file| {
        let expectation = Expectation::beside(file);
        for (flags, pipeline) in levels() {
            let module = Compiler::new().file(file).pipeline(pipeline).compile().unwrap().module;
            let outcome = run(&module, expectation.builder(Engine::Reference).check_memory(true));
            expectation.assert_met(&outcome, &flags, Engine::Reference);
        }
    });
}
