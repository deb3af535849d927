//! Tests of the `weir` binary itself. They stand in its package because only there does cargo build
//! it for a test.

mod analyze;
mod bench;
mod build;
mod cc;
mod course;
mod database;
mod difftest;
mod docs;
mod graph;
mod linking;
mod paths;
mod report;
mod rules;
mod run;
mod sandbox;
mod shell;
mod slice;
#[cfg(unix)]
mod streams;
