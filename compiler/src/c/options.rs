//! What a compilation of C can be told.

use std::sync::Arc;
use std::time::Instant;

use hashbrown::HashMap;
use weir_passes::ir::Signature;

use super::access::IncludeAccess;
use super::flags::Flags;
use crate::source::SourceFile;

#[derive(Clone, Debug, Default)]
pub(crate) struct Options {
    pub flags: Flags,
    /// The flags that some files have in place of those, by the files' names.
    pub own_flags: Arc<HashMap<String, Flags>>,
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

impl Options {
    pub(super) fn flags_of(&self, file: &SourceFile) -> &Flags {
        self.own_flags.get(&*file.name).unwrap_or(&self.flags)
    }

    pub(super) fn host_function(&self, name: &str) -> Option<&Signature> {
        self.host_functions.iter().find(|function| function.0 == name).map(|function| &function.1)
    }
}
