//! Tools that see into programs: [slices](mod@slice), tables, graphs, traces and the report.
//!
//! Slicing is part of the library's API. Only the `weir` command reaches the rest.

mod counts;
pub mod slice;
mod subject;
mod text;

#[cfg(feature = "cli")]
pub(crate) mod graph;
#[cfg(feature = "cli")]
mod lookup;
#[cfg(feature = "cli")]
pub(crate) mod output;
#[cfg(feature = "cli")]
pub(crate) mod query;
#[cfg(feature = "cli")]
pub(crate) mod report;
#[cfg(feature = "cli")]
mod spelling;
#[cfg(feature = "cli")]
pub(crate) mod tables;
#[cfg(feature = "cli")]
pub(crate) mod trace;
#[cfg(feature = "cli")]
mod view;

#[cfg(feature = "cli")]
pub(crate) use lookup::UnknownFunction;
pub(crate) use subject::Subject;
