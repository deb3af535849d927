//! The end-to-end tests, as one binary because linking is slow. Each topic is a module.

mod claims;
mod diagnostics;
mod embedding;
mod programs;
mod software;
