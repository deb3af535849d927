//! C programs print what they print under gcc, whatever the pipeline and the engine.

use weir_compiler::{Compiler, emit};
use weir_passes::ir::text::{self, Style};
use weir_testsuite::{Expectation, check_each, files_under, levels, lower, run, single_passes};
use weir_vm::Engine;

#[test]
fn programs_print_their_output_at_each_level() {
    check_each(&files_under("testsuite/programs", "c"), |file| {
        Expectation::beside(file).check(&lower(Compiler::new().file(file)), &levels());
    });
}

#[test]
fn cases_print_their_output_at_each_level_and_under_each_pass() {
    check_each(&files_under("testsuite/cases/programs", "c"), |file| {
        let program = lower(Compiler::new().file(file));
        Expectation::beside(file).check(&program, &[levels(), single_passes()].concat());
    });
}

#[test]
fn cases_survive_a_trip_through_text_and_through_bytes() {
    check_each(&files_under("testsuite/cases/programs", "c"), |file| {
        let tac = text::print(&lower(Compiler::new().file(file)), Style::Exact);
        let bytes = Compiler::new().source("case.tac", tac).compile().unwrap().module.to_bytes();
        let module = Compiler::new().source("case.wbc", bytes).compile().unwrap().module;
        let expectation = Expectation::beside(file);
        let outcome = run(&module, expectation.builder(Engine::Fast));
        expectation.assert_met(&outcome, "--emit tac", Engine::Fast);
    });
}

#[test]
fn benchmarks_agree_across_levels_and_engines() {
    check_each(&files_under("benches/programs", "c"), |file| {
        let program = lower(Compiler::new().file(file));
        let mut expectation = Expectation { arguments: vec!["1"], ..Expectation::default() };
        expectation.stdout = run(&emit(&program), expectation.builder(Engine::Fast)).stdout;
        expectation.check(&program, &levels());
    });
}

#[test]
#[ignore = "takes minutes unless built with --release"]
fn benchmarks_print_their_output_at_full_scale() {
    check_each(&files_under("benches/programs", "c"), |file| {
        let expectation = Expectation::beside(file);
        for (flags, pipeline) in levels() {
            let module = Compiler::new().file(file).pipeline(pipeline).compile().unwrap().module;
            let outcome = run(&module, expectation.builder(Engine::Fast));
            expectation.assert_met(&outcome, &flags, Engine::Fast);
        }
    });
}
