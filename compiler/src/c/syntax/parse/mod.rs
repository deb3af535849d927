//! A recursive-descent parser, with one function for each rule of the grammar.
//!
//! It tracks only which names are typedefs, which the grammar cannot do without. After an error it
//! skips to the end of the statement, member or declaration, and goes on.

mod assembly;
mod attribute;
mod declaration;
mod declarator;
mod expression;
mod primary;
mod recovery;
mod specifier;
mod statement;
mod tagged;

use hashbrown::HashSet;

use super::ast::{Ident, Unit};
use super::keyword::Keyword;
use super::preprocess::Preprocessed;
use super::token::{Token, TokenKind};
use super::{MAX_NESTING, Name, Scoped};
use crate::c::arena::Arena;
use crate::c::budget::Diagnostics;
use crate::source::{Diagnostic, Span};

/// A syntax error, already reported.
struct Failed;

type Parsed<T> = Result<T, Failed>;

#[derive(Clone, Copy, PartialEq)]
enum Meaning {
    Type,
    Value,
}

struct Parser<'a, 't> {
    arena: &'a Arena,
    input: &'t Preprocessed<'a>,
    diagnostics: &'t mut Diagnostics,
    position: usize,
    names: Scoped<Meaning>,
    skipped_names: HashSet<Name<'a>>,
    depth: u32,
    /// The position of the last syntax error, which gets one message only.
    last_error: Option<usize>,
    /// Whether an error was so grave that nothing more is read.
    is_stopped: bool,
}

/// Parses a unit, or gives `None` if an error stops it.
pub(super) fn parse<'a>(
    input: &Preprocessed<'a>,
    arena: &'a Arena,
    diagnostics: &mut Diagnostics,
) -> Option<Unit<'a>> {
    let mut parser = Parser {
        arena,
        input,
        diagnostics,
        position: 0,
        names: Scoped::default(),
        skipped_names: HashSet::new(),
        depth: 0,
        last_error: None,
        is_stopped: false,
    };
    let items = parser.translation_unit();
    let skipped_names = arena.alloc_all(parser.skipped_names.into_iter());
    (!parser.is_stopped).then_some(Unit { items, skipped_names, plain_char: input.plain_char })
}

impl<'a> Parser<'a, '_> {
    fn alloc<T>(&self, node: T) -> &'a T {
        self.arena.alloc(node)
    }

    fn alloc_slice<T: Copy>(&self, nodes: &[T]) -> &'a [T] {
        self.arena.alloc_slice(nodes)
    }

    fn peek(&self) -> Token<'a> {
        self.input.tokens[self.position]
    }

    fn peek_at(&self, distance: usize) -> Token<'a> {
        self.input.tokens[(self.position + distance).min(self.input.tokens.len() - 1)]
    }

    fn at(&self, kind: TokenKind) -> bool {
        self.peek().kind == kind
    }

    fn advance(&mut self) -> Token<'a> {
        let token = self.peek();
        self.position += usize::from(token.kind != TokenKind::End);
        token
    }

    fn eat(&mut self, kind: TokenKind) -> bool {
        self.skip_if(self.at(kind))
    }

    fn skip_if(&mut self, is_next: bool) -> bool {
        // Not `+= usize::from(is_next)`: once inlined, that is miscompiled by Rust 1.95.
        if is_next {
            self.position += 1;
        }
        is_next
    }

    fn expect(&mut self, kind: TokenKind) -> Parsed<()> {
        if self.eat(kind) {
            Ok(())
        } else {
            self.expected(&format!("`{}`", kind.punctuator().unwrap_or_default()))
        }
    }

    /// Reads a `;`. One that is only forgotten, at the end of a line or block, needs no recovery.
    fn semicolon(&mut self) -> Parsed<()> {
        if self.eat(TokenKind::Semicolon) {
            return Ok(());
        }
        let (last, next) = (self.previous_span(), self.peek());
        let starts_something =
            self.at(TokenKind::RightBrace) || self.at(TokenKind::Identifier) && next.follows_space;
        if !starts_something {
            return self.expected("`;`");
        }
        self.syntax_error(
            Span { start: last.end, ..last },
            format!("expected `;` before `{}`", next.spelling),
        );
        if next.starts_line || self.at(TokenKind::RightBrace) { Ok(()) } else { Err(Failed) }
    }

    /// The keyword that a token is here: a soft one counts only if the program has not declared it.
    fn keyword_of(&self, token: Token<'a>) -> Option<Keyword> {
        token.keyword().filter(|_| self.names.get(token.spelling).is_none())
    }

    fn keyword(&self) -> Option<Keyword> {
        self.keyword_of(self.peek())
    }

    fn eat_keyword(&mut self, keyword: Keyword) -> bool {
        self.skip_if(self.keyword() == Some(keyword))
    }

    fn is_identifier(token: Token<'a>) -> bool {
        token.kind == TokenKind::Identifier && !Keyword::is_reserved(token.spelling)
    }

    fn eat_identifier(&mut self) -> Option<Ident<'a>> {
        Self::is_identifier(self.peek())
            .then(|| self.advance())
            .map(|it| Ident { name: it.spelling, span: it.span })
    }

    fn identifier(&mut self) -> Parsed<Ident<'a>> {
        self.eat_identifier().map_or_else(|| self.expected("a name"), Ok)
    }

    fn meaning(&self, token: Token<'a>) -> Option<Meaning> {
        self.names.get(token.spelling).map(|entry| entry.meaning)
    }

    fn previous_span(&self) -> Span {
        self.input.tokens[self.position.saturating_sub(1)].span
    }

    /// From `start` to the last token read.
    fn since(&self, start: Span) -> Span {
        start.to(self.previous_span())
    }

    fn parenthesized<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.expect(TokenKind::LeftParen)?;
        let inner = parse(self)?;
        self.expect(TokenKind::RightParen).map(|()| inner)
    }

    /// One or more, separated by commas.
    fn separated<T: Copy>(
        &mut self,
        mut parse: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<&'a [T]> {
        let mut nodes = smallvec::SmallVec::<[T; 4]>::new();
        loop {
            nodes.push(parse(self)?);
            if !self.eat(TokenKind::Comma) {
                return Ok(self.alloc_slice(&nodes));
            }
        }
    }

    /// Any number up to a closing brace, separated by commas, with perhaps one at the end.
    fn braced_list<T: Copy>(
        &mut self,
        mut parse: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<&'a [T]> {
        let mut nodes = Vec::new();
        while !self.eat(TokenKind::RightBrace) {
            nodes.push(parse(self)?);
            if !self.eat(TokenKind::Comma) && !self.at(TokenKind::RightBrace) {
                return self.expected("`,` or `}`");
            }
        }
        Ok(self.alloc_slice(&nodes))
    }

    /// Any number up to a closing brace, recovering from errors in each.
    fn braced_sequence<T: Copy>(
        &mut self,
        mut parse: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<&'a [T]> {
        let mut nodes = Vec::new();
        while !self.at(TokenKind::RightBrace) && !self.at(TokenKind::End) {
            nodes.extend(self.recovering(&mut parse));
        }
        self.expect(TokenKind::RightBrace).map(|()| self.alloc_slice(&nodes))
    }

    fn scoped<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.names.enter();
        let result = parse(self);
        self.names.leave();
        result
    }

    /// Guards a rule that can contain itself.
    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth >= MAX_NESTING {
            return self.too_deep();
        }
        self.arena.budget.reach(self.peek().span);
        self.depth += 1;
        let result = parse(self);
        self.depth -= 1;
        result
    }

    fn too_deep<T>(&mut self) -> Parsed<T> {
        self.stop(self.peek().span, format!("the source is nested more than {MAX_NESTING} deep"))
    }

    fn stop<T>(&mut self, span: Span, message: impl Into<String>) -> Parsed<T> {
        self.error(span, message);
        (self.is_stopped, self.position) = (true, self.input.tokens.len() - 1);
        Err(Failed)
    }

    fn error(&mut self, span: Span, message: impl Into<String>) {
        if !self.is_stopped {
            self.diagnostics.push(Diagnostic::error(span, message));
        }
    }

    fn syntax_error(&mut self, span: Span, message: impl Into<String>) {
        if self.last_error.replace(self.position) != Some(self.position) {
            self.error(span, message);
        }
    }

    fn fail<T>(&mut self, message: impl Into<String>) -> Parsed<T> {
        self.syntax_error(self.peek().span, message);
        Err(Failed)
    }

    fn expected<T>(&mut self, what: &str) -> Parsed<T> {
        if self.at(TokenKind::End) {
            self.syntax_error(
                self.previous_span(),
                format!("expected {what}, found the end of the file"),
            );
            return Err(Failed);
        }
        self.fail(format!("expected {what}, found `{}`", self.peek().spelling))
    }
}
