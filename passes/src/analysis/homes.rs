//! Where a forward analysis keeps one value for each variable.

use std::cell::Cell;

use cranelift_entity::EntityRef;

use super::universe::Universe;
use crate::collections::SharedMap;
use crate::ir::{Body, Var};

/// Only the variables of a universe take room in the states. The default value says nothing.
pub(super) struct Homes<V>(Vec<Home<V>>);

enum Home<V> {
    /// An index into the state.
    State(u32),
    /// The value of an untracked variable, which every block writes before reading it.
    Scratch(Cell<V>),
}

impl<V: Copy + Default + PartialEq> Homes<V> {
    pub(super) fn new(body: &Body, universe: Universe) -> Self {
        let (is_tracked, mut indices) = (universe.members(body), 0..);
        let home = |var| match is_tracked[var].then(|| indices.next()).flatten() {
            Some(index) => Home::State(index),
            None => Home::Scratch(Cell::default()),
        };
        Self(body.locals.vars.keys().map(home).collect())
    }

    /// The state in which each variable with a name has `zero` of its own, unless it is a parameter.
    /// Temporaries are written before they are read, and leaving them out keeps states small.
    pub(super) fn initial(&self, body: &Body, zero: impl Fn(Var) -> V) -> SharedMap<V> {
        let mut state = SharedMap::default();
        for (var, _) in body.locals.vars.iter().filter(|(_, data)| data.name.is_some()) {
            self.set(&mut state, var, zero(var));
        }
        body.locals.params.iter().for_each(|&param| self.set(&mut state, param, V::default()));
        state
    }

    pub(super) fn is_tracked(&self, var: Var) -> bool {
        matches!(self.0[var.index()], Home::State(_))
    }

    #[inline]
    pub(super) fn get(&self, state: &SharedMap<V>, var: Var) -> V {
        match &self.0[var.index()] {
            Home::State(index) => state.get(*index as usize),
            Home::Scratch(value) => value.get(),
        }
    }

    #[inline]
    pub(super) fn set(&self, state: &mut SharedMap<V>, var: Var, value: V) {
        match &self.0[var.index()] {
            Home::State(index) => _ = state.set(*index as usize, value),
            Home::Scratch(cell) => cell.set(value),
        }
    }
}
