//! The kinds of graph: each is a function from a program to the [model](super::Graph).

mod control;
mod syntax;

pub(crate) use control::{control_flow, dominator_tree};
pub(crate) use syntax::syntax_tree;
