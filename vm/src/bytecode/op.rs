//! The instruction set: one table that yields the type, the encoder, the decoder and the listing.

use std::fmt;

use super::wire::{Malformed, Reader, Wire};
use crate::scalar::{Access, BinOp, Fault, Intrinsic, Ty, UnOp, Value};

/// Each row has the operands, the opcode, and the mnemonic, which is empty where the first operand
/// serves as one. Opcodes are stored in files: never renumber them.
macro_rules! operations {
    ($(
        $(#[$doc:meta])*
        $name:ident $(($($operand:ident: $ty:ty),*))? = $code:literal $mnemonic:literal,
    )*) => {
        /// One stack instruction. Jump targets are indices into the function's instructions.
        ///
        /// The operand stack is empty at every jump target, and after every jump, switch, return,
        /// trap and `set_jump` has taken its operands.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Op { $($(#[$doc])* $name $(($($ty),*))?,)* }

        impl Wire for Op {
            fn write(&self, out: &mut Vec<u8>) {
                match self {
                    $(Self::$name $(($($operand),*))? => {
                        out.push($code);
                        $($($operand.write(out);)*)?
                    })*
                }
            }

            fn read(reader: &mut Reader<'_>) -> Result<Self, Malformed> {
                match u8::read(reader)? {
                    $($code => Ok(Self::$name $(($(<$ty>::read(reader)?),*))?),)*
                    _ => Err(reader.error("an unknown opcode")),
                }
            }
        }

        impl fmt::Display for Op {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                let words = match self {
                    $(Self::$name $(($($operand),*))? => {
                        vec![$mnemonic.into() $($(, $operand.to_string())*)?]
                    })*
                };
                let text = <[String]>::join(&words, " ");
                match self {
                    Self::Const(value) => write!(f, "{text} {}", value.ty()),
                    _ => f.write_str(text.trim_start()),
                }
            }
        }
    };
}

operations! {
    /// Pushes a constant.
    Const(value: Value) = 0 "const",
    /// Pushes the address of a global plus an offset.
    GlobalAddress(global: u32, offset: i32) = 1 "global_address",
    /// Pushes the address of one of this call's slots plus an offset.
    SlotAddress(slot: u32, offset: i32) = 2 "slot_address",
    /// Pushes a pointer to a function.
    FunctionAddress(function: u32) = 3 "function_address",
    /// Pushes a local.
    Get(local: u32) = 4 "get",
    /// Pops into a local.
    Set(local: u32) = 5 "set",
    /// Copies the top of the stack into a local.
    Tee(local: u32) = 6 "tee",
    /// Pops and forgets.
    Drop = 7 "drop",
    /// Pops an operand of the given type and pushes the result.
    Unary(op: UnOp, ty: Ty) = 8 "",
    /// Pops the right operand, then the left, and pushes the result.
    Binary(op: BinOp, ty: Ty) = 9 "",
    /// Pops `b`, `a` and an `i32` condition; pushes `a` unless the condition is zero, else `b`.
    Select = 10 "select",
    /// Pops an address and pushes what lies at the offset from it.
    Load(access: Access, offset: i32) = 11 "load",
    /// Pops a value, then an address, and stores the value at the offset from it.
    Store(access: Access, offset: i32) = 12 "store",
    /// Jumps.
    Jump(target: u32) = 13 "jump",
    /// Pops an `i32` and jumps unless it is zero.
    JumpIf(target: u32) = 14 "jump_if",
    /// Pops an `i32` and jumps if it is zero.
    JumpUnless(target: u32) = 15 "jump_unless",
    /// Pops an integer of either width and jumps through one of the function's tables.
    Switch(table: u32) = 16 "switch",
    /// Pops the arguments, last first, calls a function, and pushes its result if it has one.
    Call(function: u32) = 17 "call",
    /// Pops a function pointer, then calls it like `Call`, with one of the module's signatures.
    CallIndirect(signature: u32) = 18 "call_indirect",
    /// Calls an intrinsic like `Call`.
    Intrinsic(intrinsic: Intrinsic) = 19 "",
    /// Pops the result if the function has one, and returns.
    Return = 20 "return",
    /// Stops the program.
    Trap(fault: Fault) = 21 "trap",
}

impl Op {
    /// Where a jump goes. The targets of a `Switch` are in its table.
    pub(crate) fn target(self) -> Option<u32> {
        match self {
            Self::Jump(target) | Self::JumpIf(target) | Self::JumpUnless(target) => Some(target),
            _ => None,
        }
    }

    /// Whether control can go on with the next instruction.
    pub(crate) fn falls_through(self) -> bool {
        !matches!(self, Self::Jump(_) | Self::Switch(_) | Self::Return | Self::Trap(_))
    }
}
