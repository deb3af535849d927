//! The shipped rule files on whole programs, and a stored file of each version.

use std::collections::BTreeSet;
use std::fs;

use weir_compiler::difftest::Tester;
use weir_compiler::{Compiler, Pipeline};
use weir_passes::ir::text::{self, Style};
use weir_passes::pipeline::Options;
use weir_passes::rules::{Method, RuleSet};
use weir_testsuite::{
    Expectation, check_each, files_under, lower, optimize, repository, shipped_rules,
};

#[test]
fn shipped_rules_keep_what_the_tricky_programs_do() {
    let pipelines = [("the shipped rules".to_owned(), shipped_rules(Method::default()))];
    check_each(&files_under("testsuite/cases/programs", "c"), |file| {
        let program = lower(Compiler::new().file(file));
        Expectation::beside(file).check(&program, &pipelines);
    });
}

#[test]
fn shipped_rules_all_fire_on_generated_programs_and_keep_what_they_do() {
    let tester = Tester::new().pipeline("the shipped rules", shipped_rules(Method::default()));
    // One of these is built from the rules, and the other is C.
    let summary = tester.seed(2).test_random(2);
    assert_eq!(summary.counts.agreed, 2, "{summary}");
    assert_eq!(summary.passes.iter().filter(|pass| pass.firings > 0).count(), 5, "{summary}");
}

#[test]
fn the_rules_that_the_tutorial_shows_are_the_files_that_it_runs() {
    let read = |path| fs::read_to_string(repository().join("docs").join(path)).unwrap();
    let page = read("rules-tutorial.md");
    let shown: Vec<_> =
        page.split("```rules\n").skip(1).filter_map(|rest| rest.split("```").next()).collect();
    assert_eq!(shown, [read("examples/copies-hasty.rules"), read("examples/copies.rules")]);
}

#[test]
fn a_stored_file_of_version_1_keeps_its_meaning() {
    let path = repository().join("testsuite/cases/rules/version1.rules");
    let read = |extension| fs::read_to_string(path.with_extension(extension)).unwrap();
    let rules = RuleSet::parse("version1.rules", &read("rules")).unwrap();
    let program = text::parse("version1.tac", &read("tac")).unwrap();
    let pipeline = Pipeline::new().then(rules.main());
    let expected = text::parse("version1.out", &read("out")).unwrap();
    let [rewritten, expected] =
        [optimize(program.clone(), &pipeline), expected].map(|it| text::print(&it, Style::Brief));
    assert_eq!(rewritten, expected);

    let mut options = Options::default();
    options.remarks = true;
    let remarks = pipeline.run(&mut { program }, &options).unwrap().remarks;
    let applied: BTreeSet<_> = remarks.iter().map(|remark| &remark.message).collect();
    assert_eq!(applied.len(), read("rules").matches("\nrule ").count(), "{applied:?}");
}
