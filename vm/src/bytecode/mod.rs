//! Typed stack bytecode: its data model, file format, verifier and disassembler.

mod file;
mod listing;
mod module;
mod op;
mod verify;
mod wire;

pub use file::MAGIC;
#[cfg(test)]
pub(crate) use file::checksum;
pub use module::{Code, Function, Global, JumpTable, Location, Module, Relocation, Slot, Symbol};
pub use op::Op;
pub use verify::VerifyError;
pub use wire::DecodeError;
