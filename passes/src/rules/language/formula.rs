//! Statements about one instruction, and the metavariables in them.

use std::ops::{BitAnd, BitOr, BitOrAssign, Sub};
use std::sync::Arc;

use super::predicate::{Predicate, Role};

/// Bytes of the text of a rule file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub(crate) fn to(self, last: Self) -> Self {
        Self { start: self.start, end: last.end }
    }
}

/// A metavariable of one rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Meta(pub u8);

impl Meta {
    /// Always bound to the instruction at which a rule is tried.
    pub(crate) const FOCUS: Self = Self(0);
    pub(crate) const LIMIT: usize = u64::BITS as usize;

    pub(crate) fn index(self) -> usize {
        self.0.into()
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct MetaSet(u64);

impl MetaSet {
    pub(crate) fn contains(self, meta: Meta) -> bool {
        self.0 >> meta.0 & 1 == 1
    }

    pub(crate) fn len(self) -> usize {
        self.0.count_ones() as usize
    }

    pub(crate) fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub(crate) fn iter(self) -> impl Iterator<Item = Meta> + Clone {
        let length = u64::BITS - self.0.leading_zeros();
        (0..length as u8).map(Meta).filter(move |&meta| self.contains(meta))
    }
}

impl From<Meta> for MetaSet {
    fn from(meta: Meta) -> Self {
        Self(1 << meta.0)
    }
}

impl<T: Into<MetaSet>> FromIterator<T> for MetaSet {
    fn from_iter<I: IntoIterator<Item = T>>(parts: I) -> Self {
        parts.into_iter().fold(Self::default(), |all, part| all | part.into())
    }
}

impl BitOr for MetaSet {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitOrAssign for MetaSet {
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}

impl BitAnd for MetaSet {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl Sub for MetaSet {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }
}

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
