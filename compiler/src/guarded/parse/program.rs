//! The grammar of a whole program, with its heading and its ending.

use super::lookahead::{count_leading, kinds};
use super::{Parsed, Parser};
use crate::guarded::ast::{Action, Arithmetic, Command, Program, Statement, Variable};
use crate::guarded::lexer::{Kind, Token};
use crate::source::{Diagnosed, Diagnostic, Role};

impl<'a> Parser<'a> {
    pub(super) fn program(mut self) -> Diagnosed<Program<'a>> {
        let heading = self.heading();
        let mut body = self.command();
        if let Some(names) = heading {
            let results = self.ending().unwrap_or_default();
            body = self.arena.alloc([Statement::Block(body), Statement::Block(results)]);
            for Token { text, span, .. } in names {
                self.variables.entry(text).or_insert(Variable { is_array: false, first_use: span });
            }
        }
        self.accept(Kind::Period);
        self.reject_rest();
        if !self.errors.is_empty() {
            return (None, self.errors);
        }
        let Self { variables, parts, labels, warnings, .. } = self;
        (Some(Program { body, variables, parts, labels: labels.finish() }), warnings)
    }

    /// `program Name [(x, ..., x)] [;]`, if that is next. Elsewhere `program` is a name like any.
    fn heading(&mut self) -> Option<Vec<Token<'a>>> {
        use Kind::*;
        if !self.peek().text.eq_ignore_ascii_case("program") || kinds(self.rest()) != [Name, Name] {
            return None;
        }
        self.next += 2;
        let has_list = matches!(self.rest(), [Token { kind: OpenParen, .. }, rest @ ..]
            if rest[count_leading(rest, &[Name, Comma])].kind == CloseParen);
        let names = if has_list { self.names() } else { Ok(Vec::new()) };
        if names.is_err() {
            self.skip_to(&[Semicolon]);
        }
        self.accept(Semicolon);
        Some(names.unwrap_or_default())
    }

    /// `[end [(x, ..., x)]]`, which writes the variables that it lists.
    fn ending(&mut self) -> Parsed<Command<'a>> {
        if !self.accept(Kind::End) || self.peek().kind != Kind::OpenParen {
            return Ok(&[]);
        }
        let (first, names, arena) = (self.peek().span, self.names()?, self.arena);
        self.end_part(first, Role::Item);
        Ok(arena.alloc_slice_fill_iter(names.into_iter().map(|name| {
            self.add_part(name.span, Role::Member);
            let value = arena.alloc(Arithmetic::Variable(self.mention(name, false)));
            Statement::Simple(Action::Write(value), self.labels.add(name.span))
        })))
    }

    /// `(x, ..., x)`
    fn names(&mut self) -> Parsed<Vec<Token<'a>>> {
        self.advance();
        if self.accept(Kind::CloseParen) {
            return Ok(Vec::new());
        }
        let names = self.list(|parser| parser.expect(Kind::Name, "a variable"))?;
        self.expect(Kind::CloseParen, "`,` or `)`")?;
        Ok(names)
    }

    /// Reports what follows the program, and the mistakes in that.
    fn reject_rest(&mut self) {
        while self.peek().kind != Kind::EndOfFile {
            let Token { text, span, .. } = self.peek();
            // After an error, a stray closer is likely that of a construct that was skipped.
            if self.errors.is_empty() {
                let message = format!("this `{text}` belongs to nothing before it");
                self.report(Diagnostic::error(span, message));
            }
            self.advance();
            self.accept(Kind::Semicolon);
            if !self.is_at_closer() {
                self.command();
            }
        }
    }
}
