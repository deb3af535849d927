//! Metavariables, and sets of them.

use std::ops::{BitAnd, BitOr, BitOrAssign, Sub};

/// A metavariable of one rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Meta(pub u8);

impl Meta {
    /// Always bound to the instruction at which a rule is tried.
    pub(crate) const FOCUS: Self = Self(0);
    /// As many as a [`MetaSet`] holds.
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
