//! Measures what pipelines do to programs, and checks that all of them leave the output alone.

mod chart;
mod lineup;
mod measure;
mod results;
mod tables;

pub(crate) use lineup::{Comparisons, lineup};
pub(crate) use measure::Benchmark;
