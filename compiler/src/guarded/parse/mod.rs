//! A recursive-descent parser, which goes on after an error.
//!
//! A rule that fails reports why and gives [`Reported`]. A statement or a test that catches this
//! skips to where its kind of text ends, and puts a placeholder in the tree.

mod closers;
mod expression;
mod indentation;
mod labels;
mod lookahead;
mod program;
mod statement;

use std::collections::BTreeMap;

use bumpalo::Bump;
use hashbrown::HashSet;

use self::indentation::{BareBody, Layout};
use self::labels::Labels;
use super::ast::{Program, Variable};
use super::lexer::{Kind, Token};
use crate::source::{Diagnosed, Diagnostic, Part, Role, SourceFile, Span};

/// How deeply statements and expressions may nest. Every later stage recurses that deep.
const MAX_NESTING: u32 = 10_000;

/// An error that is in the list already.
struct Reported;

type Parsed<T> = Result<T, Reported>;

struct Parser<'a> {
    arena: &'a Bump,
    variables: BTreeMap<&'a str, Variable>,
    errors: Vec<Diagnostic>,
    warnings: Vec<Diagnostic>,
    parts: Vec<Part>,
    labels: Labels,
    file: &'a SourceFile,
    tokens: &'a [Token<'a>],
    next: usize,
    depth: u32,
    /// The tokens that begin a construct which an `od` or a `fi` ends.
    closed: HashSet<usize>,
    /// How many `do ... while` wait for their `while`.
    open_do_whiles: u32,
    /// Those that the latest statement ended with, innermost first.
    bare_bodies: Vec<BareBody>,
    /// Where the parser stood after its last error. A second one there would only be its echo.
    muted_at: Option<usize>,
}

pub(super) fn parse<'a>(
    file: &'a SourceFile,
    tokens: &'a [Token<'a>],
    arena: &'a Bump,
) -> Diagnosed<Program<'a>> {
    let (variables, errors, warnings, parts, labels, bare_bodies) = Default::default();
    let parser = Parser {
        arena,
        variables,
        errors,
        warnings,
        parts,
        labels,
        file,
        tokens,
        next: 0,
        depth: 0,
        closed: closers::closed(tokens, Layout { file, tokens }),
        open_do_whiles: 0,
        bare_bodies,
        muted_at: None,
    };
    parser.program()
}

impl<'a> Parser<'a> {
    fn peek(&self) -> Token<'a> {
        self.tokens[self.next]
    }

    /// The tokens that are not taken yet.
    fn rest(&self) -> &'a [Token<'a>] {
        &self.tokens[self.next..]
    }

    fn previous(&self) -> Token<'a> {
        self.tokens[self.next.saturating_sub(1)]
    }

    fn advance(&mut self) -> Token<'a> {
        let token = self.peek();
        self.next += usize::from(token.kind != Kind::EndOfFile);
        token
    }

    fn accept(&mut self, kind: Kind) -> bool {
        let is_there = self.peek().kind == kind;
        if is_there {
            self.next += 1;
        }
        is_there
    }

    fn expect(&mut self, kind: Kind, what: &str) -> Parsed<Token<'a>> {
        if self.peek().kind == kind { Ok(self.advance()) } else { Err(self.expected(what)) }
    }

    /// From the start of `first` to the end of the last token taken.
    fn span_from(&self, first: Span) -> Span {
        first.to(self.previous().span)
    }

    /// Notes that a slice can cut the text from `first` to the last token taken.
    fn end_part(&mut self, first: Span, role: Role) {
        self.add_part(Span { end: self.previous().span.end, ..first }, role);
    }

    fn add_part(&mut self, span: Span, role: Role) {
        self.parts.push(Part { bytes: span.start..span.end, role });
    }

    /// `item, ..., item`
    fn list<T>(&mut self, item: fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.accept(Kind::Comma) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    fn expected(&mut self, what: &str) -> Reported {
        let found = match self.peek() {
            Token { kind: Kind::EndOfFile, .. } => "the end of the file".into(),
            Token { text, .. } => format!("`{text}`"),
        };
        self.report(Diagnostic::error(self.peek().span, format!("expected {what}, found {found}")))
    }

    fn report(&mut self, error: Diagnostic) -> Reported {
        if self.muted_at.replace(self.next) != Some(self.next) {
            self.errors.push(error);
        }
        Reported
    }

    /// Skips to a token of one of these kinds, or to the first on a later line.
    fn skip_to(&mut self, stops: &[Kind]) {
        while !stops.contains(&self.peek().kind)
            && self.peek().kind != Kind::EndOfFile
            && !(self.next > 0 && self.layout().starts_line(self.next))
        {
            self.advance();
        }
        self.muted_at = Some(self.next);
    }

    fn layout(&self) -> Layout<'a> {
        Layout { file: self.file, tokens: self.tokens }
    }

    /// Runs a rule one level deeper.
    fn nested<T>(&mut self, rule: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.check_nesting(self.depth + 1)?;
        self.depth += 1;
        let parsed = rule(self);
        self.depth -= 1;
        parsed
    }

    /// Past the limit, gives up on the rest of the file.
    fn check_nesting(&mut self, depth: u32) -> Parsed<()> {
        if depth <= MAX_NESTING {
            return Ok(());
        }
        let message = format!("this is nested more than {MAX_NESTING} levels deep");
        self.errors.push(Diagnostic::error(self.peek().span, message));
        self.next = self.tokens.len() - 1;
        self.muted_at = Some(self.next);
        Err(Reported)
    }

    /// Records a use of a name. Its first use decides whether it is an array.
    fn mention(&mut self, name: Token<'a>, is_array: bool) -> &'a str {
        let first =
            *self.variables.entry(name.text).or_insert(Variable { is_array, first_use: name.span });
        if first.is_array != is_array {
            let kind = |is_array| if is_array { "an array" } else { "a number" };
            let (here, there) = (kind(is_array), kind(first.is_array));
            let message = format!("`{}` is used as {here} here, but it is {there}", name.text);
            let error = Diagnostic::error(name.span, message);
            self.report(error.with_label(first.first_use, format!("first used as {there} here")));
        }
        name.text
    }
}
