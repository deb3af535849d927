//! The tokens of a rule file.

use logos::Logos;

use crate::rules::language::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Logos)]
#[logos(skip r"[\s\x1a]+")]
#[logos(skip(r"//[^\r\n]*", allow_greedy = true))]
pub(super) enum Kind {
    /// A keyword, an operation, or the name of a predicate, rule or strategy.
    #[regex(r"[a-z][A-Za-z0-9_]*(-[a-z0-9][A-Za-z0-9_]*)*")]
    Word,
    #[regex(r"[A-Z][A-Za-z0-9_]*")]
    Meta,
    #[regex(r"[0-9][A-Za-z0-9_]*(\.[0-9][A-Za-z0-9_]*)?")]
    #[regex(r"[0-9]+(\.[0-9]+)?[eE][-+][0-9]+")]
    Number,
    #[regex(r"@[A-Za-z_][A-Za-z0-9_]*")]
    Symbol,
    #[regex(r"[-+*/%&|^<>=?:;,(){}\[\]_]|<<|>>|[=!<>]=|\.\.\.")]
    Mark,
    /// A character that starts no token.
    Stray,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub span: Span,
}

/// All tokens, of which the last is [`Kind::End`].
pub(super) fn tokenize(source: &str) -> Vec<Token<'_>> {
    let mut tokens: Vec<_> = Kind::lexer(source)
        .spanned()
        .map(|(kind, range)| {
            let span = Span { start: range.start, end: source.ceil_char_boundary(range.end) };
            let text = source.get(span.start..span.end).unwrap_or_default();
            Token { kind: kind.unwrap_or(Kind::Stray), text, span }
        })
        .collect();
    let end = tokens.last().map_or(0, |last| last.span.end);
    tokens.push(Token { kind: Kind::End, text: "", span: Span { start: end, end } });
    tokens
}
