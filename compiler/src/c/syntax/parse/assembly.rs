//! Inline assembly, which is refused unless it has no instructions.
//!
//! Portable code uses an empty template as a barrier to optimization wherever it sees gcc, as in
//! `asm volatile("" : "+r"(x))`. No optimization here can be observed, so all that is left of such
//! a statement is its operands.

use super::{Parsed, Parser};
use crate::c::syntax::ast::{AssemblyOperand, Expr, ExprKind, StmtKind};
use crate::c::syntax::keyword::Keyword;
use crate::c::syntax::token::TokenKind;

/// The directives that only annotate or pad machine code.
const IDLE_DIRECTIVES: &[&str] = &[".ident", ".file", ".align", ".balign", ".p2align"];

#[derive(Clone, Copy)]
struct Written<'a> {
    name: Option<&'a str>,
    constraint: &'a [u8],
    expr: &'a Expr<'a>,
}

impl Written<'_> {
    /// Whether an output stays as it is when nothing writes it. A register holds just anything.
    fn keeps_its_value(&self) -> bool {
        self.constraint.iter().any(|letter| b"+moVgX".contains(letter))
    }

    /// The index of the output whose place an input shares, as `"0"` or `"[name]"` asks.
    fn tie(&self, outputs: &[Self]) -> Option<usize> {
        let constraint = str::from_utf8(self.constraint).ok()?.trim_start_matches('%');
        match constraint.strip_prefix('[').and_then(|it| it.strip_suffix(']')) {
            Some(name) => outputs.iter().position(|output| output.name == Some(name)),
            None => constraint.parse().ok().filter(|&index| index < outputs.len()),
        }
    }
}

/// Whether a template has only comments and idle directives.
fn does_nothing(mut template: &str) -> bool {
    loop {
        template = template.trim_start_matches(|c: char| c.is_whitespace() || c == ';');
        let word = template.split(|c: char| c.is_whitespace() || c == '"').next();
        template = match template.strip_prefix("/*") {
            _ if template.is_empty() => return true,
            Some(comment) => comment.split_once("*/").map_or("", |it| it.1),
            None if template.starts_with('#') => template.split_once('\n').map_or("", |it| it.1),
            None if word.is_some_and(|it| IDLE_DIRECTIVES.contains(&it)) => {
                after_directive(template)
            }
            None => return false,
        };
    }
}

fn after_directive(text: &str) -> &str {
    let (mut is_quoted, mut is_escaped) = (false, false);
    let end = text.find(|c| {
        is_quoted ^= c == '"' && !is_escaped;
        is_escaped = c == '\\' && !is_escaped;
        c == '\n' || c == ';' && !is_quoted
    });
    &text[end.unwrap_or(text.len())..]
}

impl<'a> Parser<'a, '_> {
    /// Reports the assembly whose keyword is the token at `start`.
    fn refuse_assembly<T>(&mut self, start: usize) -> Parsed<T> {
        self.position = start;
        self.fail("inline assembly is not supported")
    }

    /// `asm qualifiers ( template`
    fn assembly_template(&mut self) -> Parsed<()> {
        let start = self.position;
        self.advance();
        let qualifiers = [Keyword::Volatile, Keyword::Inline, Keyword::Goto];
        while qualifiers.into_iter().any(|qualifier| self.eat_keyword(qualifier)) {}
        let has_template = self.eat(TokenKind::LeftParen) && self.at(TokenKind::String);
        if has_template && str::from_utf8(self.string_literal()?.bytes).is_ok_and(does_nothing) {
            return Ok(());
        }
        self.refuse_assembly(start)
    }

    /// `asm ( template ) ;` at file scope.
    pub(super) fn assembly_definition(&mut self) -> Parsed<()> {
        self.assembly_template()?;
        self.expect(TokenKind::RightParen)?;
        self.semicolon()
    }

    /// `asm qualifiers ( template : outputs : inputs : clobbers : labels ) ;`
    pub(super) fn assembly_statement(&mut self) -> Parsed<StmtKind<'a>> {
        let (start, keyword) = (self.position, self.peek().span);
        self.assembly_template()?;
        let outputs = self.assembly_section(Self::assembly_operand)?;
        let inputs = self.assembly_section(Self::assembly_operand)?;
        self.assembly_section(Self::string_literal)?;
        self.assembly_section(Self::identifier)?;
        let untied = |it: &Written<'a>| AssemblyOperand { expr: it.expr, input: None };
        let mut operands: Vec<_> = outputs.iter().map(untied).collect();
        for input in inputs {
            self.arena.budget.spend(outputs.len());
            match input.tie(outputs) {
                Some(index) => operands[index].input = Some(input.expr),
                None => operands.push(untied(input)),
            }
        }
        if !outputs.iter().zip(&operands).all(|it| it.0.keeps_its_value() || it.1.input.is_some()) {
            return self.refuse_assembly(start);
        }
        self.expect(TokenKind::RightParen)?;
        let all = self.node(ExprKind::Assembly(self.alloc_slice(&operands)), keyword);
        self.semicolon()?;
        Ok(if operands.is_empty() { StmtKind::Empty } else { StmtKind::Expr(self.alloc(all)) })
    }

    /// A colon and a list that may be empty, unless the section is left out.
    fn assembly_section<T: Copy>(&mut self, item: fn(&mut Self) -> Parsed<T>) -> Parsed<&'a [T]> {
        let has_items = self.eat(TokenKind::Colon)
            && !self.at(TokenKind::Colon)
            && !self.at(TokenKind::RightParen);
        if has_items { self.separated(item) } else { Ok(&[]) }
    }

    /// `[name] "constraint" ( expression )`, where the name is optional.
    fn assembly_operand(&mut self) -> Parsed<Written<'a>> {
        let mut name = None;
        if self.eat(TokenKind::LeftBracket) {
            name = Some(self.identifier()?.name.text());
            self.expect(TokenKind::RightBracket)?;
        }
        let constraint = self.string_literal()?.bytes;
        let expr = self.in_arena(|this| this.parenthesized(Self::expression))?;
        Ok(Written { name, constraint, expr })
    }
}
