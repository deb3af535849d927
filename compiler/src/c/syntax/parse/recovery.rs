//! Going on after a syntax error, so that one run reports many.

use super::{Parsed, Parser};
use crate::c::syntax::keyword::Keyword;
use crate::c::syntax::token::TokenKind;

impl Parser<'_, '_> {
    /// Parses a statement, member or declaration, or else skips it.
    pub(super) fn recovering<T>(
        &mut self,
        parse: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Option<T> {
        let start = self.position;
        let result = parse(self).ok();
        if result.is_none() && !self.is_stopped {
            self.skip_construct(start);
            let skipped = self.input.tokens[start..self.position]
                .iter()
                .filter(|it| Self::is_identifier(**it));
            self.skipped_names.extend(skipped.map(|token| token.spelling));
        }
        result
    }

    /// Skips past the `;` or block that ends the construct begun at `start`. It is read again from
    /// there, to count the brackets that were open at the error.
    fn skip_construct(&mut self, start: usize) {
        let failure = std::mem::replace(&mut self.position, start);
        let (mut braces, mut parens, mut is_in_for) = (0u32, 0u32, false);
        while !self.at(TokenKind::End) {
            if self.at(TokenKind::RightBrace)
                && braces == 0
                && self.position > start
                && self.position >= failure
            {
                break;
            }
            let token = self.advance();
            // The semicolons in the head of a `for` end nothing.
            is_in_for = token.keyword() == Some(Keyword::For)
                || is_in_for && (parens > 0 || token.kind == TokenKind::LeftParen);
            match token.kind {
                TokenKind::LeftBrace => (braces, is_in_for) = (braces + 1, false),
                TokenKind::RightBrace => braces = braces.saturating_sub(1),
                TokenKind::LeftParen => parens += 1,
                TokenKind::RightParen => parens = parens.saturating_sub(1),
                _ => {}
            }
            let is_end = token.kind == TokenKind::Semicolon && !is_in_for
                || token.kind == TokenKind::RightBrace
                    && (self.peek().starts_line || self.at(TokenKind::RightBrace));
            if is_end
                && braces == 0
                && self.position > failure
                && self.keyword() != Some(Keyword::Else)
            {
                break;
            }
        }
        if self.at(TokenKind::End) {
            self.last_error = Some(self.position);
        }
    }
}
