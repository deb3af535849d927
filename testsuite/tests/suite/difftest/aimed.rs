//! Programs that are built from rules catch the unsound ones, and clear the sound ones.

use std::fs;
use std::path::Path;

use weir_compiler::difftest::{Tester, Verdict};
use weir_passes::pipeline::Pipeline;
use weir_passes::rules::RuleSet;
use weir_testsuite::{check_each, files_under, repository};

fn tester_of(file: &Path) -> Tester {
    let rules = RuleSet::parse(&file.to_string_lossy(), &fs::read_to_string(file).unwrap());
    Tester::new().pipeline("rules", Pipeline::new().then(rules.unwrap().main()))
}

/// The first seed whose program is miscompiled. Every fourth is an ordinary one, and is left out.
fn first_catch(tester: &Tester) -> u64 {
    let catches =
        |&seed: &u64| tester.clone().seed(seed).shrink(0).test_random(1).counts.miscompiled > 0;
    (0..100).filter(|seed| seed % 4 != 3).find(catches).expect("the rule is caught")
}

#[test]
fn each_unsound_rule_is_caught() {
    check_each(&files_under("testsuite/cases/rules/unsound", "rules"), |file| {
        first_catch(&tester_of(file));
    });
}

#[test]
fn what_catches_a_rule_is_shrunk() {
    for name in ["cancel_product", "dead_division"] {
        let file = repository().join(format!("testsuite/cases/rules/unsound/{name}.rules"));
        let tester = tester_of(&file);
        let summary = tester.clone().seed(first_catch(&tester)).test_random(1);
        let Verdict::Miscompiled(found) = &summary.findings[0].verdict else { panic!("{summary}") };
        assert_eq!(found.culprit.name(), name);
        assert!(found.shrunk.as_ref().unwrap().source.lines().count() <= 25, "{summary}");
    }
}

#[test]
fn sound_rules_all_run_and_stay_clean() {
    let mut files = files_under("passes/rules", "rules");
    files.push(repository().join("testsuite/cases/rules/sound.rules"));
    check_each(&files, |file| {
        let summaries = [0, 4, 8].map(|seed| tester_of(file).seed(seed).test_random(3));
        summaries.iter().for_each(|summary| assert_eq!(summary.counts.agreed, 3, "{summary}"));
        for (index, rule) in summaries[0].rules.iter().enumerate() {
            assert!(summaries.iter().any(|it| it.rules[index].ran > 0), "{} never ran", rule.name);
        }
    });
}
