//! Inline assembly, which is refused unless it has no instructions.
//!
//! Portable code uses an empty template as a barrier to optimization wherever it sees gcc, as in
//! `asm volatile("" : "+r"(x))`. No optimization here can be observed, so all that is left of such
//! a statement is the evaluation of its operands.

use super::{Parsed, Parser};
use crate::c::syntax::ast::{Expr, ExprKind, StmtKind};
use crate::c::syntax::keyword::Keyword;
use crate::c::syntax::token::TokenKind;

impl<'a> Parser<'a, '_> {
    /// Reports the assembly whose keyword is the token at `start`.
    pub(super) fn refuse_assembly<T>(&mut self, start: usize) -> Parsed<T> {
        self.position = start;
        self.fail("inline assembly is not supported")
    }

    /// `asm qualifiers ( template : outputs : inputs : clobbers ) ;`
    pub(super) fn assembly_statement(&mut self) -> Parsed<StmtKind<'a>> {
        let start = self.position;
        self.advance();
        while self.eat_keyword(Keyword::Volatile) || self.eat_keyword(Keyword::Inline) {}
        let has_template = self.eat(TokenKind::LeftParen) && self.at(TokenKind::String);
        if !has_template || !self.string_literal()?.bytes.trim_ascii().is_empty() {
            return self.refuse_assembly(start);
        }
        let outputs = self.assembly_section(Self::assembly_operand)?;
        // Only `+` keeps an operand's value. Any other output gets whatever a register holds.
        if outputs.iter().any(|(constraint, _)| !constraint.starts_with(b"+")) {
            return self.refuse_assembly(start);
        }
        let inputs = self.assembly_section(Self::assembly_operand)?;
        self.assembly_section(Self::string_literal)?;
        self.expect(TokenKind::RightParen)?;
        self.semicolon()?;
        let operands = outputs.iter().chain(inputs).map(|operand| operand.1);
        let all = operands.reduce(|first, second| {
            self.alloc(Expr {
                kind: ExprKind::Comma(first, second),
                span: first.span.to(second.span),
            })
        });
        Ok(all.map_or(StmtKind::Empty, StmtKind::Expr))
    }

    /// A colon and a list that may be empty, unless the section is left out.
    fn assembly_section<T: Copy>(&mut self, item: fn(&mut Self) -> Parsed<T>) -> Parsed<&'a [T]> {
        let has_items = self.eat(TokenKind::Colon)
            && !self.at(TokenKind::Colon)
            && !self.at(TokenKind::RightParen);
        if has_items { self.separated(item) } else { Ok(&[]) }
    }

    /// `[name] "constraint" ( expression )`, where the name is optional.
    fn assembly_operand(&mut self) -> Parsed<(&'a [u8], &'a Expr<'a>)> {
        if self.eat(TokenKind::LeftBracket) {
            self.identifier()?;
            self.expect(TokenKind::RightBracket)?;
        }
        let constraint = self.string_literal()?.bytes;
        Ok((constraint, self.in_arena(|this| this.parenthesized(Self::expression))?))
    }
}
