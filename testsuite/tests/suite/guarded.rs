//! The While and guarded-command language.

use std::io::Cursor;

use weir_compiler::{Compiler, Error, emit};
use weir_testsuite::{ENGINES, Run, files_under, levels, optimize, run, single_passes};
use weir_vm::scalar::Fault;
use weir_vm::{Builder, Outcome, TrapKind};

fn compiler(source: &str) -> Compiler {
    Compiler::new().source("test.while", source)
}

fn trap_kind(run: &Run) -> Option<TrapKind> {
    if let Outcome::Trapped(trap) = &run.outcome { Some(trap.kind()) } else { None }
}

/// Runs a program under every level and pass on both engines, which must all agree.
fn run_everywhere(compiler: &Compiler, settings: &[&str], stdin: &str) -> Run {
    let program = compiler.lower().unwrap_or_else(|error| panic!("{error}")).program;
    let mut runs = Vec::<Run>::new();
    for (flags, pipeline) in [levels(), single_passes()].concat() {
        let module = emit(&optimize(program.clone(), &pipeline));
        for engine in ENGINES {
            let builder =
                Builder::new().engine(engine).args(["test"].iter().chain(settings).copied());
            runs.push(run(&module, builder.stdin(Cursor::new(stdin.to_owned()))));
            let [first, last] =
                [&runs[0], &runs[runs.len() - 1]].map(|it| (it.text(), trap_kind(it)));
            assert_eq!(first, last, "with {flags} on the {engine:?} engine");
        }
    }
    runs.swap_remove(0)
}

/// What a program writes, on one line.
fn output(source: &str) -> String {
    let run = run_everywhere(&compiler(source), &[], "");
    assert_eq!(run.outcome, Outcome::Exited(0));
    run.text().lines().collect::<Vec<_>>().join(" ")
}

fn errors(source: &str) -> Vec<String> {
    let Err(Error::Rejected(reports)) = compiler(source).lower() else {
        panic!("accepted: {source}")
    };
    reports
        .iter()
        .map(|it| it.to_string().replace("test.while:", "").replace(" error:", ""))
        .collect()
}

#[test]
fn operators_bind_as_documented() {
    assert_eq!(output("write 1 + 2 * 3 ^ 2; write 2 ^ 3 ^ 2; write 10 - 3 - 2"), "19 512 5");
    assert_eq!(
        output("x := 2; write -x ^ 2; write -2 ^ 2; write 1 - -x; write -(x + 1)"),
        "4 4 3 -3"
    );
    assert_eq!(output("write -7 / 2; write -7 % 2; write 0 ^ 0"), "-3 -1 1");
    assert_eq!(
        output("if true | false & false then write 1; if !1 = 2 & (1) < (2) then write 2"),
        "1 2"
    );
}

#[test]
fn values_wrap_at_64_bits() {
    let source =
        "m := -9223372036854775808; write m - 1; write m / -1; write 3 ^ 41; write 2 ^ (m - 1)";
    assert_eq!(output(source), "9223372036854775807 -9223372036854775808 -420491770248316829 0");
}

#[test]
fn printed_spellings_are_accepted() {
    let source = "#!/usr/bin/env -S weir run\n\
        x' := 3 − 1; /* two */ // really\n\
        if x' ≥ 2 ∧ x' ≤ 2 ∧ ¬(x' ≠ 2) → write 1 □ true → skip fi;\n\
        if not x' <> 2 and (x' == 2 or false) then begin write 2; \
        (write 3; write 4;) end else { skip }\n\
        write 5;";
    assert_eq!(output(source), "1 2 3 4 5");
}

#[test]
fn control_flows_as_documented() {
    assert_eq!(output("if false then if true then write 1 else write 2; write 3"), "3");
    assert_eq!(output("if 1 < 2 -> write 1 [] 2 < 3 -> write 2 fi"), "1");
    assert_eq!(
        output("a := 84; b := 36; do a > b -> a := a - b [] b > a -> b := b - a od; write a"),
        "12"
    );
    assert_eq!(output("n := 5; for i := 1 to n do { write i; n := n - 1 } write i"), "1 2 3 4");
    assert_eq!(output("while x < 2 do do x < 2 -> x := x + 1 od; write x"), "2");
}

#[test]
fn od_and_fi_close_whole_commands() {
    assert_eq!(output("while x < 2 do x := x + 1; write x od write 9"), "1 2 9");
    assert_eq!(output("for i := 1 to 2 do write i; write 0; od"), "1 0 2 0");
    assert_eq!(output("if false then write 1; write 2 else write 3; write 4 fi"), "3 4");
    assert_eq!(output("if true then if false then write 1 fi else write 2 fi; write 3"), "3");
    assert_eq!(output("do x < 1 -> while x < 2 do x := x + 1; write x od; write 9 od"), "1 2 9");
}

#[test]
fn a_guarded_command_keeps_the_closer_that_it_needs() {
    assert_eq!(output("do x < 2 -> while x < 2 do x := x + 1; write x od"), "2");
    assert_eq!(output("if true -> if false then write 1; write 2 fi"), "2");
    assert_eq!(output("while x < 1 do do x < 2 -> x := x + 1 od; write x"), "2");
}

#[test]
fn a_closer_that_could_end_either_loop_goes_to_the_one_above_it() {
    let inner = "while y < 2 do y := y + 1; write y";
    assert_eq!(output(&format!("while x < 2 do\n  x := x + 1;\n  {inner}\nod")), "2 2");
    assert_eq!(output(&format!("while x < 2 do x := x + 1; {inner} od")), "1 2");
    // With a closer for each, the layout has no say.
    assert_eq!(output(&format!("while x < 2 do\n  x := x + 1;\n  {inner}\nod\n  od")), "1 2");
}

#[test]
fn do_while_runs_its_body_before_the_test() {
    assert_eq!(output("do write 1 while false; write 2"), "1 2");
    assert_eq!(output("do { x := x + 1; write x } while (x < 2)"), "1 2");
    assert_eq!(output("do x := x + 1; while y < x do y := y + 1; while x < 3; write y"), "3");
    assert_eq!(output("do do [x := x + 1]1 while [x % 2 = 1]2; write x while x < 4"), "2 4");
}

#[test]
fn simultaneous_assignment_reads_before_it_writes() {
    let source = "x, y, z := y, z, x + y; i, A[i], A[1] := 1, A[1], A[i]";
    let settings = ["x=1", "y=2", "z=4", "A=[7,8]"];
    let run = run_everywhere(&compiler(source).print_variables(true), &settings, "");
    assert_eq!(run.text(), "A = [8, 7]\ni = 1\nx = 2\ny = 4\nz = 3\n");
}

#[test]
fn headings_and_pasted_spaces_are_accepted() {
    assert_eq!(output("program Sum(s, n);\ns\u{a0}:=\u{202f}n + 1; write s"), "1");
    assert_eq!(output("PROGRAM P; begin write 2 ∗ 3 end."), "6");
    assert_eq!(output("program Main\n  a := 1; b := 2\nend(b, a)"), "2 1");
    assert_eq!(output("program := 4; write program"), "4");
}

#[test]
fn indentation_that_misleads_gets_a_warning() {
    let warned = |source: &str| {
        let warnings = compiler(source).lower().unwrap().warnings;
        Vec::from_iter(
            warnings.iter().map(|it| it.to_string().split(':').nth(1).unwrap().to_owned()),
        )
    };
    for (source, line) in [
        ("while i < 3 do\n    s := s + i;\n    i := i + 1;\nwrite s", "3"),
        ("while i < 3 do\n\ts := s + i; i := i + 1", "2"),
        ("while i < 3 do s := s + i;\n               i := i + 1", "2"),
        ("if i < 3 then\n  skip\nelse\n  x := 1;\n  y := 2", "5"),
        ("for i := 1 to 2 do\n  if i = 1 then\n    skip;\n  write i", "4"),
    ] {
        assert_eq!(warned(source), [line], "{source}");
    }
    for source in [
        "while i < 3 do\n    i := i + 1;\nwrite i",
        "while i < 3 do i := i + 1; write i",
        "while i < 3 do\ni := i + 1;\nwrite i",
        "while i < 3 do\n  skip;\n  i := i + 1\nod",
        "do i < 3 -> if i = 0 then\n              skip;\n            i := i + 1 od",
    ] {
        assert!(warned(source).is_empty(), "{source}");
    }
}

#[test]
fn only_the_doubled_operators_stop_early() {
    assert_eq!(output("if x != 0 && 1 / x > 0 || x = 0 || 1 / x > 0 then write 1"), "1");
    assert_eq!(output("if true & (x = 0 || 1 / x > 0) & !(false && true) then write 1"), "1");
    for strict in ["if x != 0 & 1 / x > 0 then skip", "if x = 0 | 1 / x > 0 then skip"] {
        assert_eq!(
            trap_kind(&run_everywhere(&compiler(strict), &[], "")),
            Some(TrapKind::DivisionByZero)
        );
    }
}

#[test]
fn each_fault_traps_in_its_own_way_after_earlier_output() {
    for (statement, fault) in [
        ("abort", Fault::Abort),
        ("if x > 0 -> skip [] x < 0 -> skip fi", Fault::NoTrueGuard),
        ("x := A[2]", Fault::IndexOutOfRange),
        ("A[-1] := 0", Fault::IndexOutOfRange),
        ("x := 2 ^ -1", Fault::NegativeExponent),
        ("read x; read y", Fault::EndOfInput),
    ] {
        let source = format!("write A[1];\n{statement}");
        let run = run_everywhere(&compiler(&source), &["A=[5,6]"], "7");
        let Outcome::Trapped(trap) = &run.outcome else { panic!("{statement} did not trap") };
        assert_eq!(
            (trap.kind(), trap.place().map(|it| it.line)),
            (TrapKind::Fault(fault), Some(2))
        );
        assert_eq!(run.text(), "6\n");
    }
}

#[test]
fn read_takes_whole_numbers_only() {
    let echo = compiler("do true -> read(x); write x od");
    assert_eq!(run_everywhere(&echo, &[], " -5\r\n+6\t7").text(), "-5\n6\n7\n");
    for bad in ["1 2.5", "1 2x", "1 99999999999999999999"] {
        let run = run_everywhere(&echo, &[], bad);
        assert_eq!(
            (run.text(), trap_kind(&run)),
            ("1\n".into(), Some(TrapKind::Fault(Fault::EndOfInput)))
        );
    }
}

#[test]
fn variables_go_in_and_come_out() {
    let compiler = compiler("A[0] := A[1] + x; y := x; x := 1; if false then B[0] := z");
    let run =
        run_everywhere(&compiler.print_variables(true), &["x=1", "A = [3, -1]", "x=5", "w=1"], "");
    assert_eq!(run.text(), "A = [4, -1]\nB = []\nx = 1\ny = 5\nz = 0\n");
    assert!(String::from_utf8_lossy(&run.stderr).contains("no variable `w`"));
}

#[test]
fn a_bad_setting_is_a_usage_error() {
    for setting in ["x", "x=", "x=1.5", "x=[1]", "A=1", "A=[1,,2]", "A=[1"] {
        let run = run_everywhere(&compiler("write 1; write A[x]"), &[setting], "");
        assert_eq!((&run.outcome, run.text()), (&Outcome::Exited(2), String::new()), "{setting}");
        assert!(String::from_utf8_lossy(&run.stderr).contains(&format!("`{setting}`")));
    }
}

#[test]
fn the_cases_agree_under_every_pipeline() {
    let files =
        [files_under("testsuite/cases", "while"), files_under("testsuite/cases", "gcl")].concat();
    for file in files.iter().filter(|file| !file.ends_with("spin.gcl")) {
        let run = run_everywhere(&Compiler::new().file(file).print_variables(true), &[], "4 3");
        assert_eq!(run.outcome, Outcome::Exited(0), "{}", file.display());
    }
}

#[test]
fn statements_are_numbered_by_their_labels() {
    let source = "read n; for i := 1 to n do if i > 1 -> skip [] true -> abort fi; write i";
    let program = compiler(source).lower().unwrap().program;
    let spans =
        program.decls.statements.values().map(|it| it.span.start as usize..it.span.end as usize);
    let texts: Vec<_> = spans.map(|span| &source[span]).collect();
    assert_eq!(
        texts,
        ["", "read n", "i := 1", "to n", "do", "i > 1", "skip", "true", "abort", "write i"]
    );
}

#[test]
fn one_run_reports_each_mistake_once() {
    let source = "x = 1;\ny := (1 + ;\nwhile x do {\n  z := 1\n  A := x < 1\n};\n\
        if x > then { skip; x[0] := 1 }";
    let expected = [
        "1:3: expected `:=`, found `=`",
        "2:11: expected an expression, found `;`",
        "3:7: expected a condition, found a number; compare it, as in `x != 0`",
        "5:3: expected `;`, found `A`",
        "5:8: expected a number, found a condition",
        "7:8: expected an expression, found `then`",
        "7:21: `x` is used as an array here, but it is a number",
    ];
    assert_eq!(errors(source), expected);
}

#[test]
fn mistakes_are_named() {
    for (source, error) in [
        ("", "1:1: expected a statement, found the end of the file"),
        ("do x > 0 -> skip", "1:17: expected `[]` or `od`, found the end of the file"),
        ("if x > 0 -> skip od", "1:18: expected `[]` or `fi`, found `od`"),
        ("skip }", "1:6: this `}` belongs to nothing before it"),
        ("x := 9223372036854775808", "1:6: this number does not fit in 64 bits"),
        ("skip /* ", "1:6: this comment is never closed"),
        ("x : = 1", "1:3: stray `:`; an assignment is written `:=`"),
        ("x, x := 1, 2", "1:4: `x` is assigned twice at once"),
        ("x, y := 1", "1:1: the sides of `:=` differ in length: 2 on the left, 1 on the right"),
        ("[x := 1]1; [skip]¹", "1:18: the label 1 is used twice"),
        ("[skip]^l", "1:8: expected a number as the label, found `l`"),
        ("[skip]4294967296", "1:7: this label does not fit in 32 bits"),
        ("do x := 1 od", "1:11: expected `while` and a test, found `od`"),
        ("if true then skip fi fi", "1:22: this `fi` belongs to nothing before it"),
        ("program P(a b); skip", "1:13: expected `,` or `)`, found `b`"),
        ("x’ := 1", "1:2: stray curly quote `’` (U+2019): write a straight `'`"),
        ("x := –1", "1:6: stray dash `–` (U+2013): write `-`"),
    ] {
        assert_eq!(errors(source), [error]);
    }
}

#[test]
fn nesting_has_a_limit_and_works_up_to_it() {
    let shapes: [fn(usize) -> String; 3] = [
        |n| format!("write {}1{}", "(".repeat(n), ")".repeat(n)),
        |n| format!("write 1{}", " + x".repeat(n)),
        |n| format!("{}write 1", "if x > 0 then skip else ".repeat(n)),
    ];
    for shape in shapes {
        assert_eq!(
            run(&compiler(&shape(9_990)).compile().unwrap().module, Builder::new()).text(),
            "1\n"
        );
        let errors = errors(&shape(10_001));
        assert!(errors.len() == 1 && errors[0].contains("more than 10000 levels"), "{errors:?}");
    }
}
