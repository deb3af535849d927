//! Warnings of code that is valid C and almost surely a mistake.
//!
//! A false alarm costs more than a missed one, so each warning stays silent in doubt.

mod exits;
mod format;
mod slips;

pub(super) use exits::Unfinished;
pub(super) use format::Format;

use crate::c::typed::{Expr, ExprKind, SymbolId};

/// The function that a call through this pointer enters, if the pointer is only its name.
fn named_function(pointer: &Expr<'_>) -> Option<SymbolId> {
    match pointer.kind {
        ExprKind::AddressOf(&Expr { kind: ExprKind::Symbol(id), .. }) => Some(id),
        _ => None,
    }
}
