//! The library's API, used as an embedder would.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use weir_compiler::passes::ir::{BinOp, InstKind, Rvalue};
use weir_compiler::passes::pass::Pass;
use weir_compiler::vm::scalar::{Signature, Ty, Value};
use weir_compiler::vm::{Builder, Outcome};
use weir_compiler::{Compiler, Error, Level, Pipeline, Severity};
use weir_testsuite::{ENGINES, run};

fn exit_status(compiler: &Compiler) -> Outcome {
    run(&compiler.compile().unwrap().module, Builder::new()).outcome
}

#[test]
fn strings_headers_and_macros_make_a_program() {
    let compiler = Compiler::new()
        .header("shared.h", "int twice(int);")
        .source("main.c", "#include \"shared.h\"\nint main(void) { return twice(BASE); }")
        .source("twice.c", "#ifndef GONE\nint twice(int n) { return TIMES(n, 2); }\n#endif")
        .define("BASE", "21")
        .define("TIMES(a, b)", "a * b")
        .define("GONE", "")
        .undefine("GONE");
    assert_eq!(exit_status(&compiler), Outcome::Exited(42));
}

#[test]
fn the_host_and_the_guest_call_each_other_and_the_guest_keeps_its_state() {
    let signature = Signature::new([Ty::I32], Some(Ty::I32));
    let source =
        "int square(int); static int sum; int add_square(int n) { return sum += square(n); }";
    let compiler = Compiler::new()
        .source("a.c", source)
        .import("square", signature.clone())
        .export("add_square");
    let module = Arc::new(compiler.level(Level::O2).compile().unwrap().module);
    for engine in ENGINES {
        let builder =
            Builder::new().engine(engine).host_function("square", signature.clone(), |_, args| {
                Ok(args[0].as_int().map(|n| Value::int(Ty::I32, n * n)))
            });
        let mut instance = builder.instantiate(module.clone()).unwrap();
        assert_eq!(instance.call("add_square", &[3.into()]).unwrap(), Some(9.into()));
        assert_eq!(instance.call("add_square", &[4.into()]).unwrap(), Some(25.into()));
    }
}

#[test]
fn a_pass_of_ones_own_changes_the_program() {
    let rewrites = Arc::new(AtomicUsize::new(0));
    let counter = rewrites.clone();
    let pass = Pass::function("subtract", "turns additions into subtractions", move |body, cx| {
        for block in body.blocks().keys() {
            for inst in body.insts_mut(block) {
                if let InstKind::Assign(_, Rvalue::Binary(op @ BinOp::Add, ..)) = &mut inst.kind {
                    *op = BinOp::Sub;
                    counter.fetch_add(1, Ordering::Relaxed);
                    cx.rewrote(inst.stmt, "subtracted");
                }
            }
        }
    });
    let compiler = Compiler::new().source("a.c", "int main(void) { int a = 10; return a + 3; }");
    assert_eq!(exit_status(&compiler.pipeline(Pipeline::new().then(pass))), Outcome::Exited(7));
    assert_eq!(rewrites.load(Ordering::Relaxed), 1);
}

#[test]
fn errors_and_warnings_come_with_their_places() {
    let outcome = Compiler::new().source("a.c", "int main(void) {\n  return missing;\n}").compile();
    let Err(Error::Rejected(reports)) = outcome else { panic!("{outcome:?}") };
    let report = &reports[0];
    assert_eq!((report.file(), report.line(), report.column()), (Some("a.c"), Some(2), Some(10)));

    let compiled = Compiler::new().source("a.c", "main() { return 0; }").compile().unwrap();
    assert_eq!(compiled.warnings[0].severity(), Severity::Warning);
}

#[test]
fn inputs_that_do_not_go_together_are_refused() {
    let message = |compiler: Compiler| compiler.compile().unwrap_err().to_string();
    assert_eq!(message(Compiler::new()), "there is no input file");
    assert!(message(Compiler::new().source("a.cpp", "")).contains("language of `a.cpp`"));
    assert!(message(Compiler::new().source("a.c", "").source("b.tac", "")).contains("`b.tac`"));
    assert!(message(Compiler::new().source("a.wbc", "int main;")).contains("cannot load `a.wbc`"));
}

#[test]
fn a_small_stack_is_enough_to_compile_deep_nesting() {
    let source =
        format!("int main(int n) {{ return {}n{}; }}", "(1 + ".repeat(200), ")".repeat(200));
    let compile = || Compiler::new().source("a.c", source).level(Level::O2).compile().unwrap();
    let worker = thread::Builder::new().stack_size(64 << 10).spawn(compile).unwrap();
    let outcome = run(&worker.join().unwrap().module, Builder::new().args(["a"])).outcome;
    assert_eq!(outcome, Outcome::Exited(201));
}
