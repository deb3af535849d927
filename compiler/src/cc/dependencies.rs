//! The rules for make that the `-M` flags ask for.

use std::path::{Path, PathBuf};

use crate::c::Flags;

#[derive(Default)]
pub(crate) struct DependencyFlags {
    /// Which headers a rule names, if one is wanted. The built-in ones are no files.
    pub headers: Option<Headers>,
    pub file: Option<PathBuf>,
    /// As they are to be written.
    pub targets: Vec<String>,
    /// Whether each header gets a rule, so that make goes on when it has been deleted.
    pub has_empty_rules: bool,
    pub expects_generated: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Headers {
    All,
    /// Not those of `-isystem`.
    Users,
}

impl DependencyFlags {
    /// The rule for one source, if one is wanted.
    pub(super) fn rule(
        &self,
        object: &Path,
        source: &Path,
        headers: &[PathBuf],
        flags: &Flags,
    ) -> Option<String> {
        let wanted = self.headers?;
        let word = |path: &Path| escape(&path.strip_prefix(".").unwrap_or(path).to_string_lossy());
        let headers =
            headers.iter().filter(|it| wanted == Headers::All || !flags.is_system_header(it));
        let headers: Vec<_> = headers.map(|it| word(it)).collect();
        let source = (source != "-").then(|| word(source));
        let needed: Vec<_> = source.iter().chain(&headers).map(String::as_str).collect();

        let targets = if self.targets.is_empty() { word(object) } else { self.targets.join(" ") };
        let mut rule = format!("{targets}: {}\n", needed.join(" \\\n "));
        rule.extend(headers.iter().filter(|_| self.has_empty_rules).map(|it| format!("{it}:\n")));
        Some(rule)
    }
}

/// A path as make reads it.
pub(super) fn escape(path: &str) -> String {
    path.replace('$', "$$").replace('#', "\\#").replace(' ', "\\ ").replace('\t', "\\\t")
}
