//! Typed, non-SSA three-address code over mutable variables.
//!
//! A front end declares functions and globals in a [`Program`], writes each body as a
//! [`LinearBody`] of labels and jumps, and partitions that into the basic blocks of a [`Body`].

mod body;
mod cfg;
mod dominators;
mod duplicate;
mod edit;
mod effects;
mod ids;
mod inst;
mod linear;
mod locals;
mod loops;
mod program;
pub mod text;
mod verify;

pub use body::Body;
pub use cfg::Cfg;
pub use dominators::Dominators;
pub use edit::Edits;
pub use effects::{Effects, Footprint};
pub use ids::{Block, FileId, FuncId, GlobalId, Label, Loop, Slot, Stmt, Var};
pub use inst::{
    Address, BlockData, Call, Callee, Comparison, Inst, InstKind, Location, Operand, Rvalue,
    Terminator, TerminatorKind,
};
pub use linear::LinearBody;
pub use locals::{Locals, SlotData, VarData};
pub use loops::{LoopData, Loops};
pub use program::{
    Declarations, FunctionDecl, GlobalData, Inlined, Program, Relocation, Statement, StatementKind,
    Symbol,
};
pub(crate) use verify::Checker;
pub use verify::{VerifyError, verify, verify_body};
pub use weir_vm::scalar::{Access, BinOp, Fault, Intrinsic, Signature, Ty, UnOp, Value};
