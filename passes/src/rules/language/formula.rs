//! Statements about one instruction.

use std::ops::BitAnd;
use std::sync::Arc;

use super::meta::{Meta, MetaSet};
use super::predicate::{Predicate, Role};
use super::span::Span;

/// An argument of a predicate, or an operand in a pattern.
#[derive(Clone, Debug)]
pub(crate) struct Arg {
    pub spelling: Spelling,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum Spelling {
    Meta(Meta),
    /// `_`
    Wildcard,
    /// An integer of either width.
    Int(i64),
    /// A float of either width.
    Float(f64),
    /// `@name`
    Symbol(Arc<str>),
}

impl Arg {
    pub(crate) fn meta(&self) -> Option<Meta> {
        if let Spelling::Meta(meta) = self.spelling { Some(meta) } else { None }
    }
}

/// Something that holds or fails at one instruction.
#[derive(Clone, Debug)]
pub(crate) enum Formula {
    Atom(Predicate, Vec<Arg>),
    Not(Box<Formula>),
    And(Vec<Formula>),
    Or(Vec<Formula>),
}

impl Formula {
    /// The metavariables that have a value however it comes to hold.
    pub(crate) fn binds(&self) -> MetaSet {
        match self {
            Self::Atom(predicate, args) if predicate.role() == Role::Generator => {
                args.iter().filter_map(Arg::meta).collect()
            }
            Self::Atom(..) | Self::Not(_) => MetaSet::default(),
            Self::And(parts) => parts.iter().map(Self::binds).collect(),
            Self::Or(parts) => {
                parts.iter().map(Self::binds).reduce(BitAnd::bitand).unwrap_or_default()
            }
        }
    }

    /// The metavariables that have a value in some way that it comes to hold.
    pub(crate) fn may_bind(&self) -> MetaSet {
        match self {
            Self::And(parts) | Self::Or(parts) => parts.iter().map(Self::may_bind).collect(),
            _ => self.binds(),
        }
    }

    pub(crate) fn mentions(&self) -> MetaSet {
        let mut metas = MetaSet::default();
        self.for_each_atom(&mut |_, args| metas |= args.iter().filter_map(Arg::meta).collect());
        metas
    }

    pub(crate) fn applies(&self, wanted: Predicate) -> bool {
        let mut found = false;
        self.for_each_atom(&mut |predicate, _| found |= predicate == wanted);
        found
    }

    pub(crate) fn for_each_atom(&self, visit: &mut impl FnMut(Predicate, &[Arg])) {
        match self {
            Self::Atom(predicate, args) => visit(*predicate, args),
            Self::Not(inner) => inner.for_each_atom(visit),
            Self::And(parts) | Self::Or(parts) => {
                parts.iter().for_each(|part| part.for_each_atom(visit));
            }
        }
    }

    /// The number of atoms and connectives.
    pub(crate) fn size(&self) -> usize {
        match self {
            Self::Atom(..) => 1,
            Self::Not(inner) => 1 + inner.size(),
            Self::And(parts) | Self::Or(parts) => 1 + parts.iter().map(Self::size).sum::<usize>(),
        }
    }

    /// The same formula with each argument replaced.
    pub(crate) fn map_args(&self, map: &impl Fn(&Arg) -> Arg) -> Self {
        let all = |parts: &[Self]| parts.iter().map(|part| part.map_args(map)).collect();
        match self {
            Self::Atom(predicate, args) => Self::Atom(*predicate, args.iter().map(map).collect()),
            Self::Not(inner) => Self::Not(Box::new(inner.map_args(map))),
            Self::And(parts) => Self::And(all(parts)),
            Self::Or(parts) => Self::Or(all(parts)),
        }
    }
}
