//! Reads a rule file in one pass, resolving names and checking each rule as it goes.
//!
//! A name must be defined above its uses, so definitions and strategies are never recursive.

mod action;
mod condition;
mod item;
mod lexer;
mod pattern;
mod scope;
mod strategy;
mod types;

use std::fmt::Display;
use std::sync::Arc;

use self::lexer::{Kind, Token};
use self::scope::Scope;
use super::language::{Condition, Formula, Span, Strategy};
use super::mistake::Mistake;

/// Keeps the recursion of the parser, and of all that walks what it builds, within the stack.
const MAX_DEPTH: usize = 40;

type Parsed<T> = Result<T, Mistake>;

/// A rule or a strategy.
#[derive(Debug)]
pub(super) struct Named {
    pub name: Arc<str>,
    pub strategy: Arc<Strategy>,
}

/// The rules and strategies of a file, and its main strategy; or the first mistake in each item.
pub(super) fn parse_file(source: &str) -> Result<(Vec<Named>, Arc<Strategy>), Vec<Mistake>> {
    Parser::new(source).file()
}

/// Definitions, and then a condition.
pub(super) fn parse_query(source: &str) -> Parsed<Condition> {
    Parser::new(source).query()
}

/// A predicate that the file defines. Its metavariables are the focus, its parameters and its own.
struct Definition<'a> {
    name: &'a str,
    parameters: usize,
    metas: usize,
    body: Formula,
}

struct Parser<'a> {
    tokens: Vec<Token<'a>>,
    position: usize,
    depth: usize,
    definitions: Vec<Definition<'a>>,
    named: Vec<Named>,
    /// The names of the items that had a mistake. Using one is no further mistake.
    broken: Vec<&'a str>,
    /// Whether the mistake in the current item is only such a use.
    uses_broken: bool,
    /// The conditions on paths so far, which gives each its id.
    path_count: usize,
    scope: Scope,
}

impl<'a> Parser<'a> {
    fn new(source: &'a str) -> Self {
        Self {
            tokens: lexer::tokenize(source),
            position: 0,
            depth: 0,
            definitions: Vec::new(),
            named: Vec::new(),
            broken: Vec::new(),
            uses_broken: false,
            path_count: 0,
            scope: Scope::new(),
        }
    }

    fn peek(&self) -> Token<'a> {
        self.peek_at(0)
    }

    fn peek_at(&self, ahead: usize) -> Token<'a> {
        self.tokens[(self.position + ahead).min(self.tokens.len() - 1)]
    }

    fn advance(&mut self) -> Token<'a> {
        let token = self.peek();
        self.position += usize::from(token.kind != Kind::End);
        token
    }

    fn is_at(&self, text: &str) -> bool {
        self.peek().text == text
    }

    fn eat(&mut self, text: &str) -> bool {
        let is_there = self.is_at(text);
        if is_there {
            self.position += 1;
        }
        is_there
    }

    fn expect(&mut self, text: &str) -> Parsed<()> {
        if self.eat(text) { Ok(()) } else { Err(self.expected(format_args!("`{text}`"))) }
    }

    fn expected(&self, what: impl Display) -> Mistake {
        let Token { kind, text, span } = self.peek();
        match kind {
            Kind::End => Mistake::new(span, format!("expected {what}, but the text ends here")),
            _ => Mistake::new(span, format!("expected {what}, found `{text}`")),
        }
    }

    /// From `start` to the end of the last token that was read.
    fn span_from(&self, start: Span) -> Span {
        start.to(self.tokens[self.position.saturating_sub(1)].span)
    }

    /// One or more things with a separator between them.
    fn separated<T>(
        &mut self,
        separator: &str,
        mut parse: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut parts = vec![parse(self)?];
        while self.eat(separator) {
            parts.push(parse(self)?);
        }
        Ok(parts)
    }

    /// `(a, b)`, `()` or nothing.
    fn optional_list<T>(&mut self, parse: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        if !self.eat("(") || self.eat(")") {
            return Ok(Vec::new());
        }
        let parts = self.separated(",", parse)?;
        self.expect(")").map(|()| parts)
    }

    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth == MAX_DEPTH {
            let message = format!("this is nested more than {MAX_DEPTH} deep");
            return Err(Mistake::new(self.peek().span, message));
        }
        self.depth += 1;
        let parsed = parse(self);
        self.depth -= 1;
        parsed
    }

    fn parenthesized<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.expect("(")?;
        let inner = self.nested(parse)?;
        self.expect(")").map(|()| inner)
    }

    fn unknown(&mut self, what: &str, name: Token<'_>, known: &[&str]) -> Mistake {
        self.uses_broken |= self.broken.contains(&name.text);
        let hint = match similar::get_close_matches(name.text, known, 1, 0.7).first() {
            Some(close) => format!("; did you mean `{close}`?"),
            None => String::new(),
        };
        Mistake::new(name.span, format!("no {what} `{}` is defined above{hint}", name.text))
    }
}

/// The only part, or else all of them joined.
fn joined<T>(parts: Vec<T>, join: impl FnOnce(Vec<T>) -> T) -> T {
    <[T; 1]>::try_from(parts).map_or_else(join, |[only]| only)
}
