//! Differential testing.

pub mod generate;
