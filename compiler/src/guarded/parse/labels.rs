//! Labels: those that are written, as in `[x := 5]^1`, and those that the other statements get.

use std::collections::BTreeMap;

use super::lookahead::kinds;
use super::{Parsed, Parser};
use crate::guarded::lexer::{Kind, Token, index_digit};
use crate::source::{Diagnostic, Span};

#[derive(Default)]
pub(super) struct Labels {
    /// Where each statement or test starts, in order, and its written label.
    places: Vec<(u32, Option<u32>)>,
    written: BTreeMap<u32, Span>,
}

impl Labels {
    /// Notes a statement or a test that has no written label.
    pub(super) fn add(&mut self, span: Span) -> Span {
        self.places.push((span.start, None));
        span
    }

    /// The label at each place. One that is not written is the next free number above all so far.
    pub(super) fn finish(self) -> BTreeMap<u32, usize> {
        let is_free = |label: &usize| {
            u32::try_from(*label).map_or(true, |it| !self.written.contains_key(&it))
        };
        let mut highest = 0;
        let label = |&(start, written): &(u32, Option<u32>)| {
            let label = written.map(|it| it as usize).or_else(|| (highest + 1..).find(is_free));
            highest = highest.max(label?);
            Some((start, label?))
        };
        self.places.iter().filter_map(label).collect()
    }
}

impl<'a> Parser<'a> {
    /// What `rule` parses, perhaps in brackets with a label, and its span without those.
    pub(super) fn labelled<T>(&mut self, rule: fn(&mut Self) -> Parsed<T>) -> Parsed<(T, Span)> {
        let is_bracketed = self.accept(Kind::OpenBracket);
        let first = self.peek().span;
        let (parsed, span) = (rule(self)?, self.span_from(first));
        let label = if is_bracketed {
            self.expect(Kind::CloseBracket, "`]`")?;
            self.label()?
        } else {
            None
        };
        self.labels.places.push((span.start, label));
        Ok((parsed, span))
    }

    /// `1`, `¹`, `^1`, `^{1}` or `^(1)`, if one is next.
    fn label(&mut self) -> Parsed<Option<u32>> {
        use Kind::*;
        let (before, after) = match kinds::<4>(self.rest()) {
            [Number | Index, ..] => (0, 0),
            [Caret, OpenBrace, Number, CloseBrace] | [Caret, OpenParen, Number, CloseParen] => {
                (2, 1)
            }
            [Caret, Number, ..] => (1, 0),
            [Caret, ..] => {
                self.advance();
                return Err(self.expected("a number as the label"));
            }
            _ => return Ok(None),
        };
        let Token { text, span, .. } = self.rest()[before];
        self.next += before + 1 + after;
        let Ok(label) = text.chars().map(index_digit).collect::<String>().parse() else {
            return Err(self.report(Diagnostic::error(span, "this label does not fit in 32 bits")));
        };
        if let Some(first) = self.labels.written.insert(label, span) {
            let error = Diagnostic::error(span, format!("the label {label} is used twice"));
            self.report(error.with_label(first, "first used here"));
        }
        Ok(Some(label))
    }
}
