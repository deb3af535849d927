//! From the text of a translation unit to its syntax tree: lexer, preprocessor and parser.

pub(super) mod ast;
mod keyword;
mod lexer;
mod name;
mod number;
mod operator;
mod outline;
mod parse;
mod parts;
mod preprocess;
mod quoted;
mod scoped;
mod token;

use std::fmt::Write;
use std::sync::Arc;

use bumpalo::Bump;

pub(super) use self::name::Name;
pub(super) use self::outline::outline;
pub(super) use self::scoped::Scoped;
use self::token::TokenKind;
use super::options::Options;
use crate::source::{Diagnostic, Outline, SourceFile, Sources};

/// How deep brackets, statements, declarators and macro arguments may nest.
const MAX_NESTING: u32 = 4096;

/// What reading any unit of one compilation needs.
#[derive(Clone, Copy)]
pub(super) struct Context<'c> {
    pub sources: &'c Sources,
    pub options: &'c Options,
    pub features: Features,
}

/// What `__has_builtin` and `__has_attribute` ask the later stages.
#[derive(Clone, Copy)]
pub(super) struct Features {
    pub has_builtin: fn(&str) -> bool,
    pub has_attribute: fn(&str) -> bool,
}

/// Preprocesses and parses a file. Gives `None` if errors left too little to be worth checking.
pub(super) fn parse<'a>(
    file: &Arc<SourceFile>,
    context: Context<'_>,
    arena: &'a Bump,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<ast::Unit<'a>> {
    parse::parse(&preprocess::preprocess(file, context, arena, diagnostics)?, arena, diagnostics)
}

/// The parts that can be cut from a file, unless it has errors.
pub(super) fn find_parts(file: &Arc<SourceFile>, context: Context<'_>) -> Option<Outline> {
    let arena = Bump::new();
    parts::find(preprocess::preprocess(file, context, &arena, &mut Vec::new())?, file.id, &arena)
}

/// The preprocessed tokens that do not come from built-in headers, one a line with place and kind.
pub(super) fn list_tokens(
    file: &Arc<SourceFile>,
    context: Context<'_>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<String> {
    let (arena, mut listing) = (Bump::new(), String::new());
    for token in preprocess::preprocess(file, context, &arena, diagnostics)?.tokens {
        let kind = match token.kind {
            _ if token.span.file.is_built_in() => continue,
            TokenKind::End => continue,
            TokenKind::Identifier if keyword::Keyword::is_reserved(token.spelling) => "keyword",
            TokenKind::Identifier => "identifier",
            TokenKind::Number => "number",
            TokenKind::Char => "character",
            TokenKind::String => "string",
            _ => "punctuator",
        };
        let source = context.sources.get(token.span.file);
        let (line, column) = source.position(token.span.start);
        writeln!(listing, "{}:{line}:{column}\t{kind}\t{}", source.name, token.spelling).ok()?;
    }
    Some(listing)
}
