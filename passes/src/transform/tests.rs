//! Runs each `tests/PASS/CASE.tac` through that pass alone.
//!
//! A case whose name starts with `keeps_` must come out unchanged. Any other must change, and its
//! diff is blessed in `CASE.snap` beside it.

use std::fs;
use std::path::{Path, PathBuf};

use super::builtin_passes;
use crate::ir::text::{self, Style};
use crate::pass::Pass;
use crate::pipeline::{Options, Pipeline};

fn cases_of(pass: &Pass) -> Vec<PathBuf> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests").join(pass.name());
    let entries = fs::read_dir(&folder).unwrap_or_else(|e| panic!("{}: {e}", folder.display()));
    let paths = entries.map(|entry| entry.unwrap().path());
    paths.filter(|path| path.extension().is_some_and(|extension| extension == "tac")).collect()
}

/// The whole program with its changes marked, if the pass reports any.
fn diff_under(pass: &Pass, path: &Path) -> Option<String> {
    let source = fs::read_to_string(path).unwrap();
    let mut program =
        text::parse("case.tac", &source).unwrap_or_else(|e| panic!("{}:{e}", path.display()));
    let before = text::print(&program, Style::Brief);
    let options = Options { verify_each: true, ..Options::default() };
    let outcome = Pipeline::new().then(pass.clone()).run(&mut program, &options);
    let report = outcome.unwrap_or_else(|error| panic!("{}: {error}", path.display()));

    let exact = text::print(&program, Style::Exact);
    assert_eq!(text::print(&text::parse("again.tac", &exact).unwrap(), Style::Exact), exact);

    let after = text::print(&program, Style::Brief);
    let diff = similar::TextDiff::from_lines(&before, &after);
    let lines = diff.iter_all_changes().skip(2).map(|line| format!("{}{line}", line.tag()));
    (report.passes[0].firings > 0)
        .then(|| lines.map(|line| line.trim_end().to_owned() + "\n").collect())
}

#[test]
fn each_pass_fires_where_it_must_and_not_where_it_must_not() {
    for pass in builtin_passes() {
        let (mut fired, mut kept) = (0, 0);
        for path in cases_of(&pass) {
            let name = path.file_stem().unwrap().to_str().unwrap();
            let diff = diff_under(&pass, &path);
            if name.starts_with("keeps_") {
                assert!(diff.is_none(), "{} changed:\n{}", path.display(), diff.unwrap());
                kept += 1;
                continue;
            }
            let diff = diff.unwrap_or_else(|| panic!("{} did not change", path.display()));
            let mut settings = insta::Settings::clone_current();
            settings.set_snapshot_path(path.parent().unwrap());
            settings.set_prepend_module_to_snapshot(false);
            settings.set_omit_expression(true);
            settings.bind(|| insta::assert_snapshot!(name, diff));
            fired += 1;
        }
        assert!(fired > 0 && kept > 0, "`{}` needs cases of both kinds", pass.name());
    }
}
