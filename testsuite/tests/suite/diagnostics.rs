//! Each program under `errors/` is refused with the errors that its comments name, and no others.
//!
//! `// error: some words` asks for an error on its line whose message has those words, and
//! `// warning: some words` for a warning. An error that has no place may be asked for on any line.
//! Under `errors/warnings/`, a warning that nothing asks for is a fault too.

use std::fs;

use weir_compiler::{Compiler, Error, Report, Severity};
use weir_testsuite::{check_each, files_under};

#[derive(Debug)]
struct Annotation {
    line: u32,
    severity: Severity,
    words: String,
}

impl Annotation {
    fn is_about(&self, report: &Report) -> bool {
        report.severity() == self.severity && report.line().is_none_or(|line| line == self.line)
    }
}

fn annotations(source: &str) -> Vec<Annotation> {
    let comments = source
        .lines()
        .zip(1..)
        .flat_map(|(text, line)| text.split("// ").skip(1).map(move |comment| (line, comment)));
    let parse = |(line, comment): (u32, &str)| {
        let (severity, words) = match comment.split_once(": ")? {
            ("error", words) => (Severity::Error, words),
            ("warning", words) => (Severity::Warning, words),
            _ => return None,
        };
        Some(Annotation { line, severity, words: words.trim().into() })
    };
    comments.filter_map(parse).collect()
}

#[test]
fn faulty_programs_get_the_errors_that_they_name() {
    check_each(&files_under("testsuite/errors", "c"), |file| {
        let expected = annotations(&String::from_utf8_lossy(&fs::read(file).unwrap()));
        assert!(!expected.is_empty(), "the file names no diagnostic");
        let reports = match Compiler::new().file(file).lower() {
            Ok(lowered) => lowered.warnings,
            Err(Error::Rejected(reports)) => reports,
            Err(error) => panic!("{error}"),
        };
        let is_missing = |it: &&Annotation| {
            !reports
                .iter()
                .any(|report| it.is_about(report) && report.message().contains(&it.words))
        };
        let counts_warnings = file.parent().is_some_and(|folder| folder.ends_with("warnings"));
        let is_unasked = |report: &&Report| {
            (counts_warnings || report.severity() == Severity::Error)
                && !expected.iter().any(|it| it.is_about(report))
        };
        let missing: Vec<_> = expected.iter().filter(is_missing).collect();
        let unasked: Vec<_> = reports.iter().filter(is_unasked).map(Report::line).collect();
        let all: String = reports.iter().map(|report| format!("{report}\n")).collect();
        assert!(missing.is_empty(), "missing: {missing:#?}\nreported:\n{all}");
        assert!(unasked.is_empty(), "reports on unmarked lines {unasked:?}\nreported:\n{all}");
    });
}
