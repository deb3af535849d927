//! The sessions that the docs show are true.
//!
//! In a `console` block, each `$ weir ...` line is run from the root of the repository. Its output
//! and then its messages must be the lines below it, where a line `...` stands for any others.

use std::fs;
use std::path::Path;

use crate::shell::{Ran, command_in};

fn matches(shown: &[&str], printed: &[&str]) -> bool {
    match shown {
        [] => printed.is_empty(),
        [gap, rest @ ..] if gap.trim() == "..." => {
            (0..=printed.len()).any(|skipped| matches(rest, &printed[skipped..]))
        }
        [line, rest @ ..] => printed.first() == Some(line) && matches(rest, &printed[1..]),
    }
}

/// Splits a command line at its spaces, but for those between single quotes.
fn words(line: &str) -> impl Iterator<Item = &str> {
    line.split('\'').enumerate().flat_map(|(index, part)| {
        if index % 2 == 1 { vec![part] } else { part.split_whitespace().collect() }
    })
}

#[test]
fn commands_print_what_the_docs_show() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let pages = root.join("docs").read_dir().unwrap().map(|entry| entry.unwrap().path());
    let pages = pages.filter(|path| path.extension().is_some_and(|it| it == "md"));
    let mut checked = 0;
    for page in pages.chain([root.join("README.md")]) {
        let text = fs::read_to_string(&page).unwrap();
        let blocks = text.split("```console").skip(1).filter_map(|rest| rest.split("```").next());
        let sessions = blocks.flat_map(|block| block.split("\n$ "));
        for session in sessions.filter_map(|session| session.strip_prefix("weir ")) {
            let lines: Vec<_> = session.lines().map(str::trim_end).collect();
            let ran = Ran::of(command_in(&root, "").args(words(lines[0])), "");
            let printed = ran.stdout + &ran.stderr;
            let is_true =
                matches(&lines[1..], &printed.lines().map(str::trim_end).collect::<Vec<_>>());
            assert!(is_true, "in {}, `weir {}` prints:\n{printed}", page.display(), lines[0]);
            checked += 1;
        }
    }
    assert!(checked > 0);
}
