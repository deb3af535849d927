//! Separate compilation: the stages of one unit at a time, and of the link, as `weir cc` runs them.

use std::sync::Arc;

use weir_passes::ir::Program;

use super::arena::Arena;
use super::budget::Reserve;
use super::object::{Object, Strength};
pub(crate) use super::syntax::Listing;
use super::{Options, compile_unit, context, library, link_objects, syntax};
use crate::source::{Diagnosed, SourceFile, Sources};

/// A unit that is ready to be linked with others of the same [`Sources`].
pub(crate) struct Linkable(Object);

impl Linkable {
    pub(crate) fn compile(
        file: &Arc<SourceFile>,
        sources: &Sources,
        options: &Options,
    ) -> Diagnosed<Self> {
        let (object, diagnostics) = compile_unit(file, sources, options, &Reserve::new(options));
        (object.map(Self), diagnostics)
    }

    /// The external names that it defines.
    pub(crate) fn defines(&self) -> impl Iterator<Item = &str> {
        self.0.exports.iter().filter(|it| it.strength != Strength::Inline).map(|it| &*it.name)
    }

    /// The names for which it would take a member from an archive. An inline definition is only a
    /// stand-in for the external one, and a weak reference does without.
    pub(crate) fn needs(&self) -> impl Iterator<Item = &str> {
        let inline = self.0.exports.iter().filter(|it| it.strength == Strength::Inline);
        let imports = self.0.imports().filter(|it| !it.is_weak);
        imports.map(|it| &*it.name).chain(inline.map(|it| &*it.name))
    }

    /// Whether it has a constructor or a destructor.
    pub(crate) fn runs_unasked(&self) -> bool {
        !self.0.constructors.is_empty() || !self.0.destructors.is_empty()
    }

    /// Lets other definitions of its names take the place of its own, as a shared library does.
    pub(crate) fn yield_names(&mut self) {
        for export in &mut self.0.exports {
            export.strength = export.strength.min(Strength::Weak);
        }
    }
}

/// Links a program, which must have a `main`.
pub(crate) fn link(units: Vec<Linkable>, sources: &Sources) -> Diagnosed<Program> {
    let options = Options { requires_main: true, ..Options::default() };
    link_objects(units.into_iter().map(|unit| unit.0).collect(), sources, &options)
}

/// Whether the built-in library defines a name.
pub(crate) fn is_in_library(name: &str) -> bool {
    library::source_defining(name).is_some() || weir_vm::library::lookup(name).is_some()
}

/// What the preprocessor makes of a file, as text.
pub(crate) fn preprocess(
    file: &Arc<SourceFile>,
    sources: &Sources,
    options: &Options,
    listing: Listing,
) -> Diagnosed<String> {
    Reserve::new(options).fund(|budget, diagnostics| {
        let context = context(file, sources, options);
        Some(syntax::list(file, context, &Arena::new(budget), diagnostics, listing))
    })
}
