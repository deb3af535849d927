//! A rewrite counts as having run only if the program's run got there.

use std::fs;

use tempfile::TempDir;
use weir_compiler::difftest::{Summary, Tester};
use weir_passes::pipeline::{Level, Pipeline};
use weir_passes::rules::RuleSet;

fn summary_of(pipeline: Pipeline, source: &str) -> Summary {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("a.c");
    fs::write(&path, source).unwrap();
    let summary = Tester::new().pipeline("chosen", pipeline).test_files([path]);
    assert_eq!(summary.counts.agreed, 1, "{summary}");
    summary
}

/// Whether a pass, which must fire, ran in a program whose `n` it cannot know.
fn ran(pipeline: &Pipeline, pass: &str, n: u32, statements: &str) -> bool {
    let source = format!(
        "char a[64];\nint main(int argc, char **argv) {{\nint n = argc + {};\n{statements}\n}}",
        n - 1
    );
    let summary = summary_of(pipeline.clone(), &source);
    let activity = summary.passes.iter().find(|activity| activity.name == pass).unwrap();
    assert_eq!(activity.programs, 1, "{summary}");
    activity.ran == 1
}

#[test]
fn a_guarded_shortcut_runs_only_when_it_is_taken() {
    let level = Pipeline::level(Level::O2);
    let fills = "for (int i = 0; i < n; i++) a[i] = 1; return a[2];";
    assert!(!ran(&level, "loop-idiom", 5, fills));
    assert!(ran(&level, "loop-idiom", 40, fills));
    let sums = "int s = 0; for (int i = 0; i < n; i++) s += i * i; return s;";
    assert!(!ran(&level, "unroll", 3, sums));
    assert!(ran(&level, "unroll", 9, sums));
}

#[test]
fn a_replacement_and_a_deletion_run_where_their_place_does() {
    for (pass, statements) in [
        ("const-fold", "return n > 9 ? n * 8 : 0;"),
        ("dead-assign", "int unused; if (n > 9) unused = n; return 0;"),
        ("licm", "int s = 0; while (s + 9 < n) s += argc * argc; return s;"),
    ] {
        let alone = Pipeline::from_names([pass], &[]).unwrap();
        assert!(!ran(&alone, pass, 2, statements), "{pass}");
        assert!(ran(&alone, pass, 10, statements), "{pass}");
    }
}

#[test]
fn a_rule_that_fired_and_never_ran_is_untested() {
    let rules = "rule double: match X = A * 2 replace with X = A + A\n\
        rule same: match X = A * 1 replace with X = A\n\
        rule never: match X = A * 0 replace with X = 0";
    let pipeline = Pipeline::new().then(RuleSet::parse("mine.rules", rules).unwrap().main());
    let source = "int main(int argc, char **argv) { return argc > 9 ? argc * 1 : argc * 2; }";
    let summary = summary_of(pipeline, source);
    let rows: Vec<_> = summary.rules.iter().map(|it| (&*it.name, it.programs, it.ran)).collect();
    assert_eq!(rows, [("double", 1, 1), ("never", 0, 0), ("same", 1, 0)]);
    let last_line = "0 rejected; rules `never`, `same` never ran, and are untested\n";
    assert!(summary.to_string().ends_with(last_line), "{summary}");
}
