//! Measures the `weir` binary from outside: against its peers, and against ever larger inputs.

#![forbid(unsafe_code)]

mod measure;
pub mod race;
pub mod scaling;
mod shapes;

pub use measure::Result;
