//! What a compilation of C can be told.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Instant;

use weir_passes::ir::Signature;

use crate::source::SourceFile;

#[derive(Clone, Debug, Default)]
pub(crate) struct Options {
    /// The directories of `-I`, in order.
    pub include_dirs: Vec<PathBuf>,
    /// The `-D` and `-U` flags, in order.
    pub macros: Vec<MacroOption>,
    /// Files in memory that `#include` finds by their names, before it looks anywhere else.
    pub headers: Vec<Arc<SourceFile>>,
    pub include_access: IncludeAccess,
    /// The bytes that compiling may spend beyond what the source earns, if not the usual ones.
    pub budget: Option<u64>,
    /// When to give up.
    pub deadline: Option<Instant>,
    /// The functions that an embedder supplies.
    pub host_functions: Vec<(String, Signature)>,
    /// The functions that the host may call by name.
    pub exports: Vec<String>,
    /// Whether a program without `main` is an error.
    pub requires_main: bool,
    /// Whether the files may be only a part of a program, which is to be looked at and not run.
    /// Names that nothing defines are then taken to be defined elsewhere.
    pub is_partial: bool,
    /// Whether to keep what slicing needs: paths that no run takes, and where macros were invoked.
    pub is_literal: bool,
}

/// Which files `#include` may read.
#[derive(Clone, Debug, Default)]
pub(crate) enum IncludeAccess {
    #[default]
    Anywhere,
    /// Those in or below these folders, whose paths are canonical.
    Below(Vec<PathBuf>),
    Nowhere,
}

#[derive(Clone, Debug)]
pub(crate) enum MacroOption {
    /// `NAME`, `NAME=BODY` or `NAME(PARAMETERS)=BODY`.
    Define(String),
    Undefine(String),
}

impl Options {
    pub(super) fn host_function(&self, name: &str) -> Option<&Signature> {
        self.host_functions.iter().find(|function| function.0 == name).map(|function| &function.1)
    }
}
