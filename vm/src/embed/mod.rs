//! The API for running bytecode from a Rust program.

mod arguments;
mod builder;
mod capture;
mod engine;
mod instance;
mod timed;

pub use builder::Builder;
pub use capture::Capture;
pub use engine::Engine;
pub use instance::{Instance, Statistics, Usage};
