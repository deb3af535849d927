//! Sets of statements, each stored once, so that a value's whole slice is one small number.

use std::rc::Rc;

use cranelift_entity::{EntityRef, PrimaryMap, SecondaryMap, entity_impl};
use fixedbitset::FixedBitSet;
use hashbrown::HashMap;
use weir_passes::collections::IdSet;
use weir_passes::ir::Stmt;

const CACHED_UNIONS: usize = 1 << 16;
/// The bytes of new sets that are allowed before the first collection, and what each costs besides.
const FIRST_ALLOWANCE: usize = 16 << 20;
const OVERHEAD: usize = 64;
const WORD: usize = u64::BITS as usize;

/// The default is the empty set.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Set(u32);
entity_impl!(Set, "set");

pub(super) struct Sets {
    /// The bits of each set, with no zero word at the end.
    words: PrimaryMap<Set, Rc<[u64]>>,
    ids: HashMap<Rc<[u64]>, Set>,
    free: Vec<Set>,
    /// Recent unions: two operands, the lesser first, and the result.
    unions: Vec<[Set; 3]>,
    /// The statement of each bit. Bits are given out as statements first run, to keep sets short.
    members: Vec<Stmt>,
    singletons: SecondaryMap<Stmt, Set>,
    bytes: usize,
    allowance: usize,
}

impl Set {
    pub(super) const EMPTY: Self = Self(0);
}

impl Sets {
    pub(super) fn new() -> Self {
        let (words, ids, free, members, singletons) = Default::default();
        let (unions, allowance) = (vec![[Set::EMPTY; 3]; CACHED_UNIONS], FIRST_ALLOWANCE);
        let mut sets = Self { words, ids, free, unions, members, singletons, bytes: 0, allowance };
        sets.intern(&[]);
        sets
    }

    fn intern(&mut self, words: &[u64]) -> Set {
        if let Some(&set) = self.ids.get(words) {
            return set;
        }
        let words: Rc<[u64]> = words.into();
        let set = self.free.pop().unwrap_or_else(|| self.words.push(words.clone()));
        self.bytes += size_of_val(&*words) + OVERHEAD;
        self.words[set] = words.clone();
        self.ids.insert(words, set);
        set
    }

    #[inline]
    pub(super) fn only(&mut self, stmt: Stmt) -> Set {
        if self.singletons[stmt] == Set::EMPTY {
            let mut words = vec![0; self.members.len() / WORD];
            words.push(1 << (self.members.len() % WORD));
            self.members.push(stmt);
            self.singletons[stmt] = self.intern(&words);
        }
        self.singletons[stmt]
    }

    #[inline]
    pub(super) fn union(&mut self, a: Set, b: Set) -> Set {
        let (low, high) = (a.min(b), a.max(b));
        if low == high || low == Set::EMPTY {
            return high;
        }
        let hash = (u64::from(low.0) << 32 | u64::from(high.0)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let slot = (hash >> (u64::BITS - CACHED_UNIONS.ilog2())) as usize;
        if self.unions[slot][..2] != [low, high] {
            self.unions[slot] = [low, high, self.compute_union(low, high)];
        }
        self.unions[slot][2]
    }

    fn compute_union(&mut self, a: Set, b: Set) -> Set {
        let (a, b) = (&self.words[a], &self.words[b]);
        let (mut words, shorter) =
            if a.len() > b.len() { (a.to_vec(), b) } else { (b.to_vec(), a) };
        words.iter_mut().zip(shorter.iter()).for_each(|(word, other)| *word |= other);
        self.intern(&words)
    }

    pub(super) fn members(&self, set: Set) -> IdSet<Stmt> {
        let words = &self.words[set];
        let has = |bit: usize| words.get(bit / WORD).is_some_and(|it| it >> (bit % WORD) & 1 == 1);
        self.members.iter().enumerate().filter(|it| has(it.0)).map(|it| *it.1).collect()
    }

    /// Every statement that a set was made for.
    pub(super) fn all_members(&self) -> IdSet<Stmt> {
        self.members.iter().copied().collect()
    }

    #[inline]
    pub(super) fn is_full(&self) -> bool {
        self.bytes > self.allowance
    }

    /// Frees all sets but these. The next time comes late enough to pay for the search.
    pub(super) fn keep_only(&mut self, roots: impl Iterator<Item = Set>) {
        let (mut is_live, mut searched) = (FixedBitSet::with_capacity(self.words.len()), 0);
        for set in roots.chain(self.singletons.values().copied()).chain([Set::EMPTY]) {
            is_live.insert(set.index());
            searched += 1;
        }
        for (words, set) in self.ids.extract_if(|_, set| !is_live.contains(set.index())) {
            self.bytes -= size_of_val(&*words) + OVERHEAD;
            self.words[set] = self.words[Set::EMPTY].clone();
            self.free.push(set);
        }
        self.unions.fill([Set::EMPTY; 3]);
        self.allowance = self.bytes + FIRST_ALLOWANCE.max(self.bytes / 2).max(searched);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_collection_keeps_its_roots_and_reuses_the_rest() {
        let mut sets = Sets::new();
        let [a, b, c] = [3, 70, 200].map(|index| sets.only(Stmt::new(index)));
        let (kept, lost) = (sets.union(a, b), sets.union(a, c));
        sets.keep_only([kept].into_iter());
        assert_eq!(sets.union(b, c), lost);
        assert_eq!(sets.union(b, a), kept);
        let again = sets.union(a, c);
        assert!(sets.members(again).iter().map(Stmt::index).eq([3, 200]));
    }
}
