//! The weir virtual machine: scalar arithmetic, bytecode, and the engines that run it in a sandbox.

#![deny(unsafe_code)]

mod backtrace;
pub mod bytecode;
mod environment;
mod error;
#[allow(unsafe_code, reason = "the fast engine omits the checks that the verifier has made")]
mod fast;
pub mod library;
mod machine;
mod memory;
mod meter;
pub mod scalar;
mod trap;

pub use backtrace::{Backtrace, Frame, Place};
pub use error::Error;
pub use memory::{Event, Memory};
pub use trap::{Outcome, Stop, Trap, TrapKind};
