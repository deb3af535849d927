//! Primary expressions: names, literals, parentheses, and the operators that take types.

use super::{Parsed, Parser};
use crate::c::syntax::ast::{Designator, Encoding, Expr, ExprKind, StringLiteral, TypeOrExpr};
use crate::c::syntax::keyword::Keyword;
use crate::c::syntax::number::{self, Number};
use crate::c::syntax::quoted;
use crate::c::syntax::token::TokenKind;

impl<'a> Parser<'a, '_> {
    pub(super) fn primary(&mut self) -> Parsed<Expr<'a>> {
        let token = self.peek();
        let kind = match token.kind {
            TokenKind::Identifier => match self.keyword() {
                Some(Keyword::Generic) => self.operator(Self::generic_selection)?,
                Some(Keyword::VaArg) => self.operator(Self::va_arg)?,
                Some(Keyword::Offsetof) => self.operator(Self::offset_of)?,
                Some(Keyword::TypesCompatible) => self.operator(Self::types_compatible)?,
                _ if Self::is_identifier(token) => ExprKind::Name(self.advance().spelling),
                _ => return self.expected("an expression"),
            },
            TokenKind::Number => self.number(),
            TokenKind::Char => {
                let (value, encoding) =
                    quoted::character(self.advance(), self.input.plain_char, self.diagnostics);
                ExprKind::Char(value, encoding)
            }
            TokenKind::String => ExprKind::String(self.string_literal()?),
            TokenKind::LeftParen if self.peek_at(1).kind == TokenKind::LeftBrace => {
                ExprKind::Statements(
                    self.parenthesized(|this| this.scoped(Self::compound_statement))?,
                )
            }
            TokenKind::LeftParen => self.parenthesized(Self::expression)?.kind,
            _ => return self.expected("an expression"),
        };
        Ok(self.node(kind, token.span))
    }

    fn number(&mut self) -> ExprKind<'a> {
        let token = self.advance();
        match number::read(token.text()) {
            Ok(Number::Integer(literal)) => ExprKind::Integer(literal),
            Ok(Number::Float(value, ty)) => ExprKind::Float(value, ty),
            Ok(Number::Imaginary(value, ty)) => ExprKind::Imaginary(value, ty),
            Err(message) => {
                self.error(token.span, message);
                ExprKind::Error
            }
        }
    }

    /// One or more adjacent string literals. A prefix on any of them applies to all.
    pub(super) fn string_literal(&mut self) -> Parsed<StringLiteral<'a>> {
        let start = self.position;
        while self.eat(TokenKind::String) {}
        let pieces = &self.input.tokens[start..self.position];
        let Some(first) = pieces.first() else { return self.expected("a string") };
        let mut prefixes =
            pieces.iter().map(|it| quoted::split(it.text()).0).filter(|&it| it != Encoding::Plain);
        let encoding = prefixes.next().unwrap_or(Encoding::Plain);
        if prefixes.any(|other| other != encoding) {
            self.error(first.span, "strings with different prefixes cannot be joined");
        }
        let mut bytes = Vec::new();
        for &piece in pieces {
            quoted::decode(piece, encoding, &mut bytes, self.diagnostics);
        }
        Ok(StringLiteral { bytes: self.alloc_slice(&bytes), encoding })
    }

    /// A keyword, and its operands in parentheses.
    fn operator(
        &mut self,
        operands: fn(&mut Self) -> Parsed<ExprKind<'a>>,
    ) -> Parsed<ExprKind<'a>> {
        self.advance();
        self.parenthesized(operands)
    }

    fn generic_selection(&mut self) -> Parsed<ExprKind<'a>> {
        let control = match self.starts_type_name(self.peek()) {
            true => TypeOrExpr::Type(self.type_name()?),
            false => TypeOrExpr::Expr(self.in_arena(Self::assignment)?),
        };
        self.expect(TokenKind::Comma)?;
        let associations = self.separated(|this| {
            let name =
                (!this.eat_keyword(Keyword::Default)).then(|| this.type_name()).transpose()?;
            this.expect(TokenKind::Colon)?;
            Ok((name, this.assignment()?))
        })?;
        Ok(ExprKind::Generic(self.alloc(control), associations))
    }

    fn va_arg(&mut self) -> Parsed<ExprKind<'a>> {
        let list = self.in_arena(Self::assignment)?;
        self.expect(TokenKind::Comma)?;
        Ok(ExprKind::VaArg(list, self.type_name()?))
    }

    fn offset_of(&mut self) -> Parsed<ExprKind<'a>> {
        let name = self.type_name()?;
        self.expect(TokenKind::Comma)?;
        let mut path = vec![Designator::Member(self.identifier()?)];
        self.designators(&mut path)?;
        Ok(ExprKind::OffsetOf(name, self.alloc_slice(&path)))
    }

    fn types_compatible(&mut self) -> Parsed<ExprKind<'a>> {
        let first = self.type_name()?;
        self.expect(TokenKind::Comma)?;
        Ok(ExprKind::TypesCompatible(first, self.type_name()?))
    }
}
