//! What machine code reads and writes apart from guest memory.
//!
//! The [`Context`] lies at the end of the null guard, where no guest can reach. So one register,
//! the [`Base`], serves to find both it and guest memory.
//!
//! ```text
//! 0 | null guard ... context | globals, stack, heap
//!                            ^ base
//! ```

use super::services::Host;
use crate::machine::{self, Machine};

/// The host's pointer to the first byte past the null guard.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub(super) struct Base(*mut u8);

/// Valid only while machine code runs.
#[repr(C)]
pub(super) struct Context {
    pub machine: *mut Machine,
    pub host: *mut Host<'static>,
    /// Where the host's own stack ends.
    pub host_stack_pointer: usize,
    /// A function whose frame reaches below this leaves its call to the fast engine.
    pub native_stack_limit: usize,
    /// What the fast engine would have left for frames, if the code [counts
    /// them](crate::tiering::CodeOptions::counts_frames).
    pub frame_room: isize,
    /// The callee of the latest call that may have led to a stub: its pointer, less that of function 0.
    pub callee: u64,
    pub stack: machine::Stack,
    /// The meter's credit, whenever machine code does not have it in a register.
    pub credit: i64,
    /// The bytes of guest memory from the base on. It never falls.
    pub bound: u64,
}

/// Where a field of the [`Context`] lies, measured from the [`Base`].
macro_rules! field {
    ($($path:ident).+) => {{
        use $crate::native::context::Context;
        std::mem::offset_of!(Context, $($path).+) as i32 - size_of::<Context>() as i32
    }};
}
pub(super) use field;

impl Base {
    pub(super) fn of(machine: &mut Machine) -> Self {
        Self(machine.memory.raw_parts().0)
    }

    /// It is aligned, since the base starts a page.
    pub(super) fn context(self) -> *mut Context {
        self.0.cast::<Context>().wrapping_sub(1)
    }
}
