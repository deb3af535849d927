//! The tokens, in all the spellings that textbooks print.

use logos::{Lexer, Logos};

use crate::source::{Diagnostic, SourceFile, Span, describe_stray};

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[ \t\n\r\f\v\u{a0}\u{2000}-\u{200a}\u{202f}\u{205f}\u{3000}]+")]
#[logos(skip(r"//[^\n]*", allow_greedy = true))]
#[rustfmt::skip]
pub(super) enum Kind {
    #[regex("[A-Za-z_][A-Za-z0-9_]*'*")] Name,
    #[regex("[0-9]+")] Number,
    /// A number in raised or lowered digits.
    #[regex("[⁰¹²³⁴⁵⁶⁷⁸⁹]+|[₀-₉]+")] Index,

    #[token("skip")] Skip,
    #[token("abort")] Abort,
    #[token("read")] Read,
    #[token("write")] Write,
    #[token("if")] If,
    #[token("then")] Then,
    #[token("else")] Else,
    #[token("fi")] Fi,
    #[token("while")] While,
    #[token("for")] For,
    #[token("to")] To,
    #[token("do")] Do,
    #[token("od")] Od,
    #[token("begin")] Begin,
    #[token("end")] End,
    #[token("true")] True,
    #[token("false")] False,

    #[regex(":=|≔")] Assign,
    #[token(";")] Semicolon,
    #[token(",")] Comma,
    #[token(".")] Period,
    #[regex("->|→")] Arrow,
    #[regex(r"\[[ \u{a0}\u{2000}-\u{200a}\u{202f}]*\]|□|▯")] Bar,
    #[token("(")] OpenParen,
    #[token(")")] CloseParen,
    #[token("[")] OpenBracket,
    #[token("]")] CloseBracket,
    #[token("{")] OpenBrace,
    #[token("}")] CloseBrace,

    #[token("+")] Plus,
    #[regex("-|−")] Minus,
    #[regex(r"\*|∗|×")] Star,
    #[token("/")] Slash,
    #[token("%")] Percent,
    #[token("^")] Caret,
    #[regex("==?")] Equal,
    #[regex("!=|<>|≠")] NotEqual,
    #[token("<")] Less,
    #[regex("<=|≤")] LessOrEqual,
    #[token(">")] Greater,
    #[regex(">=|≥")] GreaterOrEqual,
    #[token("not")] #[regex("!|¬")] Not,
    #[regex("&|∧")] And,
    #[regex(r"\||∨")] Or,
    #[token("&&")] #[token("and")] AndThen,
    #[token("||")] #[token("or")] OrElse,

    #[token("/*", close_comment)] Comment,
    EndOfFile,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub span: Span,
}

/// The plain form of a digit, which may be one of an [`Index`](Kind::Index).
pub(super) fn index_digit(digit: char) -> char {
    let mut forms = "⁰¹²³⁴⁵⁶⁷⁸⁹₀₁₂₃₄₅₆₇₈₉".chars().zip(('0'..='9').cycle());
    forms.find(|form| form.0 == digit).map_or(digit, |form| form.1)
}

fn close_comment(lexer: &mut Lexer<'_, Kind>) -> bool {
    lexer.remainder().find("*/").map(|length| lexer.bump(length + 2)).is_some()
}

/// The tokens, of which the last is `EndOfFile`, and an error for each stretch that is none.
pub(super) fn lex(file: &SourceFile) -> (Vec<Token<'_>>, Vec<Diagnostic>) {
    let (mut tokens, mut errors) = (Vec::<Token<'_>>::new(), Vec::new());
    let mut lexer = Kind::lexer(&file.text);
    if file.text.starts_with("#!") {
        lexer.bump(file.line(1).len());
    }
    for (kind, range) in lexer.spanned() {
        let (text, span) = (&file.text[range.clone()], file.span(range));
        match kind {
            Ok(Kind::Comment) => {}
            Ok(kind) => tokens.push(Token { kind, text, span }),
            Err(()) if text == "/*" => {
                errors.push(Diagnostic::error(span, "this comment is never closed"));
                break;
            }
            Err(()) => errors.push(Diagnostic::error(span, stray(text))),
        }
    }
    let end = tokens.last().map_or(0, |last| last.span.end as usize);
    tokens.push(Token { kind: Kind::EndOfFile, text: "", span: file.span(end..end) });
    (tokens, errors)
}

fn stray(text: &str) -> String {
    match text.chars().next().unwrap_or_default() {
        ':' => "stray `:`; an assignment is written `:=`".into(),
        character => describe_stray(character),
    }
}
