//! Cuts a file into preprocessing tokens, after joining the lines that end in a backslash.

use std::ops::Range;

use logos::Logos;

use super::keyword::KEYWORDS;
use super::name::Interner;
use super::token::{PUNCTUATORS, Token, TokenKind, is_word_character};
use crate::c::arena::Arena;
use crate::source::{FileId, SourceFile, Span};

/// An interner that has numbered the keywords, and then the punctuators.
pub(super) fn new_interner(arena: &Arena) -> Interner<'_> {
    Interner::new(
        arena,
        KEYWORDS.iter().map(|keyword| keyword.0).chain(PUNCTUATORS.iter().copied()),
    )
}

/// The text of a file without its line splices.
#[derive(Clone, Copy)]
pub(super) struct Spliced<'a> {
    pub text: &'a str,
    file: FileId,
    /// For each splice, its offset in `text` and the number of bytes removed up to its end.
    splices: &'a [(u32, u32)],
}

impl<'a> Spliced<'a> {
    pub(super) fn new(file: &SourceFile, arena: &'a Arena) -> Self {
        let source = file.text.as_str();
        let mut text = String::new();
        let (mut splices, mut copied) = (Vec::new(), 0);
        for (at, _) in source.match_indices('\\') {
            if let Some(rest) = source[at + 1..].trim_start_matches([' ', '\t']).strip_prefix('\n')
            {
                text.push_str(&source[copied..at]);
                copied = source.len() - rest.len();
                splices.push((text.len() as u32, (copied - text.len()) as u32));
            }
        }
        let text = if copied == 0 { source } else { &(text + &source[copied..]) };
        Self { text: arena.alloc_str(text), file: file.id, splices: arena.alloc_slice(&splices) }
    }

    /// Text that the preprocessor made, and whose spans it will replace.
    pub(super) fn synthetic(text: &'a str, file: FileId) -> Self {
        Self { text, file, splices: &[] }
    }
}

#[derive(Clone)]
pub(super) struct Lexer<'a> {
    raw: logos::Lexer<'a, TokenKind>,
    source: Spliced<'a>,
    /// The number of bytes that splices removed before the current token.
    removed: u32,
    /// Whether no token has been read on the current line.
    is_line_fresh: bool,
    /// The comment that the end of the file cut short.
    pub open_comment: Option<Span>,
}

impl<'a> Lexer<'a> {
    pub(super) fn new(source: Spliced<'a>) -> Self {
        let mut raw = TokenKind::lexer(source.text);
        if source.text.starts_with("#!") {
            raw.bump(line_length(source.text));
        }
        Self { raw, source, removed: 0, is_line_fresh: true, open_comment: None }
    }

    #[inline]
    pub(super) fn next(&mut self, names: &mut Interner<'a>) -> Token<'a> {
        let (kind, follows_space) = self.scan(false);
        self.token(kind, follows_space, names)
    }

    /// The next token, unless the line ends first.
    pub(super) fn next_in_line(&mut self, names: &mut Interner<'a>) -> Option<Token<'a>> {
        if self.is_line_fresh {
            return None;
        }
        let (kind, follows_space) = self.scan(true);
        (!matches!(kind, TokenKind::Newline | TokenKind::End))
            .then(|| self.token(kind, follows_space, names))
    }

    /// Skips past the `#` of the next directive, and says whether there is one.
    pub(super) fn skip_to_directive(&mut self) -> bool {
        loop {
            let kind = self.scan(false).0;
            let starts_line = std::mem::replace(&mut self.is_line_fresh, false);
            if kind == TokenKind::End || starts_line && kind == TokenKind::Hash {
                return kind != TokenKind::End;
            }
        }
    }

    /// Whether only space and comments remain.
    pub(super) fn is_exhausted(&self) -> bool {
        self.clone().scan(false).0 == TokenKind::End
    }

    /// Reads `<name>` or `"name"`, within which nothing is a comment or an escape, if one is next.
    pub(super) fn header_name(&mut self) -> Option<&'a str> {
        let rest = self.raw.remainder();
        let line = &rest[..line_length(rest)];
        let start = line.trim_start_matches([' ', '\t']);
        let closer = match start.bytes().next()? {
            b'<' => '>',
            b'"' => '"',
            _ => return None,
        };
        let name = &start[..start[1..].find(closer)? + 2];
        self.raw.bump(line.len() - start.len() + name.len());
        Some(name)
    }

    /// Passes space and comments, and gives the kind of what follows and whether any came first.
    #[inline]
    fn scan(&mut self, stops_at_newline: bool) -> (TokenKind, bool) {
        let mut follows_space = false;
        loop {
            match self.raw.next().map_or(TokenKind::End, |kind| kind.unwrap_or(TokenKind::Stray)) {
                TokenKind::Space => {}
                TokenKind::LineComment => self.raw.bump(line_length(self.raw.remainder())),
                TokenKind::BlockComment => self.skip_comment(),
                TokenKind::Newline => {
                    self.is_line_fresh = true;
                    if stops_at_newline {
                        return (TokenKind::Newline, follows_space);
                    }
                }
                kind => return (kind, follows_space || self.is_line_fresh),
            }
            follows_space = true;
        }
    }

    fn skip_comment(&mut self) {
        let rest = self.raw.remainder();
        let mut slashes = rest.match_indices('/').map(|found| found.0);
        let length = slashes.find(|&at| rest[..at].ends_with('*')).map(|at| at + 1);
        if length.is_none() {
            self.open_comment = Some(self.span(self.raw.span()));
        }
        self.raw.bump(length.unwrap_or(rest.len()));
    }

    #[inline]
    fn token(
        &mut self,
        mut kind: TokenKind,
        follows_space: bool,
        names: &mut Interner<'a>,
    ) -> Token<'a> {
        let text = self.raw.slice();
        // A digraph is longer than what it stands for, and `#` must spell it as it was written.
        let spelling = if kind.punctuator().is_some_and(|usual| usual.len() == text.len()) {
            names.get(KEYWORDS.len() + kind as usize)
        } else if kind == TokenKind::ForeignWord {
            let word = with_characters_named(text);
            let is_valid = word.chars().all(is_word_character);
            kind = if is_valid { TokenKind::Identifier } else { TokenKind::Stray };
            names.intern_copy(&word)
        } else {
            names.intern(text)
        };
        let (span, starts_line) =
            (self.span(self.raw.span()), std::mem::take(&mut self.is_line_fresh));
        Token { kind, spelling, span, follows_space, starts_line, is_inert: false }
    }

    /// Where a range of the spliced text lies in the file. Ranges must come in order.
    #[inline]
    fn span(&mut self, range: Range<usize>) -> Span {
        let start = range.start as u32 + self.removed_before(range.start as u32 + 1);
        let end = range.end as u32 + self.removed_before(range.end as u32);
        Span { file: self.source.file, start, end }
    }

    #[inline]
    fn removed_before(&mut self, offset: u32) -> u32 {
        while let [(at, removed), rest @ ..] = self.source.splices
            && *at < offset
        {
            (self.removed, self.source.splices) = (*removed, rest);
        }
        self.removed
    }
}

fn line_length(text: &str) -> usize {
    text.find('\n').unwrap_or(text.len())
}

/// Replaces each valid `\uXXXX` or `\UXXXXXXXX` in an identifier with its character.
fn with_characters_named(word: &str) -> String {
    let mut pieces = word.split('\\');
    let mut named = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let end = if piece.starts_with('u') { 5 } else { 9 };
        let code = piece.get(1..end).and_then(|digits| u32::from_str_radix(digits, 16).ok());
        match code.and_then(char::from_u32).filter(|c| !c.is_ascii()) {
            Some(c) => named.extend([c].into_iter().chain(piece[end..].chars())),
            None => named.extend(["\\", piece]),
        }
    }
    named
}
