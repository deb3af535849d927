//! The preprocessor's result as text, for `weir cc -E`.

use std::sync::Arc;

use logos::Logos;

use super::Preprocessor;
use crate::c::arena::Arena;
use crate::c::budget::Diagnostics;
use crate::c::syntax::Context;
use crate::c::syntax::quoted::escape;
use crate::c::syntax::token::{Token, TokenKind};
use crate::source::{FileId, SourceFile, Sources};

/// A gap of more lines than this is bridged by a line marker.
const MAX_BLANK_LINES: u32 = 8;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Listing {
    /// The tokens, with markers of their files and lines.
    Marked,
    /// The tokens alone.
    #[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only `weir cc` asks for it"))]
    Plain,
    /// The macros that are defined at the end.
    Macros,
}

/// Stray characters and quotes are no errors here, since what is preprocessed need not be C.
pub(in crate::c) fn list(
    file: &Arc<SourceFile>,
    context: Context<'_>,
    arena: &Arena,
    diagnostics: &mut Diagnostics,
    listing: Listing,
) -> String {
    let mut preprocessor = Preprocessor::new(file, context, arena, diagnostics);
    preprocessor.run();
    if listing == Listing::Macros {
        preprocessor.define_type_macros();
        return preprocessor.macros.directives(&preprocessor.names);
    }
    let has_markers = listing == Listing::Marked;
    let mut page = Page { text: String::new(), has_markers, file: file.id, line: 1, last: "" };
    page.mark(file, 1);
    let mut packing = preprocessor.pragmas.packing.iter().peekable();
    for (index, &token) in preprocessor.output.iter().enumerate() {
        // Of the pragmas, only this one is not over once it has been read.
        while let Some((_, value)) = packing.next_if(|change| change.0 == index) {
            let value = value.map(|it| it.to_string()).unwrap_or_default();
            page.directive(&format!("#pragma pack({value})"));
        }
        match token.kind {
            TokenKind::End => page.end_line(),
            _ => page.token(token, context.sources),
        }
    }
    page.text
}

struct Page<'a> {
    text: String,
    has_markers: bool,
    /// The place that a reader of the text takes the current line to be from.
    file: FileId,
    line: u32,
    /// The last token of the current line, which is empty if there is none.
    last: &'a str,
}

impl<'a> Page<'a> {
    fn token(&mut self, token: Token<'a>, sources: &Sources) {
        let source = sources.get(token.span.file);
        let (line, column) = source.position(token.span.start);
        // A macro's body stands at its name, which may be above the argument that came last.
        let goes_back = line < self.line && (token.starts_line || self.last.is_empty());
        if source.id != self.file || goes_back || line > self.line + MAX_BLANK_LINES {
            self.mark(&source, line);
        } else if line > self.line {
            self.end_line();
            let blank = if self.has_markers { line - self.line } else { 0 };
            self.text += &"\n".repeat(blank as usize);
            self.line = line;
        }
        if self.last.is_empty() {
            let before = source.line(line).bytes().take(column as usize - 1);
            self.text.extend(before.take_while(u8::is_ascii_whitespace).map(|_| ' '));
        } else if token.follows_space || would_merge(self.last, token.text()) {
            self.text.push(' ');
        }
        self.text += token.text();
        self.last = token.text();
    }

    fn mark(&mut self, source: &SourceFile, line: u32) {
        self.end_line();
        if self.has_markers {
            self.directive(&format!("# {line} \"{}\"", escape(&source.name)));
        }
        (self.file, self.line) = (source.id, line);
    }

    fn directive(&mut self, text: &str) {
        self.end_line();
        self.text.extend([text, "\n"]);
        self.line += 1;
    }

    fn end_line(&mut self) {
        if !std::mem::take(&mut self.last).is_empty() {
            self.text.push('\n');
            self.line += 1;
        }
    }
}

/// Whether two tokens would be read as others if nothing stood between them.
fn would_merge(left: &str, right: &str) -> bool {
    let joined = [left, right].concat();
    let mut lexer = TokenKind::lexer(&joined);
    lexer.next();
    lexer.span().end != left.len() || joined == ".."
}
