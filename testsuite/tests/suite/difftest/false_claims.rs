//! Each kind of claim can be refuted: analyses with a fault are planted, and must be found.

use std::fs;

use serde_json::{Value, json};
use tempfile::TempDir;
use weir_compiler::difftest::Tester;
use weir_passes::analysis::claims::{
    Assertion, CLAIMANTS, Claimant, Claims, Index, Mode, Object, Reach, Signedness,
};
use weir_passes::ir::{
    BinOp, Body, Callee, FuncId, Inst, InstKind, Location, Operand, Rvalue, Ty, UnOp,
};
use weir_passes::pipeline::{Level, Pipeline};
use weir_testsuite::files_under;
use weir_vm::library::description::Use;

type Claim = fn(&mut Claims<'_>);

/// The JSON of the finding about a program, or null if it bears the claims out.
fn finding_under(pipeline: Pipeline, shrinks: usize, source: &str, claim: Claim) -> Value {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("a.c");
    fs::write(&path, source).unwrap();
    let tester = Tester::new().pipeline("chosen", pipeline).shrink(shrinks);
    json!(tester.claimant(Claimant { name: "planted", claim }).test_files([path]).findings.first())
}

/// The program has `N` for a number. The claim must hold with the first, and fail with the second.
#[track_caller]
fn assert_refuted(source: &str, [sound, unsound]: [&str; 2], line: u32, what: &str, claim: Claim) {
    let finding = |n| finding_under(Pipeline::new(), 0, &source.replace('N', n), claim);
    assert_eq!(finding(sound), Value::Null);
    let finding = finding(unsound);
    assert_eq!(finding["difference"], format!("`planted` claims that {what}"), "{finding}");
    let culprit = &finding["culprit"];
    assert_eq!((&culprit["analysis"], &culprit["line"]), (&"planted".into(), &line.into()));
}

/// Makes a claim at each instruction for which `assertion` has one.
fn at_each<'a>(
    claims: &mut Claims<'a>,
    assertion: impl Fn(FuncId, &Body, Location, &Inst) -> Option<Assertion<'a>>,
) {
    for (function, body) in claims.bodies() {
        for (at, inst) in body.insts() {
            if let Some(assertion) = assertion(function, body, at, inst) {
                claims.make(function, at, assertion);
            }
        }
    }
}

fn divisor(inst: &Inst) -> Option<Operand> {
    match inst.kind {
        InstKind::Assign(_, Rvalue::Binary(BinOp::Div, _, _, divisor)) => Some(divisor),
        _ => None,
    }
}

const DIVIDES: &str = "int f(int d) {\n return 9 / d;\n}\nint main(void) { return f(1) + f(N); }";

fn divisors_are_one(claims: &mut Claims<'_>) {
    at_each(claims, |_, _, _, inst| {
        Some(Assertion::Equals(divisor(inst)?.as_var()?, Operand::int(Ty::I32, 1)))
    });
}

#[test]
fn a_value_that_is_not_constant() {
    assert_refuted(DIVIDES, ["1", "-3"], 2, "`d` is 1 here, but it is -3", divisors_are_one);
}

#[test]
fn any_nan_is_as_good_as_another_but_zeros_differ() {
    let source = "double f(double d) {\n return 9 / d;\n}\nint main(void) { f(N); }";
    fn divisors_are(claims: &mut Claims<'_>, value: f64) {
        at_each(claims, |_, _, _, inst| {
            Some(Assertion::Equals(divisor(inst)?.as_var()?, Operand::Const(value.into())))
        });
    }
    let what = "`d` is nan:0x7ff8000000000000 here, but it is 1.0";
    assert_refuted(source, ["-__builtin_nan(\"\")", "1"], 2, what, |it| divisors_are(it, f64::NAN));
    let what = "`d` is 0.0 here, but it is -0.0";
    assert_refuted(source, ["0.0", "-0.0"], 2, what, |it| divisors_are(it, 0.0));
}

#[test]
fn a_value_out_of_its_range() {
    let what = "`d` is from 1 to 9 here, but it is 4294967295";
    assert_refuted(DIVIDES, ["9", "-1"], 2, what, |claims| {
        at_each(claims, |_, _, _, inst| {
            Some(Assertion::InRange(divisor(inst)?.as_var()?, Signedness::Unsigned, 1..=9))
        });
    });
}

#[test]
fn code_that_is_reached_after_all() {
    let source = "int n = N;\nint main(void) { if (n)\n return 9 / n; }";
    assert_refuted(source, ["0", "1"], 3, "no run gets here, but this one does", |claims| {
        at_each(claims, |_, _, _, inst| divisor(inst).map(|_| Assertion::Unreachable));
    });
}

#[test]
fn a_counter_that_wraps() {
    let source = "int main(void) { int i = 2147483640;\n while (i != (int)N)\n i += 2; }";
    let what = "an index from `i` does not wrap, but it is -2147483648 for 2147483648";
    assert_refuted(source, ["2147483646", "0x80000002"], 2, what, |claims| {
        for (function, body) in claims.bodies() {
            let loops = body.loops();
            let is_named = |inst: &Inst| body.locals.vars[inst.def().unwrap()].name.is_some();
            let (at, step) = body.insts().filter(|(_, inst)| is_named(inst)).last().unwrap();
            let (within, counter) = (loops.innermost(at.block).unwrap(), step.def().unwrap());
            let steps = vec![(at, BinOp::Add, Operand::int(Ty::I32, 2))];
            let index = Index { within, counter, steps, operations: vec![], widening: UnOp::Sext };
            claims.make(function, body.end_of(loops[within].header), Assertion::DoesNotWrap(index));
        }
    });
}

#[test]
fn an_instruction_that_the_first_iteration_misses() {
    let what = "the first iteration of the loop gets here, but it does not";
    for miss in ["continue", "break", "exit(0)"] {
        let source = format!(
            "void exit(int);\nint main(void) {{ for (int i = 1; i < 4; i++) {{\n\
             if (i == N) {miss};\n int q = 9 / i; }} }}"
        );
        assert_refuted(&source, ["2", "1"], 4, what, |claims| {
            at_each(claims, |_, body, at, inst| {
                divisor(inst).and(body.loops().innermost(at.block)).map(Assertion::ReachedFirst)
            });
        });
    }
}

/// Says of the stores through variables that they go to one object.
fn stores_go_to(claims: &mut Claims<'_>, object: Object) {
    at_each(claims, |_, _, _, inst| match inst.kind {
        InstKind::Store(_, to, _) if to.base.as_var().is_some() => {
            Some(Assertion::PointsInto(to, vec![object]))
        }
        _ => None,
    });
}

#[test]
fn a_pointer_into_another_object() {
    let source = "int a, b;\nvoid set(int *p) {\n *p = 1; }\nint main(void) { set(&a); set(&N); }";
    assert_refuted(source, ["a", "b"], 3, "this access is to `a`, but it is to `b`", |claims| {
        let mut globals = claims.program.decls.globals.iter();
        stores_go_to(claims, Object::Global(globals.find(|it| &*it.1.name == "a").unwrap().0));
    });
}

#[test]
fn a_slot_of_another_call_of_the_same_function() {
    let source = "void f(int *up) { int x[1], *p = up && N ? up : x;\n *p = 1; if (!up) f(x); }\n\
        int main(void) { f(0); }";
    let what = "this access is to `x` of this call, but it is to `x` of `f`";
    fn only_slot(claims: &Claims<'_>) -> (FuncId, weir_passes::ir::Slot) {
        claims.bodies().find_map(|(id, body)| Some((id, body.locals.slots.keys().next()?))).unwrap()
    }
    assert_refuted(source, ["0", "1"], 2, what, |claims| {
        stores_go_to(claims, Object::OwnSlot(only_slot(claims).1));
    });
    let of_any_call: Claim = |claims| {
        let (function, slot) = only_slot(claims);
        stores_go_to(claims, Object::Slot(function, slot));
    };
    assert_eq!(
        finding_under(Pipeline::new(), 0, &source.replace('N', "1"), of_any_call),
        Value::Null
    );
}

#[test]
fn a_block_from_another_call_of_a_wrapper() {
    let source = "void *malloc(unsigned long);\nint *make(void) { return malloc(4); }\n\
        int main(void) {\n int *a = make();\n int *b = make();\n *N = 1; }";
    let what = "this access is to a block from line 4, but it is to a block from line 2";
    assert_refuted(source, ["a", "b"], 6, what, |claims| {
        let is_main = |&(id, _): &(FuncId, _)| &*claims.program.decls.functions[id].name == "main";
        let (main, body) = claims.bodies().find(is_main).unwrap();
        stores_go_to(claims, Object::Allocated(main, body.calls().next().unwrap().0));
    });
}

#[test]
fn accesses_that_meet() {
    let different_bases_are_apart: Claim = |claims| {
        for (function, body) in claims.bodies() {
            let test = |inst: &Inst, mode, _, at: weir_passes::ir::Address| {
                mode == Mode::Write && inst.as_access().is_none_or(|own| own.1.base != at.base)
            };
            claims.make(function, body.end_of(body.entry()), Assertion::Apart(Box::new(test)));
        }
    };
    let what = "this does not write what line 4 reads, but they meet in `a`";
    for write in ["*q = 1", "clear(q)", "memset(q, 0, 1)"] {
        let source = format!(
            "#include <string.h>\nchar a[8]; void clear(char *p) {{ *p = 0; }}\n\
             int f(int *p, char *q) {{\n int x = *p;\n {write}; return x; }}\n\
             int main(void) {{ return f((int *)a, a + N); }}"
        );
        assert_refuted(&source, ["4", "3"], 5, what, different_bases_are_apart);
    }
}

#[test]
fn a_call_that_does_more_than_it_should() {
    let source = "int g, n = 1; void exit(int);\nvoid inner(int k) { int own[1] = {k}; N; }\n\
        void outer(void) { inner(1); }\nint main(void) {\n outer(); }";
    fn of_last_call(claims: &mut Claims<'_>, assertion: fn() -> Assertion<'static>) {
        at_each(claims, |_, _, _, inst| {
            inst.as_call().filter(|call| call.args.is_empty()).map(|_| assertion())
        });
    }
    assert_refuted(
        source,
        ["k = g", "g = k"],
        5,
        "this call does not write `g`, but it does",
        |it| {
            of_last_call(it, || Assertion::Touches(Mode::Write, Reach::default()));
        },
    );
    assert_refuted(
        source,
        ["g = k", "k = g"],
        5,
        "this call does not read `g`, but it does",
        |it| {
            of_last_call(it, || Assertion::Touches(Mode::Read, Reach::default()));
        },
    );
    assert_refuted(source, ["k / n", "k / g"], 5, "this call returns, but it does not", |it| {
        of_last_call(it, || Assertion::Returns);
    });
}

#[test]
fn setting_errno_is_a_write_once_something_reads_it() {
    let source = "#include <errno.h>\n#include <math.h>\n\
        int main(int argc, char **argv) {\n log(-argc);\n return N; }";
    let what = "this call does not write memory of the host's, but it does";
    assert_refuted(source, ["0", "errno"], 4, what, |claims| {
        at_each(claims, |_, _, _, inst| {
            inst.as_call().map(|_| Assertion::Touches(Mode::Write, Reach::default()))
        });
    });
}

#[test]
fn an_indirect_call_of_another_function() {
    let source = "int getchar(void); int one(void) { return 1; } int two(void) { return 2; }\n\
        int (*table[])(void) = {one, two, getchar};\nint main(void) {\n return table[N](); }";
    for (index, name) in [("1", "two"), ("2", "getchar")] {
        let what = format!("this call does not enter `{name}`, but it does");
        assert_refuted(source, ["0", index], 4, &what, |claims| {
            let mut functions = claims.program.decls.functions.iter();
            let one = functions.find(|it| &*it.1.name == "one").unwrap().0;
            at_each(claims, |_, _, _, inst| {
                let is_indirect = matches!(inst.as_call()?.callee, Callee::Indirect(..));
                is_indirect.then(|| Assertion::Calls([one].into()))
            });
        });
    }
}

#[test]
fn a_claim_that_is_false_only_after_a_pass_is_found_there_and_shrunk() {
    let source = "int n = 3, unrelated[4] = {1, 2};\nint main(void) {\n\
        for (int i = 0; i < 4; i++) unrelated[i] += i;\n return unrelated[2] + n * 8; }";
    let nothing_shifts: Claim = |claims| {
        at_each(claims, |_, _, _, inst| {
            let shifts =
                matches!(inst.kind, InstKind::Assign(_, Rvalue::Binary(BinOp::Shl, Ty::I32, ..)));
            shifts.then_some(Assertion::Unreachable)
        });
    };
    let finding = finding_under(Pipeline::level(Level::O1), 1, source, nothing_shifts);
    assert_eq!(finding["culprit"]["after"], "const-fold", "{finding}");
    let shrunk = finding["shrunk"]["source"].as_str().unwrap();
    assert!(shrunk.contains("* 8") && !shrunk.contains("for"), "{shrunk}");
}

#[test]
fn a_program_that_leaves_its_object_is_at_fault_itself() {
    let source =
        "int a[2], b[2];\nint main(int argc, char **argv) { a[argc + 1] = 1; return b[0]; }";
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join("a.c"), source).unwrap();
    let tester = Tester::new().pipeline("-O0", Pipeline::new()).check_claims(true);
    assert_eq!(tester.test_files([folder.path().join("a.c")]).counts.faulty, 1);
}

#[test]
fn the_library_may_read_a_global_that_does_not_escape() {
    let source = "#include <string.h>\nchar a[4];\nint main(void) { return strlen(a); }";
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join("a.c"), source).unwrap();
    let tester = Tester::new().pipeline("-O", Pipeline::level(Level::O1)).check_claims(true);
    assert_eq!(tester.test_files([folder.path().join("a.c")]).counts.agreed, 1);
}

#[test]
fn the_analyses_claim_nothing_false_and_each_is_tested() {
    let tester = Tester::new().pipeline("-O", Pipeline::level(Level::O2)).check_claims(true);
    let generated = tester.test_random(12);
    assert_eq!(generated.counts.agreed, 12, "{generated}");
    assert!(generated.claims.iter().all(|analysis| analysis.tested > 0), "{generated}");
    let cases = tester.claim_stages(2).test_files(files_under("testsuite/cases/programs", "c"));
    assert_eq!(cases.counts.agreed, cases.counts.programs, "{cases}");
}

#[test]
fn a_library_function_that_does_more_than_its_description_says() {
    let source = "char *strcpy(char *, char *), a[4], b[4];\nint main(void) {\n N;\n}";
    let calls = ["printf(\"%s\", b)", "strcpy(a, b)"];
    assert_refuted(
        &format!("int printf(const char *, ...);{source}"),
        calls,
        3,
        "this call does not write `a`, but it does",
        |claims| {
            let decls = &claims.program.decls;
            at_each(claims, |_, _, _, inst| {
                let mut description = *decls.description_of(&inst.as_call()?.callee)?;
                if description.args == [Use::Write, Use::Read] {
                    description.args = &[Use::Read, Use::Read];
                }
                Some(Assertion::Described(description))
            });
        },
    );
}

#[test]
fn the_library_does_what_its_rows_say_in_the_test_programs() {
    let library = CLAIMANTS.iter().find(|claimant| claimant.name == "library").unwrap();
    let tester = Tester::new().pipeline("-O0", Pipeline::new()).claimant(*library).shrink(0);
    let summary = tester.test_files(files_under("testsuite/programs/library", "c"));
    assert_eq!(summary.counts.agreed, summary.counts.programs, "{summary}");
    assert!(summary.claims.iter().any(|it| it.tested > 300), "{summary}");
}
