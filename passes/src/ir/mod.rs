//! Typed, non-SSA three-address code over mutable variables.
//!
//! A front end declares functions and globals in a [`Program`], writes each body as a
//! [`LinearBody`] of labels and jumps, and partitions that into the basic blocks of a [`Body`].

mod body;
mod ids;
mod inst;
mod linear;
mod program;

pub use body::{BlockData, Body, Locals, SlotData, VarData};
pub use ids::{Block, FileId, FuncId, GlobalId, Label, Slot, Stmt, Var};
pub use inst::{
    Address, Call, Callee, Comparison, Inst, InstKind, Operand, Rvalue, Terminator, TerminatorKind,
};
pub use linear::LinearBody;
pub use program::{
    Declarations, Effects, FunctionDecl, GlobalData, Inlined, Program, Relocation, Statement,
    StatementKind, Symbol,
};
pub use weir_vm::scalar::{Access, BinOp, Fault, Intrinsic, Signature, Ty, UnOp, Value};
