//! The rare things that threaded code leaves to the engine's loop.

use crate::scalar::{Fault, Intrinsic};

/// What an `Escape` instruction asks for.
#[derive(Clone, Copy)]
pub(super) enum Request {
    /// The outermost call has returned.
    Finish,
    /// A function that calls `set_jump` is about to return.
    ForgetJumps,
    /// A direct call has entered a function whose address it did not know yet.
    Load,
    /// A function with very many locals is about to clear them.
    PayForLocals,
    /// An intrinsic that has no handler of its own.
    Intrinsic(Intrinsic),
    /// A `trap` instruction.
    Trap(Fault),
}

impl Request {
    /// The instruction's operand.
    pub(super) fn code(self) -> u32 {
        u32::from_le_bytes(match self {
            Self::Finish => [0, 0, 0, 0],
            Self::ForgetJumps => [1, 0, 0, 0],
            Self::Load => [2, 0, 0, 0],
            Self::Intrinsic(intrinsic) => [3, intrinsic as u8, 0, 0],
            Self::Trap(fault) => [4, fault as u8, 0, 0],
            Self::PayForLocals => [5, 0, 0, 0],
        })
    }

    pub(super) fn from_code(code: u32) -> Option<Self> {
        match code.to_le_bytes() {
            [0, ..] => Some(Self::Finish),
            [1, ..] => Some(Self::ForgetJumps),
            [2, ..] => Some(Self::Load),
            [3, intrinsic, ..] => Intrinsic::from_code(intrinsic).map(Self::Intrinsic),
            [4, fault, ..] => Fault::from_code(fault).map(Self::Trap),
            [5, ..] => Some(Self::PayForLocals),
            _ => None,
        }
    }
}
