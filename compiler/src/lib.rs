//! An optimizing compiler for C and the textbook While language, and the tools built on it.
//!
//! A [`Compiler`] turns source into bytecode, which a [`vm::Builder`] runs in a sandbox:
//!
//! ```
//! use weir_compiler::vm::{Builder, scalar::Value};
//! use weir_compiler::{Compiler, Level};
//!
//! let source = "int gcd(int a, int b) { return b ? gcd(b, a % b) : a; }";
//! let compiler = Compiler::new().source("gcd.c", source).export("gcd").level(Level::O2);
//! let mut instance = Builder::new().fuel(10_000).instantiate(compiler.compile()?.module)?;
//! assert_eq!(instance.call("gcd", &[84.into(), 36.into()])?, Some(Value::from(12)));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! To add a pass of your own, see [`passes::pass`].

#![forbid(unsafe_code)]

#[cfg(feature = "cli")]
mod bench;
mod c;
#[cfg(feature = "cli")]
mod cc;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
pub mod difftest;
mod driver;
mod emit;
mod guarded;
mod inspect;
#[cfg(feature = "cli")]
mod rule_file;
mod source;

pub use driver::{Compiled, Compiler, Error, Lowered, emit};
pub use inspect::slice;
pub use source::{Report, Severity};
pub use weir_passes::pipeline::{Level, Pipeline};
pub use {weir_passes as passes, weir_vm as vm};
