//! The extra arguments of a variadic call, which lie in consecutive 8-byte cells.

use crate::library::guest::Guest;
use crate::library::host::Trapping;
use crate::library::text::directive::Position;
use crate::scalar::Access;
use crate::trap::{Stop, TrapKind};

const CELL_SIZE: u64 = 8;

/// Makes a table from rows that each define two functions: one that ends in `...`, and one that
/// ends in a `va_list`. The body gets either as the [`Arguments`] named after the semicolon.
macro_rules! variadic_functions {
    ($(
        $dotted:ident $($listed:ident)|+
            ($host:ident $(, $param:ident: $ty:ty)*; $list:ident: $use:ty)
            -> $output:ty $({ $($fields:tt)* })? = $body:expr;
    )*) => {
        $crate::library::function::functions! {$(
            $dotted($host $(, $param: $ty)*, cells: Dots<$use>) -> $output $({ $($fields)* })? =
                { let $list = Arguments::new(cells); $body };
            $($listed)|+($host $(, $param: $ty)*, cells: $use) -> $output $({ $($fields)* })? =
                { let $list = Arguments::new(cells); $body };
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
        memory: &Guest,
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
