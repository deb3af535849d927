//! Expressions, from the comma operator down to the postfix ones.

use super::{Parsed, Parser};
use crate::c::syntax::ast::{Expr, ExprKind, TypeName, TypeOrExpr, UnaryOp};
use crate::c::syntax::keyword::Keyword;
use crate::c::syntax::operator;
use crate::c::syntax::token::TokenKind;
use crate::source::Span;

fn prefix_operator(kind: TokenKind) -> Option<UnaryOp> {
    Some(match kind {
        TokenKind::Plus => UnaryOp::Plus,
        TokenKind::Minus => UnaryOp::Minus,
        TokenKind::Tilde => UnaryOp::Complement,
        TokenKind::Bang => UnaryOp::Not,
        TokenKind::Star => UnaryOp::Deref,
        TokenKind::Ampersand => UnaryOp::AddressOf,
        TokenKind::PlusPlus => UnaryOp::PreIncrement,
        TokenKind::MinusMinus => UnaryOp::PreDecrement,
        _ => return None,
    })
}

impl<'a> Parser<'a, '_> {
    /// Parses a node and moves it to the arena.
    pub(super) fn kept<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<&'a T> {
        parse(self).map(|node| self.keep(node))
    }

    pub(super) fn node(&self, kind: ExprKind<'a>, start: Span) -> Expr<'a> {
        Expr { kind, span: self.since(start) }
    }

    pub(super) fn expression(&mut self) -> Parsed<Expr<'a>> {
        let mut left = self.assignment()?;
        while self.eat(TokenKind::Comma) {
            let right = self.kept(Self::assignment)?;
            left = self.node(ExprKind::Comma(self.keep(left), right), left.span);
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
        let value = self.nested(|this| this.kept(Self::assignment))?;
        Ok(self.node(ExprKind::Assign(op, self.keep(target), value), target.span))
    }

    pub(super) fn conditional(&mut self) -> Parsed<Expr<'a>> {
        let test = self.binary(1)?;
        if !self.eat(TokenKind::Question) {
            return Ok(test);
        }
        self.nested(|this| {
            let then =
                (!this.at(TokenKind::Colon)).then(|| this.kept(Self::expression)).transpose()?;
            this.expect(TokenKind::Colon)?;
            let otherwise = this.kept(Self::conditional)?;
            Ok(this.node(ExprKind::Conditional(this.keep(test), then, otherwise), test.span))
        })
    }

    /// A constant, or GNU's `first ... last`.
    pub(super) fn constant_range(&mut self) -> Parsed<(&'a Expr<'a>, Option<&'a Expr<'a>>)> {
        let first = self.kept(Self::conditional)?;
        Ok((
            first,
            self.eat(TokenKind::Ellipsis).then(|| self.kept(Self::conditional)).transpose()?,
        ))
    }

    /// All the levels of binary operators, by precedence climbing.
    fn binary(&mut self, least_precedence: u8) -> Parsed<Expr<'a>> {
        let mut left = self.cast()?;
        while let Some((op, precedence)) =
            operator::binary(self.peek().kind).filter(|it| it.1 >= least_precedence)
        {
            self.advance();
            let right = self.kept(|this| this.binary(precedence + 1))?;
            left = self.node(ExprKind::Binary(op, self.keep(left), right), left.span);
        }
        Ok(left)
    }

    fn cast(&mut self) -> Parsed<Expr<'a>> {
        self.nested(|this| {
            let start = this.peek().span;
            match this.parenthesized_type()? {
                Some(name) if this.at(TokenKind::LeftBrace) => this.compound_literal(name, start),
                Some(name) => {
                    let operand = this.kept(Self::cast)?;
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
        let initializer = self.kept(Self::initializer)?;
        self.postfix(self.node(ExprKind::CompoundLiteral(name, initializer), start))
    }

    fn unary(&mut self) -> Parsed<Expr<'a>> {
        let start = self.peek().span;
        let kind = if let Some(op) = prefix_operator(self.peek().kind) {
            self.advance();
            ExprKind::Unary(op, self.kept(Self::cast)?)
        } else if self.eat(TokenKind::AndAnd) {
            ExprKind::LabelAddress(self.kept(Self::identifier)?)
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
        Ok(TypeOrExpr::Expr(self.keep(operand)))
    }

    fn postfix(&mut self, mut operand: Expr<'a>) -> Parsed<Expr<'a>> {
        use TokenKind::*;
        while matches!(
            self.peek().kind,
            LeftBracket | LeftParen | Dot | Arrow | PlusPlus | MinusMinus
        ) {
            let inner = self.keep(operand);
            let kind = match self.advance().kind {
                LeftBracket => {
                    let index = self.kept(Self::expression)?;
                    self.expect(RightBracket).map(|()| ExprKind::Index(inner, index))?
                }
                LeftParen => ExprKind::Call(inner, self.arguments()?),
                Dot => ExprKind::Member(inner, self.kept(Self::identifier)?),
                Arrow => ExprKind::Arrow(inner, self.kept(Self::identifier)?),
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
