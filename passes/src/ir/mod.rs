//! Typed, non-SSA three-address code over mutable variables.
//!
//! A front end declares functions and globals in a [`Program`], writes each body as a
//! [`LinearBody`] of labels and jumps, and partitions that into the basic blocks of a [`Body`].

mod block;
mod body;
mod cfg;
mod dominators;
mod edit;
mod effects;
mod ids;
mod inst;
mod linear;
mod locals;
mod loops;
mod operand;
mod program;
mod rvalue;
mod statement;
pub mod text;
mod verify;

pub use block::{BlockData, Location, Terminator, TerminatorKind};
pub use body::Body;
pub use cfg::Cfg;
pub use dominators::Dominators;
pub use edit::Edits;
pub(crate) use edit::Entrance;
pub use effects::{Effects, Footprint};
pub use ids::{Block, FileId, FuncId, GlobalId, Label, Loop, Slot, Stmt, Var};
pub use inst::{Call, Callee, Inst, InstKind};
pub use linear::LinearBody;
pub use locals::{Locals, SlotData, VarData};
pub use loops::{LoopData, Loops};
pub use operand::{Address, Operand};
#[doc(hidden)]
pub use program::Provider;
pub use program::{Declarations, FunctionDecl, GlobalData, Program, Relocation, Symbol};
pub use rvalue::{Comparison, Rvalue};
pub use statement::{Inlined, Statement, StatementKind};
pub(crate) use verify::{Checker, verify_body};
pub use verify::{VerifyError, verify};
pub(crate) use weir_vm::library::description::Description;
pub use weir_vm::scalar::{Access, BinOp, Fault, Intrinsic, Signature, Ty, UnOp, Value};
