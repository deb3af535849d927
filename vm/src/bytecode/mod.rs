//! Typed stack bytecode: its data model, file format, verifier and disassembler.

mod module;
mod op;

pub use module::{Code, Function, Global, JumpTable, Location, Module, Relocation, Slot, Symbol};
pub use op::Op;
