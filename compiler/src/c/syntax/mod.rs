//! From the text of a translation unit to its syntax tree: lexer, preprocessor and parser.

pub(super) mod ast;
mod name;

use std::sync::Arc;

use bumpalo::Bump;

pub(super) use self::name::Name;
use super::options::Options;
use crate::source::{Diagnostic, SourceFile, Sources};

/// Preprocesses and parses a file. Gives `None` if errors left too little to be worth checking.
pub(super) fn parse<'a>(
    file: &Arc<SourceFile>,
    sources: &Sources,
    options: &Options,
    arena: &'a Bump,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<&'a [ast::Item<'a>]> {
    let _ = (file, sources, options, arena);
    diagnostics.push(Diagnostic::general_error("the C parser is not available"));
    None
}
