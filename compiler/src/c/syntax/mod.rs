//! From the text of a translation unit to its syntax tree: lexer, preprocessor and parser.

pub(super) mod ast;
mod dump;
mod keyword;
mod lexer;
mod name;
mod number;
mod operator;
mod outline;
mod parse;
mod preprocess;
mod quoted;
mod scoped;
mod token;

use std::sync::Arc;

pub(super) use self::name::Name;
pub(crate) use self::preprocess::listing::Listing;
pub(super) use self::preprocess::listing::list;
pub(super) use self::scoped::Scoped;
use super::flags::Flags;
use super::options::Options;
use crate::c::arena::Arena;
use crate::c::budget::Diagnostics;
use crate::source::{Outline, SourceFile, Sources, SyntaxTree};

/// How deep brackets, statements, declarators and macro arguments may nest.
const MAX_NESTING: u32 = 4096;

/// What reading any unit of one compilation needs.
#[derive(Clone, Copy)]
pub(super) struct Context<'c> {
    pub sources: &'c Sources,
    pub options: &'c Options,
    pub flags: &'c Flags,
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
    arena: &'a Arena,
    diagnostics: &mut Diagnostics,
) -> Option<ast::Unit<'a>> {
    parse::parse(&preprocess::preprocess(file, context, arena, diagnostics)?, arena, diagnostics)
}

/// The parts that can be cut from a file, unless it has errors.
pub(super) fn outline(
    file: &Arc<SourceFile>,
    context: Context<'_>,
    arena: &Arena,
    diagnostics: &mut Diagnostics,
) -> Option<Outline> {
    outline::find(preprocess::preprocess(file, context, arena, diagnostics)?, file.id, arena)
}

pub(super) fn dump_tokens(
    file: &Arc<SourceFile>,
    context: Context<'_>,
    arena: &Arena,
    diagnostics: &mut Diagnostics,
) -> Option<String> {
    let preprocessed = preprocess::preprocess(file, context, arena, diagnostics)?;
    Some(dump::tokens(&preprocessed.tokens, context.sources))
}

pub(super) fn dump_ast(
    file: &Arc<SourceFile>,
    context: Context<'_>,
    arena: &Arena,
    diagnostics: &mut Diagnostics,
) -> Option<SyntaxTree> {
    parse(file, context, arena, diagnostics).map(dump::tree)
}
