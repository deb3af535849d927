//! Typed stack bytecode: its data model, file format, verifier and disassembler.
//!
//! To run a program, [`Module::from_bytes`] is all that it takes. The rest serves those who
//! generate bytecode, or who [trace](crate::trace) it.

mod file;
mod flow;
mod listing;
mod module;
mod op;
mod verify;
mod wire;

#[doc(hidden)]
pub use file::checksum;
pub use file::{DecodeError, MAGIC};
pub(crate) use flow::Flow;
#[cfg(native_engine)]
pub(crate) use flow::Node;
pub use module::{Code, Function, Global, JumpTable, Location, Module, Relocation, Slot, Symbol};
pub use op::Op;
pub use verify::VerifyError;
