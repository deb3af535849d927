//! The extra arguments of a variadic call, which lie in consecutive 8-byte cells.

use crate::library::host::Trapping;
use crate::library::text::directive::Position;
use crate::memory::Memory;
use crate::scalar::Access;
use crate::trap::{Stop, TrapKind};

const CELL_SIZE: u64 = 8;

/// Makes a table from rows that each define two functions: one that ends in `...`, and one that
/// ends in a `va_list`. The body gets either as the [`Arguments`] named after the semicolon.
macro_rules! variadic_functions {
    ($(
        $dotted:ident $listed:ident ($host:ident $(, $param:ident: $ty:ty)*; $arguments:ident)
            -> $output:ty = $body:expr;
    )*) => {
        $crate::library::function::functions! {$(
            Any $dotted($host $(, $param: $ty)*, extras: $crate::library::function::Extras)
                -> $output = { let $arguments = Arguments::new(extras.0); $body };
            Any $listed($host $(, $param: $ty)*, list: u64)
                -> $output = { let $arguments = Arguments::new(list); $body };
        )*}
    };
}
pub(super) use variadic_functions;

/// A reader of the cells.
#[derive(Clone, Copy)]
pub(super) struct Arguments {
    /// The address of the first cell, or null if there are none.
    cells: u64,
    next: u64,
}

impl Arguments {
    pub(super) fn new(cells: u64) -> Self {
        Self { cells, next: 0 }
    }

    /// The argument at `position`, or else the next in turn.
    #[inline]
    pub(super) fn get(
        &mut self,
        memory: &Memory,
        position: Position,
        access: Access,
    ) -> Trapping<u64> {
        if self.cells == 0 {
            let message = "invalid memory access: the call passes fewer arguments than are needed";
            return Err(Stop::trap_with(TrapKind::InvalidAccess, message));
        }
        let index = position.unwrap_or(self.next);
        self.next += u64::from(position.is_none());
        memory.load(access, self.cells.saturating_add(index.saturating_mul(CELL_SIZE)))
    }
}
