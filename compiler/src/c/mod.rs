//! The C front end: from source files to one linked program.
//!
//! Each file goes through [`syntax`], [`check`] and [`lower`] by itself, and [`link`] joins them.

mod access;
mod arena;
mod basic;
mod budget;
mod check;
mod flags;
mod library;
mod link;
mod lower;
mod object;
mod options;
#[cfg_attr(not(feature = "cli"), allow(dead_code))]
pub(crate) mod separate;
mod syntax;
mod typed;

use std::path::Path;
use std::sync::Arc;

use hashbrown::HashSet;
use rayon::prelude::*;
use weir_passes::ir::Program;

pub(crate) use self::access::IncludeAccess;
#[cfg(feature = "cli")]
pub(crate) use self::access::{IncludeLog, StoredHeader, normalized};
use self::arena::Arena;
use self::budget::Reserve;
pub(crate) use self::flags::{Flags, MacroOption};
use self::object::Object;
pub(crate) use self::options::Options;
use crate::source::{Diagnosed, Diagnostic, Outline, SourceFile, Sources, Span, SyntaxTree};

/// Compiles and links files. There is a program unless one of the diagnostics is an error.
///
/// Several files are compiled in parallel on the current rayon pool. Nested source is handled by
/// recursion, so every thread needs a stack of 256 MB for the deepest that the limits allow.
pub(crate) fn compile(
    files: &[Arc<SourceFile>],
    sources: &Sources,
    options: &Options,
) -> Diagnosed<Program> {
    let reserve = Reserve::new(options);
    let compile = |file| compile_unit(file, sources, options, &reserve);
    let units: Vec<_> = match files {
        [only] => vec![compile(only)],
        _ => files.par_iter().map(compile).collect(),
    };
    let (objects, diagnostics): (Vec<_>, Vec<_>) = units.into_iter().unzip();
    let mut diagnostics: Vec<Diagnostic> = diagnostics.into_iter().flatten().collect();
    // What is wrong in a header is said once, however many units include it.
    let mut seen = HashSet::new();
    diagnostics.retain(|it| seen.insert((it.span, it.message.clone())));
    let Some(objects) = objects.into_iter().collect() else { return (None, diagnostics) };
    let (program, mut faults) = link_objects(objects, sources, options);
    diagnostics.append(&mut faults);
    (program, diagnostics)
}

fn link_objects(objects: Vec<Object>, sources: &Sources, options: &Options) -> Diagnosed<Program> {
    let mut diagnostics = Vec::new();
    // The user's macros and include directories must not reach the library's own sources.
    let plain = Options::default();
    let linked = link::link(objects, sources, options, |symbol| {
        let (name, text) = library::source_defining(symbol)?;
        let file = sources.add_built_in(name, text);
        let (object, mut faults) = compile_unit(&file, sources, &plain, &Reserve::new(&plain));
        diagnostics.append(&mut faults);
        object
    });
    let program = linked.map_err(|mut errors| diagnostics.append(&mut errors)).ok();
    (program, diagnostics)
}

fn compile_unit(
    file: &Arc<SourceFile>,
    sources: &Sources,
    options: &Options,
    reserve: &Reserve,
) -> Diagnosed<Object> {
    let (object, mut diagnostics) = reserve.fund(|budget, diagnostics| {
        let arena = Arena::new(budget);
        let unit = syntax::parse(file, context(file, sources, options), &arena, diagnostics)?;
        let unit = check::check(unit, &arena, diagnostics);
        let is_sound = !diagnostics.iter().any(Diagnostic::is_error);
        is_sound.then(|| lower::lower(unit, budget, options.is_literal))
    });
    let is_in_system_header = |span: Span| {
        let name = &sources.get(span.file).name;
        span.file != file.id && options.flags_of(file).is_system_header(Path::new(&**name))
    };
    diagnostics.retain(|it| it.is_error() || !it.span.is_some_and(is_in_system_header));
    (object, diagnostics)
}

/// The tokens of a file after preprocessing, as text.
pub(crate) fn dump_tokens(
    file: &Arc<SourceFile>,
    sources: &Sources,
    options: &Options,
) -> Diagnosed<String> {
    Reserve::new(options).fund(|budget, diagnostics| {
        syntax::dump_tokens(file, context(file, sources, options), &Arena::new(budget), diagnostics)
    })
}

/// The syntax tree of a file.
pub(crate) fn dump_ast(
    file: &Arc<SourceFile>,
    sources: &Sources,
    options: &Options,
) -> Diagnosed<SyntaxTree> {
    Reserve::new(options).fund(|budget, diagnostics| {
        syntax::dump_ast(file, context(file, sources, options), &Arena::new(budget), diagnostics)
    })
}

/// The shape of a file that compiles.
pub(crate) fn outline(file: &Arc<SourceFile>, sources: &Sources, options: &Options) -> Outline {
    let (outline, _) = Reserve::new(options).fund(|budget, diagnostics| {
        syntax::outline(file, context(file, sources, options), &Arena::new(budget), diagnostics)
    });
    outline.unwrap_or_default()
}

fn context<'c>(
    file: &SourceFile,
    sources: &'c Sources,
    options: &'c Options,
) -> syntax::Context<'c> {
    syntax::Context { sources, options, flags: options.flags_of(file), features: check::FEATURES }
}
