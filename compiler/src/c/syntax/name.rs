//! Interned spellings, which compare in one step and index tables directly.

use std::fmt;
use std::hash::{Hash, Hasher};

use bumpalo::Bump;
use hashbrown::HashMap;

/// A spelling that is unique within its translation unit.
#[derive(Clone, Copy)]
pub(crate) struct Name<'a>(&'a (usize, &'a str));

impl<'a> Name<'a> {
    /// Its number. Names are numbered from 0, in the order of their first appearance.
    pub(crate) fn index(self) -> usize {
        self.0.0
    }

    pub(crate) fn text(self) -> &'a str {
        self.0.1
    }
}

impl PartialEq for Name<'_> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl Eq for Name<'_> {}

impl Hash for Name<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.index().hash(state);
    }
}

impl fmt::Display for Name<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.text())
    }
}

impl fmt::Debug for Name<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.text().fmt(f)
    }
}

pub(crate) struct Interner<'a> {
    arena: &'a Bump,
    names: HashMap<&'a str, Name<'a>>,
}

impl<'a> Interner<'a> {
    pub(crate) fn new(arena: &'a Bump) -> Self {
        Self { arena, names: HashMap::new() }
    }

    pub(crate) fn intern(&mut self, text: &str) -> Name<'a> {
        if let Some(&name) = self.names.get(text) {
            return name;
        }
        let text = &*self.arena.alloc_str(text);
        let name = Name(self.arena.alloc((self.names.len(), text)));
        self.names.insert(text, name);
        name
    }
}
