//! Measures what pipelines do to programs, and checks that all of them leave the output alone.

mod chart;
mod measure;
mod results;
mod tables;
mod variant;

pub(crate) use measure::Benchmark;
pub(crate) use variant::Variant;
