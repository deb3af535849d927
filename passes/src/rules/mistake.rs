//! What can be wrong in a rule file or a query.

use std::ops::Range;

use super::language::Span;

/// Why a rule file or a query cannot be read. It shows each mistake as `file:line:column: message`.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{text}")]
pub struct ParseError {
    mistakes: Vec<Mistake>,
    text: String,
}

impl ParseError {
    pub(super) fn new(mistakes: Vec<Mistake>, file: &str, source: &str) -> Self {
        let lines: Vec<_> = mistakes.iter().map(|it| it.with_place(file, source)).collect();
        Self { mistakes, text: lines.join("\n") }
    }

    /// One or more, in the order of the text: the first in each rule, definition and strategy.
    pub fn mistakes(&self) -> &[Mistake] {
        &self.mistakes
    }
}

/// Something wrong at one place of a rule file or a query.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mistake {
    pub(super) span: Span,
    pub(super) message: String,
}

impl Mistake {
    pub(super) fn new(span: Span, message: impl Into<String>) -> Self {
        Self { span, message: message.into() }
    }

    /// The bytes of the text that are at fault.
    pub fn span(&self) -> Range<usize> {
        self.span.start..self.span.end
    }

    /// What is wrong there.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The message after `file:line:column:`.
    pub(super) fn with_place(&self, file: &str, source: &str) -> String {
        let before = &source[..self.span.start];
        let line = before.split('\n').count();
        let column = before.chars().rev().take_while(|&c| c != '\n').count() + 1;
        format!("{file}:{line}:{column}: {}", self.message)
    }
}
