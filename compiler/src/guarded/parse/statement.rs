//! The grammar of commands and statements.

use bumpalo::collections::Vec as ArenaVec;

use super::{Parsed, Parser};
use crate::guarded::ast::{Action, Command, Condition, For, Guarded, Program, Statement, Truth};
use crate::guarded::lexer::{Kind, Token};
use crate::source::{Diagnostic, Role, Span};

/// The tokens that end a command.
const CLOSERS: &[Kind] = &[
    Kind::CloseBrace,
    Kind::CloseParen,
    Kind::End,
    Kind::Fi,
    Kind::Od,
    Kind::Bar,
    Kind::EndOfFile,
];

/// Where parsing goes on after a faulty statement. A `)` more likely belongs to the fault.
const AFTER_STATEMENT: &[Kind] = &[
    Kind::Semicolon,
    Kind::Else,
    Kind::OpenBrace,
    Kind::CloseBrace,
    Kind::End,
    Kind::Fi,
    Kind::Od,
    Kind::Bar,
];

const AFTER_TEST: &[Kind] = &[Kind::Then, Kind::Do, Kind::Arrow, Kind::OpenBrace, Kind::Semicolon];

impl<'a> Parser<'a> {
    pub(super) fn program(mut self) -> Result<Program<'a>, Vec<Diagnostic>> {
        let body = self.command();
        while self.peek().kind != Kind::EndOfFile {
            let Token { text, span, .. } = self.peek();
            // After an error, a stray closer is likely that of a construct that was skipped.
            if self.errors.is_empty() {
                self.report(Diagnostic::error(
                    span,
                    format!("this `{text}` belongs to nothing before it"),
                ));
            }
            self.advance();
            self.accept(Kind::Semicolon);
            if !self.is_at_closer() {
                self.command();
            }
        }
        if self.errors.is_empty() {
            Ok(Program { body, variables: self.variables, parts: self.parts })
        } else {
            Err(self.errors)
        }
    }

    fn is_at_closer(&self) -> bool {
        CLOSERS.contains(&self.peek().kind)
    }

    /// `S ; ... ; S [;]`
    fn command(&mut self) -> Command<'a> {
        let (mut statements, start) = (ArenaVec::new_in(self.arena), self.peek().span);
        loop {
            let first = self.peek().span;
            statements.push(self.statement());
            let is_separated =
                self.accept(Kind::Semicolon) || self.previous().kind == Kind::CloseBrace;
            self.end_part(first, Role::Item);
            if self.is_at_closer() {
                self.end_part(start, Role::Required("skip"));
                return statements.into_bump_slice();
            }
            if !is_separated {
                self.expected("`;`");
            }
        }
    }

    fn statement(&mut self) -> Statement<'a> {
        let first = self.peek().span;
        self.nested(Self::statement_or_error).unwrap_or_else(|_| {
            if self.peek().span == first && !self.is_at_closer() {
                self.advance();
            }
            self.skip_to(AFTER_STATEMENT);
            Statement::Block(&[])
        })
    }

    /// A statement as the body of another.
    fn body(&mut self) -> Command<'a> {
        let first = self.peek().span;
        match self.statement() {
            Statement::Block(command) => command,
            single => {
                // A closing brace may stand for the `;` before the next statement.
                let is_braced = self.previous().kind == Kind::CloseBrace;
                self.end_part(first, Role::Required(if is_braced { "{ skip }" } else { "skip" }));
                std::slice::from_ref(self.arena.alloc(single))
            }
        }
    }

    fn statement_or_error(&mut self) -> Parsed<Statement<'a>> {
        let first = self.peek();
        match first.kind {
            Kind::If => self.conditional(),
            Kind::While => {
                let (test, span) = self.test_after_token();
                self.keyword(Kind::Do, "`do`");
                Ok(Statement::While(Guarded { test, span, body: self.body() }))
            }
            Kind::For => self.for_loop(),
            Kind::Do => {
                let test = self.test_after_token();
                self.guarded_commands(test, Kind::Od, "`[]` or `od`").map(Statement::Repetition)
            }
            Kind::OpenBrace => self.block(Kind::CloseBrace, "`}`"),
            Kind::OpenParen => self.block(Kind::CloseParen, "`)`"),
            Kind::Begin => self.block(Kind::End, "`end`"),
            _ => Ok(Statement::Simple(self.action()?, self.span_from(first.span))),
        }
    }

    /// Takes a token that ends a head, or reports it missing and goes on as if it were there.
    fn keyword(&mut self, kind: Kind, what: &str) {
        if self.expect(kind, what).is_err() {
            self.skip_to(AFTER_TEST);
            let _ = [Kind::Then, Kind::Do, Kind::Arrow].into_iter().any(|kind| self.accept(kind));
        }
    }

    fn block(&mut self, closer: Kind, what: &str) -> Parsed<Statement<'a>> {
        self.advance();
        let command = self.command();
        self.expect(closer, what)?;
        Ok(Statement::Block(command))
    }

    /// `if b then S [else S]` or `if GC fi`
    fn conditional(&mut self) -> Parsed<Statement<'a>> {
        let (test, span) = self.test_after_token();
        if self.peek().kind == Kind::Arrow {
            let arms = self.guarded_commands((test, span), Kind::Fi, "`[]` or `fi`")?;
            return Ok(Statement::Alternatives(arms));
        }
        self.keyword(Kind::Then, "`then` or `->`");
        let then = Guarded { test, span, body: self.body() };
        Ok(Statement::If(then, if self.accept(Kind::Else) { self.body() } else { &[] }))
    }

    /// `-> C [] b -> C ...` and the closer, after the first test.
    fn guarded_commands(
        &mut self,
        (mut test, mut span): (Truth<'a>, Span),
        closer: Kind,
        what: &str,
    ) -> Parsed<&'a [Guarded<'a>]> {
        let mut arms = ArenaVec::new_in(self.arena);
        loop {
            self.keyword(Kind::Arrow, "`->`");
            arms.push(Guarded { test, span, body: self.command() });
            if closer == Kind::Od {
                self.end_part(span, Role::Member);
            }
            if self.peek().kind != Kind::Bar {
                self.expect(closer, what)?;
                return Ok(arms.into_bump_slice());
            }
            (test, span) = self.test_after_token();
        }
    }

    /// Passes over the token that introduces a test, and parses the test.
    fn test_after_token(&mut self) -> (Truth<'a>, Span) {
        self.advance();
        let first = self.peek().span;
        let test = self.truth().unwrap_or_else(|_| {
            self.skip_to(AFTER_TEST);
            &Condition::Literal(false)
        });
        (test, self.span_from(first))
    }

    /// `for x := a to a do S`
    fn for_loop(&mut self) -> Parsed<Statement<'a>> {
        self.advance();
        let name = self.expect(Kind::Name, "a variable")?;
        let counter = self.mention(name, false);
        self.expect(Kind::Assign, "`:=`")?;
        let (first, start_span) = (self.number()?, self.span_from(name.span));
        let to = self.expect(Kind::To, "`to`")?.span;
        let (last, test_span) = (self.number()?, self.span_from(to));
        let step_span = self.peek().span;
        self.keyword(Kind::Do, "`do`");
        let body = self.body();
        let whole = For { counter, first, last, body, start_span, test_span, step_span };
        Ok(Statement::For(self.arena.alloc(whole)))
    }

    fn action(&mut self) -> Parsed<Action<'a>> {
        if self.accept(Kind::Skip) {
            Ok(Action::Skip)
        } else if self.accept(Kind::Abort) {
            Ok(Action::Abort)
        } else if self.accept(Kind::Write) {
            self.number().map(Action::Write)
        } else if self.accept(Kind::Read) {
            let is_enclosed = self.accept(Kind::OpenParen);
            let name = self.expect(Kind::Name, "a variable")?;
            if is_enclosed {
                self.expect(Kind::CloseParen, "`)`")?;
            }
            Ok(Action::Read(self.mention(name, false)))
        } else {
            self.assignment()
        }
    }

    /// `x := a` or `A[a] := a`
    fn assignment(&mut self) -> Parsed<Action<'a>> {
        let name = self.expect(Kind::Name, "a statement")?;
        let index = self.subscript()?;
        self.expect(Kind::Assign, "`:=`")?;
        let target = self.mention(name, index.is_some());
        let value = self.number()?;
        Ok(match index {
            Some((index, _)) => Action::Store(target, index, value),
            None => Action::Assign(target, value),
        })
    }
}
