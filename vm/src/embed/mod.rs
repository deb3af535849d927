//! The API for running bytecode from a Rust program.

mod arguments;
mod builder;
mod capture;
mod instance;
mod timed;

pub use builder::{Builder, Engine};
pub use capture::Capture;
pub use instance::{Instance, Statistics, Usage};
