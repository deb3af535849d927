//! Where tokens stand on their lines, and the warning for a statement that only looks like part of
//! a body.

use super::Parser;
use crate::guarded::lexer::{Kind, Token};
use crate::source::{Diagnostic, SourceFile};

const TAB_WIDTH: usize = 8;

/// Answers for the token with an index.
#[derive(Clone, Copy)]
pub(super) struct Layout<'a> {
    pub file: &'a SourceFile,
    pub tokens: &'a [Token<'a>],
}

/// A body that is one statement without brackets, as indices of tokens.
#[derive(Clone, Copy)]
pub(super) struct BareBody {
    /// The `while`, `for`, `if` or `else`.
    pub head: usize,
    pub first: usize,
}

impl<'a> Layout<'a> {
    pub(super) fn starts_line(self, token: usize) -> bool {
        let gap = |before: usize| {
            self.tokens[before].span.end as usize..self.tokens[token].span.start as usize
        };
        token.checked_sub(1).is_none_or(|before| self.file.text[gap(before)].contains('\n'))
    }

    /// Whether two tokens start their lines in the same column.
    pub(super) fn are_aligned(self, a: usize, b: usize) -> bool {
        self.starts_line(a) && self.starts_line(b) && self.column(a) == self.column(b)
    }

    fn line(self, token: usize) -> u32 {
        self.file.position(self.tokens[token].span.start).0
    }

    /// What stands before a token on its line.
    fn before(self, token: usize) -> impl Iterator<Item = char> {
        let (line, column) = self.file.position(self.tokens[token].span.start);
        self.file.line(line).chars().take(column as usize - 1)
    }

    fn column(self, token: usize) -> usize {
        width(self.before(token))
    }

    fn indentation(self, token: usize) -> usize {
        width(self.before(token).take_while(|c| c.is_whitespace()))
    }

    /// Whether the statement at `next` looks like more of a body.
    fn seems_inside(self, BareBody { head, first }: BareBody, next: usize) -> bool {
        let is_deeper = |token| self.column(token) > self.indentation(head);
        match (self.starts_line(first), self.starts_line(next)) {
            (true, true) => is_deeper(first) && is_deeper(next),
            (true, false) => self.line(first) == self.line(next) && is_deeper(first),
            (false, true) => self.column(first) == self.column(next),
            (false, false) => false,
        }
    }
}

fn width(text: impl Iterator<Item = char>) -> usize {
    text.fold(0, |at, c| if c == '\t' { (at / TAB_WIDTH + 1) * TAB_WIDTH } else { at + 1 })
}

impl Parser<'_> {
    /// Warns if the next statement is laid out as part of a body that has just ended. It may always
    /// stand below the `siblings` that it really follows.
    pub(super) fn check_indentation(&mut self, siblings: [usize; 2]) {
        let (layout, next) = (self.layout(), self.next);
        let Some(body) = self.bare_bodies.iter().find(|&&it| layout.seems_inside(it, next)) else {
            return;
        };
        let is_below = |sibling| layout.column(sibling) == layout.column(next);
        if layout.starts_line(next) && siblings.into_iter().any(is_below) {
            return;
        }
        let Token { kind, text, span } = self.tokens[body.head];
        let closer = if matches!(kind, Kind::If | Kind::Else) { "fi" } else { "od" };
        let message =
            format!("this is indented as if it were in the `{text}`, but it comes after it");
        let advice =
            format!("its body is one statement; for more, use `( )` or end it with `{closer}`");
        self.warnings.push(Diagnostic::warning(self.peek().span, message).with_label(span, advice));
    }
}
