//! What ordinary identifiers mean, and when one may be declared again.

use weir_passes::ir::Value;

use super::Checker;
use crate::c::syntax::ast::Ident;
use crate::c::typed::{LocalId, SymbolId, Type};

/// What an ordinary identifier stands for.
#[derive(Clone, Copy)]
pub(super) enum Binding<'a> {
    Local(LocalId),
    /// A variable-length array, whose address the local holds.
    VariableArray(LocalId, Type<'a>),
    /// A function or object with linkage.
    Linked(SymbolId),
    StaticLocal(SymbolId),
    Typedef(Type<'a>),
    Enumerator(Value, Type<'a>),
}

impl<'a> Checker<'a> {
    pub(super) fn enter_scope(&mut self) {
        self.names.enter();
        self.tags.enter();
    }

    pub(super) fn leave_scope(&mut self) {
        self.names.leave();
        self.tags.leave();
    }

    pub(super) fn is_at_file_scope(&self) -> bool {
        self.names.is_outermost()
    }

    /// Gives a name a meaning in the innermost scope, which may only repeat what that scope said.
    pub(super) fn declare(&mut self, ident: Ident<'a>, binding: Binding<'a>) {
        if let Some(previous) = self.names.get_here(ident.name) {
            let name = ident.name;
            let message = match (previous.meaning, binding) {
                (Binding::Linked(_), Binding::Linked(_)) => return self.names.bind(ident, binding),
                (Binding::Typedef(old), Binding::Typedef(new)) => {
                    if old.is_compatible(new) {
                        return;
                    }
                    format!("conflicting types for `{name}`: `{new}` after `{old}`")
                }
                _ => format!("`{name}` is already declared in this scope"),
            };
            self.conflict(ident.span, message, previous.span);
        }
        self.names.bind(ident, binding);
    }
}
