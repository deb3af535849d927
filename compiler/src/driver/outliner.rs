//! Gives slicing the outline of each input, so that a slice can be cut from the user's own text.

use std::sync::Arc;

use super::threads::on_deep_stack;
use crate::source::{Outline, SourceFile, Sources};
use crate::{c, guarded};

/// Finds the shapes of the files that a program was compiled from, without reading them again.
pub(crate) struct Outliner {
    /// The files that were given, in order.
    pub inputs: Vec<Arc<SourceFile>>,
    pub(super) sources: Sources,
    /// `None` for the textbook language.
    pub(super) c: Option<c::Options>,
}

impl Outliner {
    pub(crate) fn outline(&self, input: &Arc<SourceFile>) -> Outline {
        on_deep_stack(|| match &self.c {
            Some(options) => c::outline(input, &self.sources, options),
            None => guarded::outline(input),
        })
    }
}
