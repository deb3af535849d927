//! Errors and warnings as a front end raises them.

use std::fmt;

use hashbrown::HashMap;

use super::Span;

/// How bad a finding is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// The program is compiled all the same.
    Warning,
    /// The program is refused.
    Error,
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Warning => "warning",
            Self::Error => "error",
        })
    }
}

/// What a stage makes, unless one of its diagnostics is an error.
pub(crate) type Diagnosed<T> = (Option<T>, Vec<Diagnostic>);

#[derive(Clone, Debug)]
pub(crate) struct Diagnostic {
    pub severity: Severity,
    pub message: String,
    pub span: Option<Span>,
    /// Other places that bear on it.
    pub labels: Vec<(Span, String)>,
}

impl Diagnostic {
    /// An error that belongs to no place.
    pub(crate) fn general_error(message: impl Into<String>) -> Self {
        Self { severity: Severity::Error, message: message.into(), span: None, labels: Vec::new() }
    }

    pub(crate) fn error(span: Span, message: impl Into<String>) -> Self {
        Self { span: Some(span), ..Self::general_error(message) }
    }

    pub(crate) fn warning(span: Span, message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(span, message) }
    }

    pub(crate) fn with_label(mut self, span: Span, message: impl Into<String>) -> Self {
        self.labels.push((span, message.into()));
        self
    }

    /// Puts the findings of several stages in the order of the source, file by file.
    pub(crate) fn sort(diagnostics: &mut [Self]) {
        let mut ranks = HashMap::new();
        for span in diagnostics.iter().filter_map(|diagnostic| diagnostic.span) {
            let next = ranks.len();
            ranks.entry(span.file).or_insert(next);
        }
        diagnostics
            .sort_by_key(|diagnostic| diagnostic.span.map(|span| (ranks[&span.file], span.start)));
    }

    pub(crate) fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}
