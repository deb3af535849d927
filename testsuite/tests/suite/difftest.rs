//! Differential testing: campaigns that must find nothing, and faults that it must find.

mod properties;
mod reach;
mod unsound;
mod verdicts;

use weir_compiler::difftest::{Native, Tester, generate};
use weir_passes::pipeline::{Level, Pipeline, builtin_passes};
use weir_testsuite::{compile, run};
use weir_vm::{Builder, Outcome};

#[test]
fn a_short_campaign_finds_nothing_and_makes_every_pass_fire() {
    let summary = Tester::new().seed(1).shuffle(1).test_random(30);
    assert_eq!(summary.counts.agreed, 30, "{summary}");
    assert_eq!(summary.passes.len(), builtin_passes().len());
    assert!(summary.passes.iter().all(|pass| pass.programs > 0), "{summary}");
}

/// The sanitizer's reports go to standard error, where they would be a difference.
#[test]
fn gcc_agrees_on_generated_programs_and_finds_nothing_undefined() {
    let flags =
        ["-fno-wrapv", "-fsanitize=undefined,float-cast-overflow", "-Werror=sequence-point"];
    let gcc = Native::new("gcc", flags).unwrap();
    let tester = Tester::new().pipeline("-O0", Pipeline::new()).native(gcc);
    let summary = tester.seed(100).shrink(0).test_random(12);
    assert_eq!((summary.counts.agreed, summary.runs), (12, 24), "{summary}");
}

#[test]
fn generated_programs_end_soon_and_pass_the_memory_check() {
    for seed in 200..240 {
        let module = compile(&generate::program(seed), Level::O0);
        let outcome = run(&module, Builder::new().check_memory(true).fuel(500_000)).outcome;
        assert!(matches!(outcome, Outcome::Exited(_)), "seed {seed}: {outcome}");
    }
}

#[test]
fn a_campaign_splits_by_seed_range() {
    let passes = Pipeline::from_names(["const-prop", "cse", "dead-assign"], &[]).unwrap();
    let tester = Tester::new().pipeline("three", passes).shuffle(2);
    let firings = |seed, count| {
        let summary = tester.clone().seed(seed).test_random(count);
        summary.passes.iter().map(|pass| pass.firings).sum::<usize>()
    };
    assert_eq!(firings(u64::MAX, 3), firings(u64::MAX, 1) + firings(0, 2));
    assert_ne!(generate::program(0), generate::program(1));
}
