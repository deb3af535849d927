//! The kill sets of an analysis.

use cranelift_entity::EntityRef;
use hashbrown::HashMap;

use super::groups::Groups;
use super::id_set::IdSet;

/// Up to this many members are handled one by one, and more a word at a time.
const SHORT: usize = 16;

/// An immutable set of ids for each key. Most are tiny and cost no allocation of their own.
pub(crate) struct SetFamily<K, V> {
    lists: Groups<K, V>,
    long: HashMap<usize, IdSet<V>>,
}

impl<K: EntityRef, V: EntityRef> SetFamily<K, V> {
    pub(crate) fn new(pairs: &[(K, V)]) -> Self {
        let lists = Groups::new(pairs);
        let mut long = HashMap::new();
        for &(key, _) in pairs.iter().filter(|pair| lists[pair.0].len() > SHORT) {
            long.entry(key.index()).or_insert_with(|| lists[key].iter().copied().collect());
        }
        Self { lists, long }
    }

    /// A key's members, in the order given.
    pub(crate) fn members(&self, key: K) -> &[V] {
        &self.lists[key]
    }

    /// Takes a key's members out of `set`.
    #[inline]
    pub(crate) fn remove_from(&self, key: K, set: &mut IdSet<V>) {
        match &self.lists[key] {
            list if list.len() > SHORT => _ = set.subtract(&self.long[&key.index()]),
            list => list.iter().for_each(|&member| _ = set.remove(member)),
        }
    }

    /// One of a key's members that is also in `set`.
    #[inline]
    pub(crate) fn find_in(&self, key: K, set: &IdSet<V>) -> Option<V> {
        match &self.lists[key] {
            list if list.len() > SHORT => set.first_common(&self.long[&key.index()]),
            list => list.iter().copied().find(|&member| set.contains(member)),
        }
    }
}
