//! The front end of the textbook language: While, and Dijkstra's guarded commands.
//!
//! A program becomes one function, `main`. Statement 0 is its head, which owns the code that
//! fetches the initial values; the others follow in source order, except that the test of a
//! `do ... while` comes before its body.

mod ast;
mod dump;
mod lexer;
mod lower;
mod parse;
mod runtime;

use bumpalo::Bump;
use weir_passes::ir::Program;

use crate::source::{Diagnosed, Outline, SourceFile, SyntaxTree};

#[cfg(feature = "cli")]
pub(crate) use runtime::{prints_variables, takes_settings};

/// There is a program unless there are errors. Variables are live at the end only if they are
/// to be printed there.
pub(crate) fn compile(file: &SourceFile, prints_variables: bool) -> Diagnosed<Program> {
    with_tree(file, |tree| lower::lower(tree, file, prints_variables))
}

/// The shape of a file that compiles.
pub(crate) fn outline(file: &SourceFile) -> Outline {
    let (parts, _) = with_tree(file, |tree| tree.parts.clone());
    Outline { parts: parts.unwrap_or_default(), ..Outline::default() }
}

/// The label of each statement and test of a file that compiles, by the offset at which it starts.
#[cfg(feature = "cli")]
pub(crate) fn labels(file: &SourceFile) -> std::collections::BTreeMap<u32, usize> {
    with_tree(file, |tree| tree.labels.clone()).0.unwrap_or_default()
}

/// One token a line, with its place.
pub(crate) fn dump_tokens(file: &SourceFile) -> Diagnosed<String> {
    let (tokens, errors) = lexer::lex(file);
    (errors.is_empty().then(|| dump::tokens(&tokens, file)), errors)
}

pub(crate) fn dump_ast(file: &SourceFile) -> Diagnosed<SyntaxTree> {
    with_tree(file, |tree| dump::tree(tree.body))
}

fn with_tree<T>(file: &SourceFile, use_tree: impl FnOnce(&ast::Program<'_>) -> T) -> Diagnosed<T> {
    let arena = Bump::new();
    let (tokens, errors) = lexer::lex(file);
    if !errors.is_empty() {
        return (None, errors);
    }
    let (tree, diagnostics) = parse::parse(file, &tokens, &arena);
    (tree.as_ref().map(use_tree), diagnostics)
}
