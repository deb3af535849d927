//! `@FILE`, which stands for the words in that file.

use std::ffi::OsString;
use std::path::Path;

use super::read_text;
use crate::Error;

/// Ends the reading of files that name each other.
const MAX_FILES: usize = 200;

/// The paths of the files are relative to `directory`.
pub(crate) fn expand_response_files(
    mut words: Vec<OsString>,
    directory: &Path,
) -> Result<Vec<OsString>, Error> {
    let (mut expanded, mut files_read) = (Vec::new(), 0);
    words.reverse();
    while let Some(word) = words.pop() {
        let Some(name) = word.to_str().and_then(|it| it.strip_prefix('@')) else {
            expanded.push(word);
            continue;
        };
        let problem = |problem| Error::Inputs(format!("`@{name}` {problem}"));
        files_read += 1;
        if files_read > MAX_FILES {
            return Err(problem(format!("passes the limit of {MAX_FILES} response files")));
        }
        let inner = shlex::split(&read_text(&directory.join(name))?);
        let inner = inner.ok_or_else(|| problem("has a quote that is not closed".into()))?;
        words.extend(inner.into_iter().rev().map(Into::into));
    }
    Ok(expanded)
}
