//! The weir virtual machine: scalar arithmetic, bytecode, and the engines that run it in a sandbox.
//!
//! ```no_run
//! use weir_vm::bytecode::Module;
//! use weir_vm::{Builder, Capture, Outcome};
//!
//! let module = Module::from_bytes(&std::fs::read("hello.wbc")?)?;
//! let output = Capture::new();
//! let mut instance = Builder::new().stdout(output.clone()).fuel(1_000_000).instantiate(module)?;
//! assert_eq!(instance.run()?, Outcome::Exited(0));
//! print!("{}", output.text());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | to | use |
//! |---|---|
//! | run a module | [`Builder`], [`Instance`], [`Outcome`] |
//! | exchange values with it | [`scalar::Value`], [`scalar::Signature`], [`Memory`], [`Stop`] |
//! | watch it run | [`Instance::profile`], [`trace`] |
//! | generate or examine bytecode | [`bytecode`], [`scalar`] |

#![deny(unsafe_code)]
#![warn(missing_debug_implementations)]

mod backtrace;
pub mod bytecode;
mod check;
mod embed;
mod environment;
mod error;
#[allow(unsafe_code, reason = "the fast engine omits the checks that the verifier has made")]
#[cfg_attr(not(native_engine), allow(dead_code, unused_imports))]
mod fast;
mod ledger;
#[doc(hidden)]
pub mod library;
mod machine;
mod memory;
mod meter;
#[allow(unsafe_code, reason = "the native engine runs the machine code that it makes")]
#[cfg_attr(not(native_engine), path = "native/absent.rs")]
mod native;
mod profile;
mod reference;
pub mod scalar;
#[cfg(test)]
mod tests;
#[cfg_attr(not(native_engine), allow(dead_code))]
mod tiering;
pub mod trace;
mod trap;

pub use backtrace::{Backtrace, Frame, Place};
pub use embed::{Builder, Capture, Engine, Instance, Statistics, Usage};
pub use environment::Lack;
pub use error::Error;
pub use memory::Memory;
pub use profile::{FunctionProfile, LineProfile, Profile};
pub use trap::{Outcome, Stop, Trap, TrapKind};
