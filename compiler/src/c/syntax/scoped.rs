//! The meanings of names in nested scopes, with lookup in constant time.

use super::ast::Ident;
use super::name::Name;
use crate::source::Span;

#[derive(Clone, Copy)]
pub(crate) struct Entry<T> {
    pub meaning: T,
    pub span: Span,
    depth: usize,
}

/// The innermost meaning of each name, and the outer meanings that it hides.
pub(crate) struct Scoped<T> {
    visible: Vec<Option<Entry<T>>>,
    hidden: Vec<(usize, Option<Entry<T>>)>,
    /// For each open scope, the length of `hidden` when it was entered.
    marks: Vec<usize>,
}

/// The declarations of a scope that is closed, to be opened again.
pub(crate) struct Closed<T>(Vec<(usize, Option<Entry<T>>)>);

impl<T> Default for Scoped<T> {
    fn default() -> Self {
        Self { visible: Vec::new(), hidden: Vec::new(), marks: Vec::new() }
    }
}

impl<T: Copy> Scoped<T> {
    pub(crate) fn get(&self, name: Name<'_>) -> Option<Entry<T>> {
        *self.visible.get(name.index())?
    }

    /// The meaning that the innermost scope itself gives to a name.
    pub(crate) fn get_here(&self, name: Name<'_>) -> Option<Entry<T>> {
        self.get(name).filter(|entry| entry.depth == self.marks.len())
    }

    pub(crate) fn bind(&mut self, ident: Ident<'_>, meaning: T) {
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

    pub(crate) fn is_outermost(&self) -> bool {
        self.marks.is_empty()
    }

    pub(crate) fn enter(&mut self) {
        self.marks.push(self.hidden.len());
    }

    pub(crate) fn leave(&mut self) {
        let mark = self.marks.pop().expect("a scope is open");
        for (index, outer) in self.hidden.drain(mark..).rev() {
            self.visible[index] = outer;
        }
    }

    /// Leaves the innermost scope, and keeps what it declared.
    pub(crate) fn close(&mut self) -> Closed<T> {
        let declared = &self.hidden[self.marks.last().copied().unwrap_or(0)..];
        let closed =
            Closed(declared.iter().map(|&(index, _)| (index, self.visible[index])).collect());
        self.leave();
        closed
    }

    pub(crate) fn reopen(&mut self, closed: Closed<T>) {
        self.enter();
        closed.0.into_iter().for_each(|(index, entry)| self.set(index, entry));
    }
}
