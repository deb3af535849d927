//! The end-to-end tests, as one binary because linking is slow. Each topic is a module.

mod claims;
mod damaged_source;
mod diagnostics;
mod embedding;
mod guarded;
mod includes;
mod memory_check;
mod programs;
mod saved_files;
mod software;
mod source_limits;
