//! What either evaluator is asked.

use super::flow::{Flow, Node};
use super::language::Path;
use super::term::Bindings;
use crate::ir::Loop;

/// Which ways to extend `given` make all paths of the `stretch` match the expression of `path`?
pub(super) struct Question<'a> {
    pub flow: &'a Flow<'a>,
    pub path: &'a Path,
    pub stretch: Stretch,
    pub given: &'a Bindings,
}

/// A set of paths, which is never empty.
#[derive(Clone, Copy)]
pub(super) enum Stretch {
    /// From the entry to just before an instruction.
    Before(Node),
    /// From just after an instruction to the exit.
    After(Node),
    /// From the header of a loop to the next visit there.
    Around(Loop),
}
