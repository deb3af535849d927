//! A numbered universe of facts about expressions, with what makes each true and what ends it.

mod draft;
mod nesting;
mod universes;

use std::ops::Index;

use cranelift_entity::packed_option::PackedOption;
use cranelift_entity::{PrimaryMap, SecondaryMap, entity_impl};
use smallvec::SmallVec;

use super::Aliasing;
use super::expr::Expr;
use super::location_map::LocationMap;
use crate::collections::{IdSet, SetFamily};
use crate::ir::{Inst, Location, Rvalue, Var};

/// A write is checked against at most this many facts about memory; past that it ends them all.
const ALIAS_QUERY_LIMIT: usize = 128;

/// The number of a [`Fact`].
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FactId(u32);
entity_impl!(FactId, "fact");

/// "`expr` has been computed", or, with a holder, "`holder` equals `expr`".
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fact {
    /// The variable that has the value.
    pub holder: Option<Var>,
    /// The computation.
    pub expr: Expr,
    /// Whether an operand stands for a subexpression that reads memory.
    has_inner_load: bool,
}

impl Fact {
    fn new(holder: Option<Var>, expr: Expr) -> Self {
        Self { holder, expr, has_inner_load: false }
    }

    /// Whether a write to memory can end it.
    pub fn reads_memory(&self) -> bool {
        self.has_inner_load
            || matches!(self.expr, Expr::Value(Rvalue::Load(..)) | Expr::ReadingCall(..))
    }
}

/// What one instruction generates.
#[derive(Clone, Copy, Default)]
struct Generated {
    computes: PackedOption<FactId>,
    establishes: PackedOption<FactId>,
}

/// The facts that an analysis of one body ranges over. Its constructors choose which.
pub struct Facts<'a> {
    facts: PrimaryMap<FactId, Fact>,
    generated: LocationMap<Generated>,
    killed_by: SetFamily<Var, FactId>,
    held_by: SetFamily<Var, FactId>,
    /// The first of the facts that read memory, if there are any, and what decides their fate.
    memory: Option<(FactId, Aliasing<'a>)>,
    subexpressions: SecondaryMap<Var, Option<FactId>>,
}

impl Facts<'_> {
    /// The set of all facts.
    pub fn all(&self) -> IdSet<FactId> {
        self.facts.keys().collect()
    }

    /// The fact without a holder that an instruction generates.
    #[inline]
    pub fn computed_at(&self, at: Location) -> Option<FactId> {
        self.generated[at].computes.expand()
    }

    /// The fact that an assignment generates about its variable, or a store about its place.
    #[inline]
    pub fn established_at(&self, at: Location) -> Option<FactId> {
        self.generated[at].establishes.expand()
    }

    /// The fact in `state` whose holder is `var`. There is at most one.
    #[inline]
    pub fn held_by(&self, var: Var, state: &IdSet<FactId>) -> Option<FactId> {
        self.held_by.find_in(var, state)
    }

    /// Among [source expressions](Self::source_expressions), the one that an operand stands for.
    pub fn subexpression(&self, var: Var) -> Option<FactId> {
        self.subexpressions[var]
    }

    /// Whether none of these instructions can end a fact.
    pub(crate) fn survives(&self, id: FactId, insts: &[Inst]) -> bool {
        let mut state = IdSet::from_iter([id]);
        insts.iter().for_each(|inst| self.kill(&mut state, inst));
        state.contains(id)
    }

    /// Removes the facts that an instruction may end.
    #[inline]
    pub fn kill(&self, state: &mut IdSet<FactId>, inst: &Inst) {
        if let Some((first_load, aliasing)) = &self.memory
            && aliasing.writes_memory(inst)
        {
            let loads: SmallVec<[_; 32]> = state.iter_from(*first_load).collect();
            let is_crowded = loads.len() > ALIAS_QUERY_LIMIT;
            let is_ended = |fact: &Fact| match fact.expr {
                Expr::Value(Rvalue::Load(access, address)) if !fact.has_inner_load => {
                    is_crowded || aliasing.may_change(inst, access, address)
                }
                Expr::ReadingCall(..) if !fact.has_inner_load => aliasing.may_change_shared(inst),
                _ => true,
            };
            for id in loads.into_iter().filter(|&id| is_ended(&self.facts[id])) {
                state.remove(id);
            }
        }
        if let Some(dest) = inst.def() {
            self.killed_by.remove_from(dest, state);
        }
    }
}

impl Index<FactId> for Facts<'_> {
    type Output = Fact;

    fn index(&self, id: FactId) -> &Fact {
        &self.facts[id]
    }
}
