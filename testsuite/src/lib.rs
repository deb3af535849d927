//! What the end-to-end tests and the benchmarks of weir share.

#![forbid(unsafe_code)]

mod check;
mod files;
mod rules;
mod run;
pub mod software;

pub use check::{Expectation, check_each, levels, single_passes};
pub use files::{files_under, repository};
pub use rules::shipped_rules;
pub use run::{ENGINES, Run, body_of, compile, lower, optimize, run};

/// The examples of the page on embedding are tests.
#[cfg(doctest)]
#[doc = include_str!("../../docs/embedding.md")]
struct Embedding;
