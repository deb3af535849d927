//! Tools that see into programs.

pub(crate) mod graph;
pub(crate) mod report;
pub(crate) mod slice;
pub(crate) mod tables;
