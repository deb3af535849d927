//! A program together with its text, for tools that answer in the user's own source.

use std::sync::Arc;

use weir_passes::ir::Program;

use super::threads::on_deep_stack;
use crate::source::{Outline, Report, SourceFile, Sources};
use crate::{c, guarded};

/// A program whose code has every path that its text has, even those that no run can take: a
/// constant test keeps both edges, and the block after a jump is what would run without the jump.
pub(crate) struct Literal {
    pub program: Program,
    pub warnings: Vec<Report>,
    /// The files that were given, in order.
    pub inputs: Vec<Arc<SourceFile>>,
    /// Those, and all that they include.
    pub sources: Sources,
    /// `None` for the textbook language.
    pub(super) c: Option<c::Options>,
}

impl Literal {
    pub(crate) fn is_c(&self) -> bool {
        self.c.is_some()
    }

    /// The shape of one of the inputs.
    pub(crate) fn outline(&self, input: &Arc<SourceFile>) -> Outline {
        on_deep_stack(|| match &self.c {
            Some(options) => c::outline(input, &self.sources, options),
            None => guarded::outline(input),
        })
    }
}
