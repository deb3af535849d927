//! The kinds of graph: each is a function from a program to the [model](super::Graph).

mod calls;
mod control;
mod data_flow;
mod modules;
mod sites;
mod summary;
mod syntax;

pub(crate) use calls::{call_graph, compact_call_graph, structure_chart};
pub(crate) use control::{control_flow, control_flow_of_statements, dominator_tree};
pub(crate) use data_flow::{data_flow_of_instructions, data_flow_of_statements};
pub(crate) use modules::modules;
pub(crate) use sites::Calls;
pub(crate) use summary::program_summary;
pub(crate) use syntax::syntax_tree;
