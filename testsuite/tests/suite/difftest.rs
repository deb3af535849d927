//! Differential testing: campaigns that must find nothing, and faults that it must find.

mod aimed;
mod false_claims;
mod generated;
mod properties;
mod reach;
mod unsound;
mod verdicts;

use weir_compiler::difftest::{Tester, generate};
use weir_passes::pipeline::{Pipeline, builtin_passes};

#[test]
fn a_short_campaign_finds_nothing_and_makes_every_pass_fire() {
    let summary = Tester::new().seed(1).shuffle(1).test_random(30);
    assert_eq!(summary.counts.agreed, 30, "{summary}");
    assert_eq!(summary.passes.len(), builtin_passes().len());
    assert!(summary.passes.iter().all(|pass| pass.programs > 0), "{summary}");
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
