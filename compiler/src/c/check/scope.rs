//! Nested scopes, with lookup in constant time.

use weir_passes::ir::Value;

use super::Checker;
use crate::c::syntax::Name;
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

#[derive(Clone, Copy)]
pub(super) struct Entry<T> {
    pub meaning: T,
    pub span: Span,
    depth: usize,
}

/// The innermost meaning of each name, and the outer meanings that it hides.
pub(super) struct Scoped<T> {
    visible: Vec<Option<Entry<T>>>,
    hidden: Vec<(usize, Option<Entry<T>>)>,
    /// For each open scope, the length of `hidden` when it was entered.
    marks: Vec<usize>,
}

/// The declarations of a scope that is closed, to be opened again.
pub(super) struct Closed<T>(Vec<(usize, Option<Entry<T>>)>);

impl<T> Default for Scoped<T> {
    fn default() -> Self {
        Self { visible: Vec::new(), hidden: Vec::new(), marks: Vec::new() }
    }
}

impl<T: Copy> Scoped<T> {
    pub(super) fn get(&self, name: Name<'_>) -> Option<Entry<T>> {
        *self.visible.get(name.index())?
    }

    /// The meaning that the innermost scope itself gives to a name.
    pub(super) fn get_here(&self, name: Name<'_>) -> Option<Entry<T>> {
        self.get(name).filter(|entry| entry.depth == self.marks.len())
    }

    pub(super) fn bind(&mut self, ident: Ident<'_>, meaning: T) {
        let entry = Entry { meaning, span: ident.span, depth: self.marks.len() };
        self.set(ident.name.index(), Some(entry));
    }

    fn set(&mut self, index: usize, entry: Option<Entry<T>>) {
        if index >= self.visible.len() {
            self.visible.resize(index + 1, None);
        }
        let outer = std::mem::replace(&mut self.visible[index], entry);
        if !self.is_outermost() {
            self.hidden.push((index, outer));
        }
    }

    pub(super) fn is_outermost(&self) -> bool {
        self.marks.is_empty()
    }

    pub(super) fn enter(&mut self) {
        self.marks.push(self.hidden.len());
    }

    pub(super) fn leave(&mut self) {
        let mark = self.marks.pop().expect("a scope is open");
        for (index, outer) in self.hidden.drain(mark..).rev() {
            self.visible[index] = outer;
        }
    }

    /// Leaves the innermost scope, and keeps what it declared.
    pub(super) fn close(&mut self) -> Closed<T> {
        let declared = &self.hidden[self.marks.last().copied().unwrap_or(0)..];
        let closed =
            Closed(declared.iter().map(|&(index, _)| (index, self.visible[index])).collect());
        self.leave();
        closed
    }

    pub(super) fn reopen(&mut self, closed: Closed<T>) {
        self.enter();
        closed.0.into_iter().for_each(|(index, entry)| self.set(index, entry));
    }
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
