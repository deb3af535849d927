//! The instruction set.

use crate::scalar::{Access, BinOp, Fault, Intrinsic, Ty, UnOp, Value};

/// One stack instruction. Jump targets are indices into the function's instructions.
///
/// The operand stack is empty at every jump target, and after every jump, switch, return, trap and
/// `set_jump` has taken its operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Op {
    /// Pushes a constant.
    Const(Value),
    /// Pushes the address of a global plus an offset.
    GlobalAddress(u32, i32),
    /// Pushes the address of one of this call's slots plus an offset.
    SlotAddress(u32, i32),
    /// Pushes a pointer to a function.
    FunctionAddress(u32),
    /// Pushes a local.
    Get(u32),
    /// Pops into a local.
    Set(u32),
    /// Copies the top of the stack into a local.
    Tee(u32),
    /// Pops and forgets.
    Drop,
    /// Pops an operand of the given type and pushes the result.
    Unary(UnOp, Ty),
    /// Pops the right operand, then the left, and pushes the result.
    Binary(BinOp, Ty),
    /// Pops `b`, `a` and an `i32` condition; pushes `a` unless the condition is zero, else `b`.
    Select,
    /// Pops an address and pushes what lies at the offset from it.
    Load(Access, i32),
    /// Pops a value, then an address, and stores the value at the offset from it.
    Store(Access, i32),
    /// Jumps.
    Jump(u32),
    /// Pops an `i32` and jumps unless it is zero.
    JumpIf(u32),
    /// Pops an `i32` and jumps if it is zero.
    JumpUnless(u32),
    /// Pops an integer of either width and jumps through one of the function's tables.
    Switch(u32),
    /// Pops the arguments, last first, calls a function, and pushes its result if it has one.
    Call(u32),
    /// Pops a function pointer, then calls it like `Call`, with one of the module's signatures.
    CallIndirect(u32),
    /// Calls an intrinsic like `Call`.
    Intrinsic(Intrinsic),
    /// Pops the result if the function has one, and returns.
    Return,
    /// Stops the program.
    Trap(Fault),
}
