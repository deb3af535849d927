//! Tests of the `weir` binary itself. They stand in its package because only there does cargo build it
//! for a test.

mod bench;
mod build;
mod docs;
mod run;
mod sandbox;
mod shell;
