//! Tools that see into programs.

pub(crate) mod graph;
pub(crate) mod report;
pub(crate) mod slice;
mod subject;
pub(crate) mod tables;
mod text;

pub(crate) use subject::{Subject, UnknownFunction};
