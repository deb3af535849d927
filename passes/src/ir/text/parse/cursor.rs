//! The tokens of the text form, and the steps that all of its grammar is made of.

use std::str::FromStr;
use std::sync::Arc;

use logos::Logos;

use crate::ir::text::names::source_name;
use crate::ir::{Signature, Ty};

/// A mistake in a `.tac` file.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{line}:{column}: {message}")]
#[non_exhaustive]
pub struct ParseError {
    /// The line, from 1.
    pub line: u32,
    /// The column in characters, from 1.
    pub column: u32,
    /// The bytes of the offending token.
    pub span: std::ops::Range<usize>,
    /// What is wrong.
    pub message: String,
}

pub(super) type Parsed<T = ()> = Result<T, ParseError>;

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[ \t\r\f\u{feff}]+")]
#[logos(skip(r"//[^\n]*", allow_greedy = true))]
#[logos(subpattern name = r#"([A-Za-z_][A-Za-z0-9_]*|"[^"\n]*")(\.[0-9]+)?"#)]
pub(super) enum Kind {
    /// A keyword, variable, label or string.
    #[regex("(?&name)")]
    Word,
    #[regex("@(?&name)")]
    Symbol,
    #[regex(r"\$(?&name)")]
    Slot,
    #[regex(r"[0-9]+(\.[0-9]+)?(e[+-]?[0-9]+)?|(nan:)?0x[0-9a-fA-F]+")]
    Number,
    #[regex(r"->|<<|>>|[=!<>]=|[-+*/%&|^<>=!?:,(){}\[\]]")]
    Punctuation,
    #[token("\n")]
    Newline,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'a> {
    pub(super) kind: Kind,
    pub(super) text: &'a str,
    pub(super) start: usize,
    pub(super) line: u32,
}

pub(super) struct Cursor<'a> {
    source: &'a str,
    /// Always ends with `Kind::End`.
    tokens: Vec<Token<'a>>,
    pub(super) position: usize,
}

impl<'a> Cursor<'a> {
    pub(super) fn new(source: &'a str) -> Parsed<Self> {
        let mut cursor = Self { source, tokens: Vec::new(), position: 0 };
        let mut line = 1;
        for (kind, span) in Kind::lexer(source).spanned() {
            let (start, text) = (span.start, source.get(span).unwrap_or_default());
            let token = Token { kind: kind.unwrap_or(Kind::End), text, start, line };
            if kind.is_err() {
                return Err(cursor.error(
                    token,
                    match source[start..].chars().next() {
                        Some('"') => "this string does not end on its line".into(),
                        found => format!("unexpected character {:?}", found.unwrap_or_default()),
                    },
                ));
            }
            line += u32::from(token.kind == Kind::Newline);
            cursor.tokens.push(token);
        }
        cursor.tokens.push(Token { kind: Kind::End, text: "", start: source.len(), line });
        Ok(cursor)
    }

    pub(super) fn peek(&self) -> Token<'a> {
        self.ahead(0)
    }

    pub(super) fn ahead(&self, distance: usize) -> Token<'a> {
        self.tokens[(self.position + distance).min(self.tokens.len() - 1)]
    }

    pub(super) fn advance(&mut self) -> Token<'a> {
        let token = self.peek();
        self.position += 1;
        token
    }

    pub(super) fn eat(&mut self, text: &str) -> bool {
        self.eat_with(|found| (found == text).then_some(())).is_some()
    }

    /// Takes the next token if `read` makes something of its text.
    pub(super) fn eat_with<T>(&mut self, read: impl FnOnce(&'a str) -> Option<T>) -> Option<T> {
        read(self.peek().text).inspect(|_| self.position += 1)
    }

    pub(super) fn expect(&mut self, text: &str) -> Parsed {
        if self.eat(text) { Ok(()) } else { Err(self.expected(&format!("`{text}`"))) }
    }

    pub(super) fn expect_with<T>(
        &mut self,
        what: &str,
        read: impl FnOnce(&'a str) -> Option<T>,
    ) -> Parsed<T> {
        self.eat_with(read).ok_or_else(|| self.expected(what))
    }

    pub(super) fn expect_kind(&mut self, kind: Kind, what: &str) -> Parsed<Token<'a>> {
        if self.peek().kind == kind { Ok(self.advance()) } else { Err(self.expected(what)) }
    }

    pub(super) fn at_end_of_line(&self) -> bool {
        matches!(self.peek().kind, Kind::Newline | Kind::End)
    }

    pub(super) fn end_of_line(&mut self) -> Parsed {
        if !self.at_end_of_line() {
            return Err(self.expected("the end of the line"));
        }
        self.skip_blank_lines();
        Ok(())
    }

    pub(super) fn skip_blank_lines(&mut self) {
        while self.eat("\n") {}
    }

    pub(super) fn number<T: FromStr>(&mut self) -> Parsed<T> {
        self.expect_with("a whole number in range", |text| text.parse().ok())
    }

    /// A number after a sign, which is optional if positive.
    pub(super) fn signed<T: TryFrom<i128>>(&mut self) -> Parsed<T> {
        let sign = if !self.eat("+") && self.eat("-") { -1 } else { 1 };
        let read = |text: &str| T::try_from(sign * text.parse::<i128>().ok()?).ok();
        self.expect_with("a whole number in range", read)
    }

    /// `+ 8`, `- 8`, or nothing.
    pub(super) fn displacement<T: TryFrom<i128> + Default>(&mut self) -> Parsed<T> {
        if matches!(self.peek().text, "+" | "-") { self.signed() } else { Ok(T::default()) }
    }

    pub(super) fn ty(&mut self) -> Parsed<Ty> {
        self.expect_with("a type", Ty::from_name)
    }

    /// `(i32, i64) -> i32`, where each parameter may have a name and a colon before it.
    pub(super) fn signature(&mut self) -> Parsed<Signature> {
        self.expect("(")?;
        let params = self.list(")", |cursor| {
            if cursor.ahead(1).text == ":" {
                cursor.position += 2;
            }
            cursor.ty()
        })?;
        Ok(Signature::new(params, self.eat("->").then(|| self.ty()).transpose()?))
    }

    /// `size 16 align 8`.
    pub(super) fn layout(&mut self) -> Parsed<(u32, u32)> {
        self.expect("size")?;
        Ok((self.number()?, if self.eat("align") { self.number()? } else { 8 }))
    }

    /// Items with commas between them, up to and including `close`.
    pub(super) fn list<T>(
        &mut self,
        close: &str,
        mut item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut items = Vec::new();
        while !self.eat(close) {
            if !items.is_empty() && !self.eat(",") {
                return Err(self.expected(&format!("`,` or `{close}`")));
            }
            items.push(item(self)?);
        }
        Ok(items)
    }

    pub(super) fn source_name(&self, token: Token<'a>) -> Parsed<Arc<str>> {
        source_name(token.text).ok_or_else(|| self.error(token, "this name has a bad escape"))
    }

    pub(super) fn column(&self, token: Token<'a>) -> u32 {
        let before = self.source[..token.start].chars().rev();
        before.take_while(|&c| c != '\n' && c != '\u{feff}').count() as u32 + 1
    }

    pub(super) fn expected(&self, what: &str) -> ParseError {
        let token = self.peek();
        let found = match token.kind {
            Kind::Newline => "the end of the line".into(),
            Kind::End => "the end of the file".into(),
            _ => format!("`{}`", token.text),
        };
        self.error(token, format!("expected {what}, found {found}"))
    }

    pub(super) fn error(&self, token: Token<'a>, message: impl Into<String>) -> ParseError {
        let span = token.start..token.start + token.text.len();
        ParseError { line: token.line, column: self.column(token), span, message: message.into() }
    }
}
