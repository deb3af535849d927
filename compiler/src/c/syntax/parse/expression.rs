//! Expressions, from the comma operator down to the postfix ones.

use super::{Parsed, Parser};
use crate::c::syntax::ast::{Expr, ExprKind, TypeName, TypeOrExpr, UnaryOp};
use crate::c::syntax::keyword::Keyword;
use crate::c::syntax::operator;
use crate::c::syntax::token::TokenKind;
use crate::source::Span;

impl<'a> Parser<'a, '_> {
    /// Parses a node and moves it to the arena.
    pub(super) fn in_arena<T>(
        &mut self,
        parse: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<&'a T> {
        parse(self).map(|node| self.alloc(node))
    }

    pub(super) fn node(&self, kind: ExprKind<'a>, start: Span) -> Expr<'a> {
        Expr { kind, span: self.since(start) }
    }

    pub(super) fn expression(&mut self) -> Parsed<Expr<'a>> {
        let mut left = self.assignment()?;
        while self.eat(TokenKind::Comma) {
            let right = self.in_arena(Self::assignment)?;
            left = self.node(ExprKind::Comma(self.alloc(left), right), left.span);
        }
        Ok(left)
    }

    /// The target is parsed as any conditional expression; the checker demands an lvalue.
    pub(super) fn assignment(&mut self) -> Parsed<Expr<'a>> {
        let target = self.conditional()?;
        let op = operator::compound(self.peek().kind);
        if op.is_none() && !self.at(TokenKind::Equal) {
            return Ok(target);
        }
        self.advance();
        let value = self.nested(|this| this.in_arena(Self::assignment))?;
        Ok(self.node(ExprKind::Assign(op, self.alloc(target), value), target.span))
    }

    pub(super) fn conditional(&mut self) -> Parsed<Expr<'a>> {
        let test = self.binary(1)?;
        if !self.eat(TokenKind::Question) {
            return Ok(test);
        }
        self.nested(|this| {
            let then = (!this.at(TokenKind::Colon))
                .then(|| this.in_arena(Self::expression))
                .transpose()?;
            this.expect(TokenKind::Colon)?;
            let otherwise = this.in_arena(Self::conditional)?;
            Ok(this.node(ExprKind::Conditional(this.alloc(test), then, otherwise), test.span))
        })
    }

    /// A constant, or GNU's `first ... last`.
    pub(super) fn constant_range(&mut self) -> Parsed<(&'a Expr<'a>, Option<&'a Expr<'a>>)> {
        let first = self.in_arena(Self::conditional)?;
        Ok((
            first,
            self.eat(TokenKind::Ellipsis).then(|| self.in_arena(Self::conditional)).transpose()?,
        ))
    }

    /// All the levels of binary operators, by precedence climbing.
    fn binary(&mut self, least_precedence: u8) -> Parsed<Expr<'a>> {
        let mut left = self.cast()?;
        while let Some((op, precedence)) =
            operator::binary(self.peek().kind).filter(|it| it.1 >= least_precedence)
        {
            self.advance();
            let right = self.in_arena(|this| this.binary(precedence + 1))?;
            left = self.node(ExprKind::Binary(op, self.alloc(left), right), left.span);
        }
        Ok(left)
    }

    fn cast(&mut self) -> Parsed<Expr<'a>> {
        self.nested(|this| {
            let start = this.peek().span;
            match this.parenthesized_type()? {
                Some(name) if this.at(TokenKind::LeftBrace) => this.compound_literal(name, start),
                Some(name) => {
                    let operand = this.in_arena(Self::cast)?;
                    Ok(this.node(ExprKind::Cast(name, operand), start))
                }
                None => this.unary(),
            }
        })
    }

    fn parenthesized_type(&mut self) -> Parsed<Option<&'a TypeName<'a>>> {
        let is_next = self.at(TokenKind::LeftParen) && self.starts_type_name(self.peek_at(1));
        is_next.then(|| self.parenthesized(Self::type_name)).transpose()
    }

    fn compound_literal(&mut self, name: &'a TypeName<'a>, start: Span) -> Parsed<Expr<'a>> {
        let initializer = self.in_arena(Self::initializer)?;
        self.postfix(self.node(ExprKind::CompoundLiteral(name, initializer), start))
    }

    fn unary(&mut self) -> Parsed<Expr<'a>> {
        let start = self.peek().span;
        let prefix = match self.peek().keyword() {
            Some(Keyword::Real) => Some(UnaryOp::Real),
            Some(Keyword::Imag) => Some(UnaryOp::Imag),
            _ => operator::prefix(self.peek().kind),
        };
        let kind = if let Some(op) = prefix {
            self.advance();
            ExprKind::Unary(op, self.in_arena(Self::cast)?)
        } else if self.eat(TokenKind::AndAnd) {
            ExprKind::LabelAddress(self.in_arena(Self::identifier)?)
        } else if self.eat_keyword(Keyword::Sizeof) {
            ExprKind::SizeOf(self.measured_operand()?)
        } else if self.eat_keyword(Keyword::Alignof) {
            ExprKind::AlignOf(self.measured_operand()?)
        } else if self.eat_keyword(Keyword::Extension) {
            return self.cast();
        } else {
            let primary = self.primary()?;
            return self.postfix(primary);
        };
        Ok(self.node(kind, start))
    }

    /// The operand of `sizeof` or `_Alignof`.
    fn measured_operand(&mut self) -> Parsed<TypeOrExpr<'a>> {
        let start = self.peek().span;
        let operand = match self.parenthesized_type()? {
            Some(name) if self.at(TokenKind::LeftBrace) => self.compound_literal(name, start)?,
            Some(name) => return Ok(TypeOrExpr::Type(name)),
            None => self.nested(Self::unary)?,
        };
        Ok(TypeOrExpr::Expr(self.alloc(operand)))
    }

    fn postfix(&mut self, mut operand: Expr<'a>) -> Parsed<Expr<'a>> {
        use TokenKind::*;
        while matches!(
            self.peek().kind,
            LeftBracket | LeftParen | Dot | Arrow | PlusPlus | MinusMinus
        ) {
            let inner = self.alloc(operand);
            let kind = match self.advance().kind {
                LeftBracket => {
                    let index = self.in_arena(Self::expression)?;
                    self.expect(RightBracket).map(|()| ExprKind::Index(inner, index))?
                }
                LeftParen => ExprKind::Call(inner, self.arguments()?),
                Dot => ExprKind::Member(inner, self.in_arena(Self::identifier)?),
                Arrow => ExprKind::Arrow(inner, self.in_arena(Self::identifier)?),
                PlusPlus => ExprKind::Unary(UnaryOp::PostIncrement, inner),
                _ => ExprKind::Unary(UnaryOp::PostDecrement, inner),
            };
            operand = self.node(kind, operand.span);
        }
        Ok(operand)
    }

    /// The arguments after an opening parenthesis, and the closing one.
    pub(super) fn arguments(&mut self) -> Parsed<&'a [Expr<'a>]> {
        let args =
            if self.at(TokenKind::RightParen) { &[] } else { self.separated(Self::assignment)? };
        self.expect(TokenKind::RightParen).map(|()| args)
    }
}
