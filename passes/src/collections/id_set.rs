//! A persistent bit set of ids.

use std::fmt;
use std::marker::PhantomData;

use cranelift_entity::EntityRef;

use super::shared_map::{Merge, SharedMap};

const WORD: usize = u64::BITS as usize;

/// A set of ids that is cloned in O(1) and shares memory with its clones.
///
/// Every method that changes the set says whether it did.
#[derive(Clone)]
pub struct IdSet<K> {
    words: SharedMap<u64>,
    key: PhantomData<K>,
}

impl<K: EntityRef> IdSet<K> {
    /// Whether it has no member.
    pub fn is_empty(&self) -> bool {
        self.words.is_empty()
    }

    /// Whether the id is a member.
    #[inline]
    pub fn contains(&self, id: K) -> bool {
        self.words.get(id.index() / WORD) & bit(id) != 0
    }

    /// Adds a member.
    #[inline]
    pub fn insert(&mut self, id: K) -> bool {
        self.update(id, |word| word | bit(id))
    }

    /// Takes a member out.
    #[inline]
    pub fn remove(&mut self, id: K) -> bool {
        self.update(id, |word| word & !bit(id))
    }

    /// Adds the members of `other`.
    pub fn union_with(&mut self, other: &Self) -> bool {
        self.words.merge(&other.words, Merge::Union, |a, b| a | b)
    }

    /// Keeps only the members of `other`.
    pub fn intersect_with(&mut self, other: &Self) -> bool {
        self.words.merge(&other.words, Merge::Intersection, |a, b| a & b)
    }

    /// Takes the members of `other` out.
    pub fn subtract(&mut self, other: &Self) -> bool {
        self.words.merge(&other.words, Merge::Difference, |a, b| a & !b)
    }

    /// The members, ascending.
    pub fn iter(&self) -> impl Iterator<Item = K> {
        self.iter_from(K::new(0))
    }

    /// The members from `first` on, ascending.
    pub(crate) fn iter_from(&self, first: K) -> impl Iterator<Item = K> {
        let mut index = first.index() / WORD;
        let mut word = self.words.get(index) & !(bit(first) - 1);
        std::iter::from_fn(move || {
            if word == 0 {
                (index, word) = self.words.next_from(index + 1)?;
            }
            let id = lowest(index, word);
            word &= word - 1;
            Some(id)
        })
    }

    /// The least member of both sets.
    pub(crate) fn first_common(&self, other: &Self) -> Option<K> {
        let mut from = 0;
        loop {
            let (candidate, _) = other.words.next_from(from)?;
            let (index, word) = self.words.next_from(candidate)?;
            match word & other.words.get(index) {
                0 => from = index + 1,
                common => return Some(lowest(index, common)),
            }
        }
    }

    #[inline]
    fn update(&mut self, id: K, change: impl FnOnce(u64) -> u64) -> bool {
        let old = self.words.get(id.index() / WORD);
        let new = change(old);
        if new != old {
            self.words.overwrite(id.index() / WORD, new);
        }
        new != old
    }
}

#[inline]
fn bit(id: impl EntityRef) -> u64 {
    1 << (id.index() % WORD)
}

fn lowest<K: EntityRef>(index: usize, word: u64) -> K {
    K::new(index * WORD + word.trailing_zeros() as usize)
}

impl<K> Default for IdSet<K> {
    fn default() -> Self {
        Self { words: SharedMap::default(), key: PhantomData }
    }
}

impl<K: EntityRef> FromIterator<K> for IdSet<K> {
    fn from_iter<I: IntoIterator<Item = K>>(ids: I) -> Self {
        let mut set = Self::default();
        for id in ids {
            set.insert(id);
        }
        set
    }
}

impl<K> PartialEq for IdSet<K> {
    fn eq(&self, other: &Self) -> bool {
        self.words.iter().eq(other.words.iter())
    }
}

impl<K: EntityRef + fmt::Debug> fmt::Debug for IdSet<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.iter()).finish()
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::ir::Var;

    #[test]
    fn behaves_like_an_ordered_set_and_leaves_its_clones_alone() {
        let mut seed = 1u64;
        let mut random = |bound: usize| {
            seed = seed.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
            (seed >> 33) as usize % bound
        };
        let mut sets = vec![(IdSet::<Var>::default(), BTreeSet::<Var>::new()); 4];
        for _ in 0..5000 {
            let (other, other_model) = sets[random(4)].clone();
            let (set, model) = &mut sets[random(4)];
            let id = Var::new(random(40) * [1, 50, 20_000][random(3)]);
            let before = model.clone();
            let (changed, after) = match random(12) {
                0 | 1 => (set.union_with(&other), &before | &other_model),
                2 => (set.intersect_with(&other), &before & &other_model),
                3 => (set.subtract(&other), &before - &other_model),
                4 | 5 => (set.remove(id), &before - &BTreeSet::from([id])),
                _ => (set.insert(id), &before | &BTreeSet::from([id])),
            };
            *model = after;
            assert_eq!(changed, *model != before);
            assert_eq!(set.is_empty(), model.is_empty());
            assert_eq!(set.first_common(&other), model.intersection(&other_model).next().copied());
            assert!(set.iter_from(id).eq(model.range(id..).copied()));
            assert!(sets.iter().all(|(set, model)| set.iter().eq(model.iter().copied())));
        }
    }
}
