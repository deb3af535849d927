//! Tokens, and the patterns that `logos` finds them by.

use std::ops::Range;

use logos::Logos;

use super::keyword::Keyword;
use super::name::Name;
use crate::source::{Diagnostic, Span, describe_stray};

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'a> {
    pub kind: TokenKind,
    pub spelling: Name<'a>,
    /// Where it stands; for a token from a macro's body, where the macro was invoked.
    pub span: Span,
    /// Whether white space or a comment comes before it.
    pub follows_space: bool,
    pub starts_line: bool,
    /// Whether it named a macro within that macro's own expansion, and so is never expanded.
    pub is_inert: bool,
}

macro_rules! token_kinds {
    ($($punctuator:ident $text:literal $($digraph:literal)?,)*) => {
        #[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
        #[logos(subpattern letter = r"[a-zA-Z_$]|[^\x00-\x7f]|\\[uU][0-9a-fA-F]")]
        #[logos(subpattern prefix = r"(u8|u|U|L)?")]
        pub(super) enum TokenKind {
            $(#[token($text)] $(#[token($digraph)])? $punctuator,)*
            #[regex(r"[a-zA-Z_$][a-zA-Z_$0-9]*", priority = 2)]
            Identifier,
            /// A word with more than ASCII in it, until the lexer has looked closer.
            #[regex(r"(?&letter)((?&letter)|[0-9])*", priority = 1)]
            ForeignWord,
            #[regex(r"\.?[0-9]([0-9a-zA-Z_.]|[eEpP][+-]|'[0-9a-zA-Z_])*")]
            Number,
            #[regex(r"(?&prefix)'([^'\\\n]|\\.)*'")]
            Char,
            #[regex(r#"(?&prefix)"([^"\\\n]|\\.)*""#)]
            String,
            /// A quote with no partner, and the rest of its line.
            #[regex(r"(?&prefix)'([^'\\\n]|\\.)*")]
            #[regex(r#"(?&prefix)"([^"\\\n]|\\.)*"#)]
            Unterminated,
            #[regex(r"[ \t\x0b\x0c\x00]+")]
            Space,
            #[token("\n")]
            Newline,
            #[token("//")]
            LineComment,
            #[token("/*")]
            BlockComment,
            /// A character that is no part of C, or a word that contains one.
            Stray,
            /// The end of a file, or of the tokens being expanded.
            End,
            /// Marks where the expansion of the macro that it spells ends.
            MacroEnd,
            /// Stands for nothing, and leaves any space before it to the next token.
            Gap,
        }

        /// The spelling of each punctuator, in the order of their kinds.
        pub(super) const PUNCTUATORS: &[&str] = &[$($text,)*];
    };
}

token_kinds! {
    LeftParen "(", RightParen ")", LeftBracket "[" "<:", RightBracket "]" ":>",
    LeftBrace "{" "<%", RightBrace "}" "%>", Hash "#" "%:", HashHash "##" "%:%:",
    Dot ".", Arrow "->", Ellipsis "...", Comma ",", Semicolon ";", Colon ":", Question "?",
    PlusPlus "++", MinusMinus "--", Tilde "~", Bang "!",
    Star "*", Slash "/", Percent "%", Plus "+", Minus "-", ShiftLeft "<<", ShiftRight ">>",
    Less "<", Greater ">", LessEqual "<=", GreaterEqual ">=", EqualEqual "==", BangEqual "!=",
    Ampersand "&", Caret "^", Bar "|", AndAnd "&&", BarBar "||",
    Equal "=", StarEqual "*=", SlashEqual "/=", PercentEqual "%=", PlusEqual "+=", MinusEqual "-=",
    ShiftLeftEqual "<<=", ShiftRightEqual ">>=", AmpersandEqual "&=", CaretEqual "^=",
    BarEqual "|=",
}

impl TokenKind {
    pub(super) fn punctuator(self) -> Option<&'static str> {
        PUNCTUATORS.get(self as usize).copied()
    }
}

impl<'a> Token<'a> {
    pub(super) fn text(self) -> &'a str {
        self.spelling.text()
    }

    pub(super) fn is_word(self, word: &str) -> bool {
        self.kind == TokenKind::Identifier && self.text() == word
    }

    pub(super) fn keyword(self) -> Option<Keyword> {
        Keyword::of(self.spelling)
    }

    /// The error that this token is wherever it is used, if it is one.
    #[inline]
    pub(super) fn fault(self) -> Option<Diagnostic> {
        match self.kind {
            TokenKind::Unterminated => {
                let quote = self.text().matches(['"', '\'']).next()?;
                Some(Diagnostic::error(self.span, format!("the closing `{quote}` is missing")))
            }
            TokenKind::Stray => {
                let (at, c) = self.text().char_indices().find(|it| !is_word_character(it.1))?;
                Some(Diagnostic::error(self.part(at..at + c.len_utf8()), describe_stray(c)))
            }
            _ => None,
        }
    }

    /// Where a part of the spelling stands, or all of the token if the source spells it otherwise.
    fn part(self, range: Range<usize>) -> Span {
        let Span { file, start, end } = self.span;
        if (end - start) as usize != self.text().len() {
            return self.span;
        }
        Span { file, start: start + range.start as u32, end: start + range.end as u32 }
    }
}

pub(super) fn is_word_character(c: char) -> bool {
    c.is_alphanumeric()
        || matches!(c, '_' | '$' | '\u{300}'..='\u{36f}' | '\u{1f300}'..='\u{1faff}')
}

/// Tokens as text, with one space wherever the source has any.
pub(super) fn spell(tokens: &[Token<'_>]) -> String {
    let mut text = String::new();
    for token in tokens {
        if token.follows_space && !text.is_empty() {
            text.push(' ');
        }
        text += token.text();
    }
    text
}
