//! What ordinary identifiers mean, and when one may be declared again.

use weir_passes::ir::Value;

use super::Checker;
use crate::c::library;
use crate::c::syntax::ast::Ident;
use crate::c::typed::{LocalId, SymbolId, Type};
use crate::source::Span;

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
            match Self::prevails(ident, previous.span) {
                Some(true) => {}
                Some(false) => return,
                None => self.conflict(ident.span, message, previous.span),
            }
        }
        self.names.bind(ident, binding);
    }

    /// Whether a declaration wins over an earlier one that it contradicts, or `None` if the clash
    /// is an error. Where ISO C leaves a name free, the program wins over a built-in header.
    pub(super) fn prevails(ident: Ident<'a>, earlier: Span) -> Option<bool> {
        let is_contested = earlier.file.is_built_in() != ident.span.file.is_built_in();
        (is_contested && library::is_extension(ident.name.text()))
            .then_some(earlier.file.is_built_in())
    }
}
