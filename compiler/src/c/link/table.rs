//! The definition that each external name stands for.

use std::sync::Arc;

use hashbrown::HashMap;
use hashbrown::hash_map::Entry;
use weir_passes::ir::Symbol;

use crate::c::object::{Object, Strength};
use crate::source::{Diagnostic, Span};

/// A function or global of one of the objects.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Entity {
    pub object: usize,
    pub symbol: Symbol,
}

struct Chosen {
    entity: Entity,
    strength: Strength,
    size: u32,
    span: Span,
}

#[derive(Default)]
pub(super) struct Table {
    chosen: HashMap<Arc<str>, Chosen>,
}

impl Table {
    pub(super) fn get(&self, name: &str) -> Option<Entity> {
        self.chosen.get(name).map(|chosen| chosen.entity)
    }

    /// Enters the definitions of one of the user's units, and gives the clashes with earlier ones.
    pub(super) fn add_user(&mut self, index: usize, object: &Object) -> Vec<Diagnostic> {
        let mut errors = Vec::new();
        for (name, new) in candidates(index, object) {
            let mut old = match self.chosen.entry(name.clone()) {
                Entry::Occupied(old) => old,
                Entry::Vacant(vacancy) => {
                    vacancy.insert(new);
                    continue;
                }
            };
            if clashes(old.get(), &new) {
                let error =
                    Diagnostic::error(new.span, format!("`{name}` is defined more than once"));
                errors.push(error.with_label(old.get().span, "first defined here"));
            } else if (new.strength, new.size) > (old.get().strength, old.get().size) {
                old.insert(new);
            }
        }
        errors
    }

    /// Enters the definitions of a library unit for the names that are `wanted` and still free.
    pub(super) fn add_library(
        &mut self,
        index: usize,
        object: &Object,
        wanted: impl Fn(&str) -> bool,
    ) {
        for (name, new) in candidates(index, object).filter(|(name, _)| wanted(name)) {
            self.chosen.entry(name.clone()).or_insert(new);
        }
    }
}

fn candidates(index: usize, object: &Object) -> impl Iterator<Item = (&Arc<str>, Chosen)> {
    object.exports.iter().map(move |export| {
        let size = match export.symbol {
            Symbol::Global(global) if export.strength == Strength::Common => {
                object.globals[global].data.as_ref().map_or(0, |data| data.size)
            }
            _ => 0,
        };
        let entity = Entity { object: index, symbol: export.symbol };
        (&export.name, Chosen { entity, strength: export.strength, size, span: export.span })
    })
}

/// Tentative definitions merge with any other of an object, but not with one of a function.
fn clashes(a: &Chosen, b: &Chosen) -> bool {
    let is_function = |it: &Chosen| matches!(it.entity.symbol, Symbol::Function(_));
    match a.strength.min(b.strength) {
        Strength::Strong => true,
        Strength::Common => is_function(a) || is_function(b),
        Strength::Weak | Strength::Inline => false,
    }
}
