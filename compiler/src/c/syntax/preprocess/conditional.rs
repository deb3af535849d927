//! Conditional inclusion: `#if` and the directives that go with it.

use super::Preprocessor;
use super::directive::macro_name;
use crate::c::syntax::name::Name;
use crate::c::syntax::token::Token;
use crate::source::{Diagnostic, Span};

/// An `#if` whose `#endif` has not been read.
pub(super) struct Conditional<'a> {
    pub span: Span,
    /// Whether one of its groups has been chosen.
    is_decided: bool,
    has_else: bool,
    /// The macro, if this may be an include guard: an `#ifndef` that is all of its file.
    guard: Option<Name<'a>>,
}

impl<'a> Preprocessor<'a, '_> {
    pub(super) fn open_conditional(&mut self, directive: Token<'a>, starts_file: bool) {
        let line = self.rest_of_line();
        let guard = line
            .first()
            .filter(|_| starts_file && directive.text() == "ifndef")
            .map(|it| it.spelling);
        let is_decided = self.holds(directive, &line);
        self.file.conditionals.push(Conditional {
            span: directive.span,
            is_decided,
            has_else: false,
            guard,
        });
        if !is_decided {
            self.skip_groups();
        }
    }

    /// Handles the `#elif`, `#else` or `#endif` after a group that was read.
    pub(super) fn end_taken_group(&mut self, directive: Token<'a>) -> Result<(), Diagnostic> {
        if self.file.conditionals.is_empty() {
            self.rest_of_line();
            return Err(Diagnostic::error(
                directive.span,
                format!("`#{}` without `#if`", directive.spelling),
            ));
        }
        if !self.next_group(directive) {
            self.skip_groups();
        }
        Ok(())
    }

    /// Skips to the group that is chosen, or past the `#endif`.
    fn skip_groups(&mut self) {
        let mut depth = 0;
        while self.file.lexer.skip_to_directive() {
            let Some(directive) = self.file.lexer.next_in_line(&mut self.names) else { continue };
            match directive.text() {
                "if" | "ifdef" | "ifndef" => depth += 1,
                "endif" if depth > 0 => depth -= 1,
                "elif" | "elifdef" | "elifndef" | "else" | "endif"
                    if depth == 0 && self.next_group(directive) =>
                {
                    return;
                }
                _ => {}
            }
        }
    }

    /// Handles a directive that ends a group, and says whether what follows it is to be read.
    fn next_group(&mut self, directive: Token<'a>) -> bool {
        let line = self.rest_of_line();
        let Some(mut conditional) = self.file.conditionals.pop() else { return true };
        if directive.text() == "endif" {
            if let Some(guard) = conditional.guard.filter(|_| self.file.lexer.is_exhausted()) {
                self.includes.guards.insert(self.file.source.id, guard);
            }
            return true;
        }
        if conditional.has_else {
            self.error(directive.span, format!("`#{}` after `#else`", directive.spelling));
        }
        conditional.has_else = directive.text() == "else";
        let is_chosen =
            !conditional.is_decided && (conditional.has_else || self.holds(directive, &line));
        conditional.is_decided |= is_chosen;
        self.file.conditionals.push(Conditional { guard: None, ..conditional });
        is_chosen
    }

    fn holds(&mut self, directive: Token<'a>, line: &[Token<'a>]) -> bool {
        let is_defined =
            || macro_name(directive, line).map(|name| self.macros.get(name.spelling).is_some());
        let outcome = match directive.text() {
            "ifdef" | "elifdef" => is_defined(),
            "ifndef" | "elifndef" => is_defined().map(|is_defined| !is_defined),
            _ => self.condition(directive, line),
        };
        self.report(outcome).unwrap_or(false)
    }
}
