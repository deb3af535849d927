//! Collects facts, then numbers them so that sets of them are quick to kill.

use cranelift_entity::{EntityRef, PrimaryMap, SecondaryMap};

use super::{Fact, FactId, Facts, Generated};
use crate::analysis::{Aliasing, LocationMap};
use crate::collections::SetFamily;
use crate::ir::{Body, Declarations, InstKind, Location, Var};

/// If a variable has more assignments than this, the facts that they kill get adjacent numbers.
const OFTEN_ASSIGNED: u32 = 16;

/// Facts under provisional numbers.
#[derive(Default)]
pub(super) struct Draft {
    pub(super) facts: PrimaryMap<FactId, Fact>,
    /// A variable, and a fact that an assignment to it ends.
    pub(super) kills: Vec<(Var, FactId)>,
    /// An instruction, and the fact that it generates.
    pub(super) sites: Vec<(Location, FactId)>,
    pub(super) subexpressions: SecondaryMap<Var, Option<FactId>>,
}

impl Draft {
    /// Adds a fact that lasts until its holder or one of `vars` is assigned.
    pub(super) fn add(&mut self, fact: Fact, vars: &[Var]) -> FactId {
        let id = self.facts.next_key();
        self.kills.extend(vars.iter().chain(&fact.holder).map(|&var| (var, id)));
        self.facts.push(fact)
    }

    /// Facts about memory go last, and the others beside those that share their most often assigned
    /// variable, so that the kills that happen often each touch few words of a set.
    fn order(&self, body: &Body) -> Vec<FactId> {
        let assignments = body.write_counts();
        let mut keys: Vec<_> =
            self.facts.iter().map(|(id, f)| (f.reads_memory(), None, id)).collect();
        for &(var, id) in self.kills.iter().filter(|kill| assignments[kill.0] > OFTEN_ASSIGNED) {
            keys[id.index()].1 = keys[id.index()].1.max(Some((assignments[var], var)));
        }
        keys.sort_by_key(|key| (key.0, key.1));
        keys.into_iter().map(|key| key.2).collect()
    }

    pub(super) fn finish<'a>(mut self, body: &Body, decls: &'a Declarations) -> Facts<'a> {
        let order = self.order(body);
        let mut renamed = order.clone();
        order.iter().enumerate().for_each(|(new, old)| renamed[old.index()] = FactId::new(new));
        let facts: PrimaryMap<FactId, _> = order.iter().map(|&id| self.facts[id].clone()).collect();
        let ids = self.kills.iter_mut().map(|kill| &mut kill.1);
        ids.chain(self.subexpressions.values_mut().flatten())
            .for_each(|id| *id = renamed[id.index()]);
        let mut generated = LocationMap::<Generated>::new(body);
        for (at, id) in self.sites.into_iter().map(|(at, id)| (at, renamed[id.index()])) {
            let is_store =
                body.inst(at).is_some_and(|inst| matches!(inst.kind, InstKind::Store(..)));
            match facts[id].holder.is_some() || is_store {
                true => generated[at].establishes = id.into(),
                false => generated[at].computes = id.into(),
            }
        }
        let held: Vec<_> = facts.iter().filter_map(|(id, fact)| Some((fact.holder?, id))).collect();
        let first_load = facts.iter().find(|(_, fact)| fact.reads_memory());
        Facts {
            memory: first_load.map(|(id, _)| (id, Aliasing::new(body, decls))),
            facts,
            generated,
            killed_by: SetFamily::new(&self.kills),
            held_by: SetFamily::new(&held),
            subexpressions: self.subexpressions,
        }
    }
}
