//! Tools that see into programs.

pub(crate) mod graph;
mod library;
mod memory;
pub(crate) mod query;
pub(crate) mod report;
pub mod slice;
mod spelling;
mod subject;
pub(crate) mod tables;
mod text;
mod view;

pub(crate) use subject::{Subject, UnknownFunction};
