//! Interned spellings, which compare in one step and index tables directly.

use std::fmt;
use std::hash::{Hash, Hasher};

use hashbrown::HashMap;

use crate::c::arena::Arena;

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

pub(super) struct Interner<'a> {
    arena: &'a Arena,
    names: HashMap<&'a str, Name<'a>>,
    /// The names by their numbers.
    numbered: Vec<Name<'a>>,
}

impl<'a> Interner<'a> {
    /// An interner that has numbered these distinct spellings.
    pub(super) fn new(arena: &'a Arena, first: impl Iterator<Item = &'static str>) -> Self {
        let mut interner =
            Self { arena, names: HashMap::with_capacity(1024), numbered: Vec::new() };
        first.for_each(|text| _ = interner.intern(text));
        interner
    }

    pub(super) fn len(&self) -> usize {
        self.numbered.len()
    }

    pub(super) fn get(&self, index: usize) -> Name<'a> {
        self.numbered[index]
    }

    pub(super) fn intern(&mut self, text: &'a str) -> Name<'a> {
        *self.names.entry(text).or_insert_with(|| {
            let name = Name(self.arena.alloc((self.numbered.len(), text)));
            self.numbered.push(name);
            name
        })
    }

    /// Interns a spelling that is not in the source.
    pub(super) fn intern_copy(&mut self, text: &str) -> Name<'a> {
        self.names.get(text).copied().unwrap_or_else(|| self.intern(self.arena.alloc_str(text)))
    }
}
