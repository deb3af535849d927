//! The end-to-end tests, as one binary because linking is slow. Each topic is a module.

mod claims;
mod damaged_source;
mod diagnostics;
mod difftest;
mod embedding;
mod guarded;
mod includes;
mod library;
mod memory_check;
mod optimizer;
mod posix;
mod programs;
mod rules;
mod run_limits;
mod saved_files;
mod slicing;
mod software;
mod source_limits;
mod stored_files;
