//! Statements.

use super::{Parsed, Parser};
use crate::c::syntax::ast::{Expr, For, Label, Stmt, StmtKind};
use crate::c::syntax::keyword::Keyword;
use crate::c::syntax::token::TokenKind;

/// Where a statement stands.
#[derive(Clone, Copy, PartialEq)]
enum Position {
    /// Directly in a block, where it may also be a declaration, or labels before the closing brace.
    InBlock,
    Substatement,
}

impl<'a> Parser<'a, '_> {
    /// A block's items. The caller opens its scope.
    pub(super) fn compound_statement(&mut self) -> Parsed<&'a [Stmt<'a>]> {
        self.expect(TokenKind::LeftBrace)?;
        self.braced_sequence(|this| this.statement(Position::InBlock))
    }

    fn substatement(&mut self) -> Parsed<Stmt<'a>> {
        self.statement(Position::Substatement)
    }

    fn statement(&mut self, position: Position) -> Parsed<Stmt<'a>> {
        self.nested(|this| {
            let (start, mut labels) = (this.peek().span, Vec::new());
            while let Some(label) = this.label()? {
                labels.push(label);
            }
            let inner_start = this.peek().span;
            let kind = match position == Position::InBlock && this.at(TokenKind::RightBrace) {
                true => StmtKind::Empty,
                false => this.unlabeled_statement(position)?,
            };
            let inner = Stmt { kind, span: this.since(inner_start) };
            if labels.is_empty() {
                return Ok(inner);
            }
            Ok(Stmt {
                kind: StmtKind::Labeled(this.alloc_slice(&labels), this.alloc(inner)),
                span: this.since(start),
            })
        })
    }

    /// Reads a label, if one comes next, and any attributes that belong to no declaration.
    fn label(&mut self) -> Parsed<Option<Label<'a>>> {
        let start = self.position;
        while self.eat_keyword(Keyword::Extension) {}
        self.skip_attributes()?;
        let span = self.peek().span;
        let label = if self.eat_keyword(Keyword::Case) {
            let (first, last) = self.constant_range()?;
            Label::Case(first, last)
        } else if self.eat_keyword(Keyword::Default) {
            Label::Default(span)
        } else if Self::is_identifier(self.peek()) && self.peek_at(1).kind == TokenKind::Colon {
            Label::Named(self.identifier()?)
        } else {
            if self.position > start && self.at_specifiers() {
                self.position = start;
                while self.eat_keyword(Keyword::Extension) {}
            }
            return Ok(None);
        };
        self.expect(TokenKind::Colon).map(|()| Some(label))
    }

    fn unlabeled_statement(&mut self, position: Position) -> Parsed<StmtKind<'a>> {
        use Keyword::*;
        match self.keyword() {
            Some(If) => self.scoped(Self::if_statement),
            Some(Switch) => self.scoped(Self::switch_statement),
            Some(While) => self.scoped(Self::while_statement),
            Some(Do) => self.scoped(Self::do_statement),
            Some(For) => self.scoped(Self::for_statement),
            Some(Goto | Continue | Break | Return) => self.jump_statement(),
            Some(Asm) => self.assembly_statement(),
            Some(StaticAssert) => Ok(StmtKind::StaticAssert(self.static_assertion()?)),
            Some(LocalLabel) => {
                self.advance();
                let names = self.separated(Self::identifier)?;
                self.semicolon().map(|()| StmtKind::LocalLabels(names))
            }
            Some(Else) => self.fail("`else` without an `if`"),
            _ if self.at(TokenKind::LeftBrace) => {
                Ok(StmtKind::Block(self.scoped(Self::compound_statement)?))
            }
            _ if position == Position::Substatement && self.at_specifiers() => {
                self.fail("expected a statement, found a declaration, which needs braces around it")
            }
            _ => self.simple_statement(),
        }
    }

    /// A declaration, an expression or nothing, and a semicolon.
    fn simple_statement(&mut self) -> Parsed<StmtKind<'a>> {
        if self.at_specifiers() {
            return Ok(StmtKind::Declaration(self.declaration()?));
        }
        let expr = self.optional_expression(TokenKind::Semicolon)?;
        self.semicolon().map(|()| expr.map_or(StmtKind::Empty, StmtKind::Expr))
    }

    fn optional_expression(&mut self, end: TokenKind) -> Parsed<Option<&'a Expr<'a>>> {
        (!self.at(end)).then(|| self.in_arena(Self::expression)).transpose()
    }

    fn if_statement(&mut self) -> Parsed<StmtKind<'a>> {
        let mut arms = Vec::new();
        while self.eat_keyword(Keyword::If) {
            arms.push((self.parenthesized(Self::expression)?, self.substatement()?));
            if !self.eat_keyword(Keyword::Else) {
                return Ok(StmtKind::If(self.alloc_slice(&arms), None));
            }
        }
        Ok(StmtKind::If(self.alloc_slice(&arms), Some(self.in_arena(Self::substatement)?)))
    }

    /// `keyword ( expression )`
    fn controlling_expression(&mut self) -> Parsed<&'a Expr<'a>> {
        self.advance();
        self.in_arena(|this| this.parenthesized(Self::expression))
    }

    fn switch_statement(&mut self) -> Parsed<StmtKind<'a>> {
        Ok(StmtKind::Switch(self.controlling_expression()?, self.in_arena(Self::substatement)?))
    }

    fn while_statement(&mut self) -> Parsed<StmtKind<'a>> {
        Ok(StmtKind::While(self.controlling_expression()?, self.in_arena(Self::substatement)?))
    }

    fn do_statement(&mut self) -> Parsed<StmtKind<'a>> {
        self.advance();
        let body = self.in_arena(Self::substatement)?;
        if self.keyword() != Some(Keyword::While) {
            return self.expected("`while`");
        }
        let test = self.controlling_expression()?;
        self.semicolon().map(|()| StmtKind::DoWhile(body, test))
    }

    fn for_statement(&mut self) -> Parsed<StmtKind<'a>> {
        let keyword = self.advance();
        let (init, test, step) = self.parenthesized(|this| {
            let start = this.peek().span;
            let init = Stmt { kind: this.simple_statement()?, span: this.since(start) };
            let test = this.optional_expression(TokenKind::Semicolon)?;
            this.expect(TokenKind::Semicolon)?;
            Ok((init, test, this.optional_expression(TokenKind::RightParen)?))
        })?;
        let (head, body) = (self.since(keyword.span), self.substatement()?);
        Ok(StmtKind::For(self.alloc(For { init, test, step, body, head })))
    }

    fn jump_statement(&mut self) -> Parsed<StmtKind<'a>> {
        let kind = match self.advance().keyword() {
            Some(Keyword::Goto) if self.eat(TokenKind::Star) => {
                StmtKind::ComputedGoto(self.in_arena(Self::expression)?)
            }
            Some(Keyword::Goto) => StmtKind::Goto(self.identifier()?),
            Some(Keyword::Continue) => StmtKind::Continue,
            Some(Keyword::Break) => StmtKind::Break,
            _ => StmtKind::Return(self.optional_expression(TokenKind::Semicolon)?),
        };
        self.semicolon().map(|()| kind)
    }
}
