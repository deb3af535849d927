//! What the end-to-end tests and the benchmarks of weir share.

#![forbid(unsafe_code)]

mod files;
pub mod software;

pub use files::{files_under, repository};
