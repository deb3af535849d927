//! The values of metavariables.

use cranelift_entity::EntityRef;
use smallvec::SmallVec;

use super::flow::Node;
use super::language::{Meta, MetaSet};
use crate::ir::{Access, Address, Operand, Rvalue, Var};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Term {
    /// An expression. An operand is the copy of itself.
    Value(Rvalue),
    /// An instruction.
    Node(Node),
    /// In a callee: something of the caller's that the callee can neither name nor change.
    Foreign,
}

impl Term {
    /// In a callee: a load of the caller's, through a pointer that the callee cannot name.
    pub(super) fn foreign_load() -> Self {
        let unnamed = Var::new(u32::MAX as usize - 1);
        Self::load(Access::I64, Address { base: unnamed.into(), offset: 0 })
    }

    pub(super) fn load(access: Access, address: Address) -> Self {
        Self::Value(Rvalue::Load(access, address))
    }

    pub(super) fn value(self) -> Option<Rvalue> {
        if let Self::Value(value) = self { Some(value) } else { None }
    }

    pub(super) fn operand(self) -> Option<Operand> {
        if let Self::Value(Rvalue::Copy(operand)) = self { Some(operand) } else { None }
    }

    pub(super) fn var(self) -> Option<Var> {
        self.operand()?.as_var()
    }

    pub(super) fn is_load(self) -> bool {
        matches!(self, Self::Value(Rvalue::Load(..)))
    }

    pub(super) fn operands(self) -> SmallVec<[Operand; 3]> {
        let mut operands = SmallVec::new();
        if let Self::Value(value) = self {
            value.for_each_operand(|operand| operands.push(operand));
        }
        operands
    }

    /// Whether it means the same in every function.
    pub(super) fn is_global(self) -> bool {
        let is_local = |operand: &Operand| matches!(operand, Operand::Var(_) | Operand::Slot(..));
        self.value().is_some() && !self.operands().iter().any(is_local)
    }
}

impl<T: Into<Operand>> From<T> for Term {
    fn from(operand: T) -> Self {
        Self::Value(Rvalue::Copy(operand.into()))
    }
}

/// Values for some metavariables.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Bindings {
    terms: SmallVec<[(Meta, Term); 4]>,
    bound: MetaSet,
}

impl Bindings {
    pub(super) fn bound(&self) -> MetaSet {
        self.bound
    }

    pub(super) fn get(&self, meta: Meta) -> Option<Term> {
        self.terms.iter().find(|entry| entry.0 == meta).map(|entry| entry.1)
    }

    /// Gives a metavariable a value, unless it has one. Says whether it now has this one.
    pub(super) fn unify(&mut self, meta: Meta, term: Term) -> bool {
        if let Some(old) = self.get(meta) {
            return old == term;
        }
        self.terms.insert(self.terms.partition_point(|entry| entry.0 < meta), (meta, term));
        self.bound |= meta.into();
        true
    }

    pub(super) fn with(&self, meta: Meta, term: Term) -> Self {
        let mut more = self.clone();
        more.unify(meta, term);
        more
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = (Meta, Term)> {
        self.terms.iter().copied()
    }

    pub(super) fn only(&self, keep: MetaSet) -> Self {
        self.iter().filter(|entry| keep.contains(entry.0)).collect()
    }

    /// Puts solutions in an order that does not depend on how they were found.
    pub(super) fn sort(solutions: &mut [Self]) {
        let key = |(_, term): (Meta, Term)| match term {
            Term::Node(node) => (term.operands(), Some(node), String::new()),
            _ if term.operand().is_some() => (term.operands(), None, String::new()),
            _ => (term.operands(), None, format!("{term:?}")),
        };
        solutions.sort_by_cached_key(|bindings| bindings.iter().map(key).collect::<Vec<_>>());
    }
}

impl FromIterator<(Meta, Term)> for Bindings {
    fn from_iter<I: IntoIterator<Item = (Meta, Term)>>(entries: I) -> Self {
        let mut bindings = Self::default();
        for (meta, term) in entries {
            bindings.unify(meta, term);
        }
        bindings
    }
}
