//! Attributes, as GNU C and C23 write them.

use super::{Parsed, Parser};
use crate::c::syntax::ast::Attribute;
use crate::c::syntax::keyword::Keyword;
use crate::c::syntax::token::TokenKind;

/// The attributes whose arguments matter, and are expressions. Those of others can be any tokens.
const TAKE_EXPRESSIONS: &[&str] =
    &["alias", "aligned", "cleanup", "constructor", "destructor", "format", "mode", "section"];

impl<'a> Parser<'a, '_> {
    pub(super) fn at_attribute(&self) -> bool {
        self.keyword() == Some(Keyword::Attribute)
            || self.at(TokenKind::LeftBracket) && self.peek_at(1).kind == TokenKind::LeftBracket
    }

    /// Appends all the attributes that come next.
    pub(super) fn attributes(&mut self, found: &mut Vec<Attribute<'a>>) -> Parsed<()> {
        while self.at_attribute() {
            let (open, close) = match self.eat_keyword(Keyword::Attribute) {
                true => (TokenKind::LeftParen, TokenKind::RightParen),
                false => (TokenKind::LeftBracket, TokenKind::RightBracket),
            };
            self.expect(open)?;
            self.expect(open)?;
            while !self.eat(close) {
                if !self.eat(TokenKind::Comma) {
                    found.push(self.attribute()?);
                }
            }
            self.expect(close)?;
        }
        Ok(())
    }

    /// Reads attributes in a place where none has any meaning.
    pub(super) fn skip_attributes(&mut self) -> Parsed<()> {
        self.attributes(&mut Vec::new())
    }

    fn attribute(&mut self) -> Parsed<Attribute<'a>> {
        if self.peek_at(1).kind == TokenKind::Colon && self.peek_at(2).kind == TokenKind::Colon {
            self.position += 3;
        }
        if !self.at(TokenKind::Identifier) {
            return self.expected("the name of an attribute");
        }
        let token = self.advance();
        let name = token.text().trim_matches('_');
        let mut args = &[][..];
        if TAKE_EXPRESSIONS.contains(&name) && self.eat(TokenKind::LeftParen) {
            args = self.arguments()?;
        } else if self.at(TokenKind::LeftParen) {
            self.skip_parenthesized()?;
        }
        Ok(Attribute { name, args, span: token.span })
    }

    pub(super) fn skip_parenthesized(&mut self) -> Parsed<()> {
        self.expect(TokenKind::LeftParen)?;
        let mut depth = 1;
        while depth > 0 {
            match self.advance().kind {
                TokenKind::LeftParen => depth += 1,
                TokenKind::RightParen => depth -= 1,
                TokenKind::End => return self.expected("`)`"),
                _ => {}
            }
        }
        Ok(())
    }
}
