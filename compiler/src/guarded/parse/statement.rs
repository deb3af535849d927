//! The grammar of commands and statements.

use bumpalo::collections::Vec as ArenaVec;
use hashbrown::HashSet;

use super::indentation::BareBody;
use super::lookahead::{after_test, count_leading, is_statement, kinds};
use super::{Parsed, Parser};
use crate::guarded::ast::{Action, Command, Condition, For, Guarded, Statement, Target, Truth};
use crate::guarded::lexer::Kind;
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
    pub(super) fn is_at_closer(&self) -> bool {
        match kinds(self.rest()) {
            [Kind::While, _] => {
                self.open_do_whiles > 0 && after_test(&self.rest()[1..]) != Kind::Do
            }
            [Kind::Period, next] => next == Kind::EndOfFile,
            [kind, _] => CLOSERS.contains(&kind),
        }
    }

    /// Whether the last token makes a `;` needless.
    fn is_after_closer(&self) -> bool {
        matches!(self.previous().kind, Kind::CloseBrace | Kind::Od | Kind::Fi)
    }

    /// `S ; ... ; S [;]`
    pub(super) fn command(&mut self) -> Command<'a> {
        self.command_before(Kind::EndOfFile)
    }

    /// A command that may also end at `stop`.
    fn command_before(&mut self, stop: Kind) -> Command<'a> {
        let (mut statements, start) = (ArenaVec::new_in(self.arena), self.next);
        loop {
            let first = self.next;
            statements.push(self.statement());
            let is_separated = self.accept(Kind::Semicolon) || self.is_after_closer();
            self.end_part(self.tokens[first].span, Role::Item);
            if self.is_at_closer() || self.peek().kind == stop {
                self.bare_bodies.clear();
                self.end_part(self.tokens[start].span, Role::Required("skip"));
                return statements.into_bump_slice();
            }
            if !is_separated {
                self.expected("`;`");
            }
            self.check_indentation([start, first]);
        }
    }

    fn statement(&mut self) -> Statement<'a> {
        let first = self.peek().span;
        self.bare_bodies.clear();
        self.nested(Self::statement_or_error).unwrap_or_else(|_| {
            if self.peek().span == first && !self.is_at_closer() {
                self.advance();
            }
            self.skip_to(AFTER_STATEMENT);
            Statement::Block(&[])
        })
    }

    /// A statement as the body of the construct whose word is the token `head`.
    fn body(&mut self, head: usize) -> Command<'a> {
        let first = self.next;
        match self.statement() {
            Statement::Block(command) => command,
            single => {
                // A closer may stand for the `;` before the next statement.
                let filler = if self.is_after_closer() { "{ skip }" } else { "skip" };
                self.end_part(self.tokens[first].span, Role::Required(filler));
                self.bare_bodies.push(BareBody { head, first });
                std::slice::from_ref(self.arena.alloc(single))
            }
        }
    }

    /// `do S` or `do C od`, for the loop that begins at the token `head`.
    fn loop_body(&mut self, head: usize) -> Parsed<Command<'a>> {
        self.keyword(Kind::Do, "`do`");
        if !self.closed.contains(&head) {
            return Ok(self.body(head));
        }
        let body = self.command();
        self.expect(Kind::Od, "`od`").and(Ok(body))
    }

    fn statement_or_error(&mut self) -> Parsed<Statement<'a>> {
        let head = self.next;
        match self.peek().kind {
            Kind::If => self.conditional(),
            Kind::While => {
                let (test, span) = self.test_after_token();
                Ok(Statement::While(Guarded { test, span, body: self.loop_body(head)? }))
            }
            Kind::For => self.for_loop(),
            Kind::Do if is_statement(&self.rest()[1..]) => self.do_while(),
            Kind::Do => {
                let test = self.test_after_token();
                self.guarded_commands(head, test, Kind::Od, "`[]` or `od`")
                    .map(Statement::Repetition)
            }
            Kind::OpenBrace => self.block(Kind::CloseBrace, "`}`"),
            Kind::OpenParen => self.block(Kind::CloseParen, "`)`"),
            Kind::Begin => self.block(Kind::End, "`end`"),
            _ => self.labelled(Self::action).map(|(action, span)| Statement::Simple(action, span)),
        }
    }

    /// `do C while b`
    fn do_while(&mut self) -> Parsed<Statement<'a>> {
        self.advance();
        self.open_do_whiles += 1;
        let body = self.command();
        self.open_do_whiles -= 1;
        if self.peek().kind != Kind::While {
            return Err(self.expected("`while` and a test"));
        }
        let (test, span) = self.test_after_token();
        Ok(Statement::DoWhile(Guarded { test, span, body }))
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

    /// `if b then S [else S]`, `if b then C [else C] fi` or `if GC fi`
    fn conditional(&mut self) -> Parsed<Statement<'a>> {
        let head = self.next;
        let (test, span) = self.test_after_token();
        if self.peek().kind == Kind::Arrow {
            let arms = self.guarded_commands(head, (test, span), Kind::Fi, "`[]` or `fi`")?;
            return Ok(Statement::Alternatives(arms));
        }
        self.keyword(Kind::Then, "`then` or `->`");
        if !self.closed.contains(&head) {
            let then = Guarded { test, span, body: self.body(head) };
            let otherwise = if self.accept(Kind::Else) { self.body(self.next - 1) } else { &[] };
            return Ok(Statement::If(then, otherwise));
        }
        let then = Guarded { test, span, body: self.command_before(Kind::Else) };
        let otherwise = if self.accept(Kind::Else) { self.command() } else { &[] };
        self.expect(Kind::Fi, "`fi`").and(Ok(Statement::If(then, otherwise)))
    }

    /// `-> C [] b -> C ...` and the closer, after the first test.
    fn guarded_commands(
        &mut self,
        head: usize,
        (mut test, mut span): (Truth<'a>, Span),
        closer: Kind,
        what: &str,
    ) -> Parsed<&'a [Guarded<'a>]> {
        let (mut arms, mut first) = (ArenaVec::new_in(self.arena), self.tokens[head + 1].span);
        loop {
            self.keyword(Kind::Arrow, "`->`");
            arms.push(Guarded { test, span, body: self.command() });
            if closer == Kind::Od {
                self.end_part(first, Role::Member);
            }
            if self.peek().kind != Kind::Bar {
                self.expect(closer, what)?;
                return Ok(arms.into_bump_slice());
            }
            first = self.rest()[1].span;
            (test, span) = self.test_after_token();
        }
    }

    /// Passes over the token that introduces a test, and parses the test.
    fn test_after_token(&mut self) -> (Truth<'a>, Span) {
        self.advance();
        let first = self.peek().span;
        self.test().unwrap_or_else(|_| {
            self.skip_to(AFTER_TEST);
            (&Condition::Literal(false), self.span_from(first))
        })
    }

    /// `b` or `[b]n`. The second may stand in parentheses too.
    fn test(&mut self) -> Parsed<(Truth<'a>, Span)> {
        let depth = count_leading(self.rest(), &[Kind::OpenParen]);
        let depth = if self.rest()[depth].kind == Kind::OpenBracket { depth } else { 0 };
        self.next += depth;
        let test = self.labelled(Self::truth)?;
        (0..depth).try_for_each(|_| self.expect(Kind::CloseParen, "`)`").map(drop))?;
        Ok(test)
    }

    /// `for x := a to a do S`, or the same with `do C od`
    fn for_loop(&mut self) -> Parsed<Statement<'a>> {
        let head = self.next;
        self.advance();
        let name = self.expect(Kind::Name, "a variable")?;
        let counter = self.mention(name, false);
        self.expect(Kind::Assign, "`:=`")?;
        let (first, start_span) = (self.number()?, self.span_from(name.span));
        let to = self.expect(Kind::To, "`to`")?.span;
        let (last, test_span) = (self.number()?, self.span_from(to));
        let [start_span, test_span, step_span] =
            [start_span, test_span, self.peek().span].map(|span| self.labels.add(span));
        let body = self.loop_body(head)?;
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

    /// `T, ..., T := a, ..., a`
    fn assignment(&mut self) -> Parsed<Action<'a>> {
        if self.peek().kind != Kind::Name {
            return Err(self.expected("a statement"));
        }
        let first = self.peek().span;
        let written = self.list(|parser| {
            Ok((parser.expect(Kind::Name, "a variable")?, parser.subscript()?.map(|it| it.0)))
        })?;
        self.expect(Kind::Assign, "`:=`")?;
        let (mut targets, mut seen) = (Vec::new(), HashSet::new());
        for (name, index) in written {
            if index.is_none() && !seen.insert(name.text) {
                let message = format!("`{}` is assigned twice at once", name.text);
                self.report(Diagnostic::error(name.span, message));
            }
            targets.push(Target { name: self.mention(name, index.is_some()), index });
        }
        let values = self.list(Self::number)?;
        if values.len() != targets.len() {
            let (left, right) = (targets.len(), values.len());
            let message = format!(
                "the sides of `:=` differ in length: {left} on the left, {right} on the right"
            );
            return Err(self.report(Diagnostic::error(self.span_from(first), message)));
        }
        Ok(Action::Assign(self.arena.alloc_slice_fill_iter(targets.into_iter().zip(values))))
    }
}
