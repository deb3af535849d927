//! A numbered universe of facts about expressions, with what makes each true and what ends it.

use std::ops::Index;

use cranelift_entity::packed_option::PackedOption;
use cranelift_entity::{EntityRef, PrimaryMap, SecondaryMap, entity_impl};
use smallvec::SmallVec;

use super::alias::Aliasing;
use super::location_map::LocationMap;
use crate::collections::{IdSet, SetFamily};
use crate::ir::{
    Body, Callee, Declarations, Effects, FuncId, Inst, InstKind, Location, Operand, Rvalue, Var,
};

/// A write is checked against at most this many facts about memory; past that it ends them all.
const ALIAS_QUERY_LIMIT: usize = 128;

/// The number of a [`Fact`].
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FactId(u32);
entity_impl!(FactId, "fact");

/// A computation whose result depends only on its operands and, for a load, on memory.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Expr {
    /// The right side of an assignment.
    Value(Rvalue),
    /// A call to a function without effects.
    Call(FuncId, Box<[Operand]>),
    /// A call to a function that reads memory and writes none.
    ReadingCall(FuncId, Box<[Operand]>),
}

impl Expr {
    /// What an instruction computes, unless it only copies or has effects.
    #[inline]
    pub fn of(inst: &Inst, decls: &Declarations) -> Option<Self> {
        match &inst.kind {
            InstKind::Assign(_, Rvalue::Copy(_)) | InstKind::Store(..) => None,
            InstKind::Assign(_, value) => Some(Self::Value(*value)),
            InstKind::Call(call) => {
                let (Callee::Direct(function), Some(_)) = (&call.callee, call.dest) else {
                    return None;
                };
                let expr = match decls.functions[*function].effects {
                    Effects::Any => return None,
                    effects if effects.reads_memory() => Self::ReadingCall,
                    _ => Self::Call,
                };
                Some(expr(*function, call.args.as_slice().into()))
            }
        }
    }

    /// The same computation with each variable replaced.
    #[must_use]
    pub fn map_vars(mut self, mut map: impl FnMut(Var) -> Var) -> Self {
        let visit = |operand: &mut Operand| {
            if let Operand::Var(var) = operand {
                *var = map(*var);
            }
        };
        match &mut self {
            Self::Value(value) => value.for_each_operand_mut(visit),
            Self::Call(_, args) | Self::ReadingCall(_, args) => args.iter_mut().for_each(visit),
        }
        self
    }

    /// One spelling for `a + b` and `b + a`, and for `a < b` and `b > a`, on integers.
    #[must_use]
    pub fn canonical(self) -> Self {
        match self {
            Self::Value(Rvalue::Binary(op, ty, a, b)) if ty.is_int() && b < a => {
                op.swapped().map_or(self, |op| Self::Value(Rvalue::Binary(op, ty, b, a)))
            }
            _ => self,
        }
    }

    /// The variables that it reads, with any repeats.
    #[inline]
    pub fn vars(&self) -> SmallVec<[Var; 4]> {
        let mut vars = SmallVec::new();
        let visit = |operand: Operand| operand.as_var().into_iter().for_each(|var| vars.push(var));
        match self {
            Self::Value(value) => value.for_each_operand(visit),
            Self::Call(_, args) | Self::ReadingCall(_, args) => {
                args.iter().copied().for_each(visit)
            }
        }
        vars
    }
}

/// "`expr` has been computed", or, with a holder, "`holder` equals `expr`".
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fact {
    /// The variable that has the value.
    pub holder: Option<Var>,
    /// The computation.
    pub expr: Expr,
    /// Whether an operand stands for a subexpression that reads memory.
    pub(super) has_inner_load: bool,
}

impl Fact {
    pub(super) fn new(holder: Option<Var>, expr: Expr) -> Self {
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
pub(super) struct Generated {
    pub(super) computes: PackedOption<FactId>,
    pub(super) establishes: PackedOption<FactId>,
}

/// Facts under provisional numbers.
#[derive(Default)]
pub(super) struct Draft {
    pub(super) facts: PrimaryMap<FactId, Fact>,
    /// A variable, and a fact that an assignment to it ends.
    pub(super) kills: Vec<(Var, FactId)>,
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
        for &(var, id) in self.kills.iter().filter(|kill| assignments[kill.0] > 16) {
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
            let before = state.clone();
            let is_crowded = before.iter_from(*first_load).nth(ALIAS_QUERY_LIMIT).is_some();
            let is_ended = |fact: &Fact| match fact.expr {
                Expr::Value(Rvalue::Load(access, address)) if !fact.has_inner_load => {
                    is_crowded || aliasing.may_change(inst, access, address)
                }
                Expr::ReadingCall(..) if !fact.has_inner_load => aliasing.may_change_shared(inst),
                _ => true,
            };
            for id in before.iter_from(*first_load).filter(|&id| is_ended(&self.facts[id])) {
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
