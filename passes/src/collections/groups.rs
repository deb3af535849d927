//! A list for each id, all in one allocation.

use std::marker::PhantomData;
use std::ops::Index;

use cranelift_entity::EntityRef;

/// An immutable map from ids to lists. An id that was never mentioned has the empty list.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Groups<K, V> {
    starts: Vec<u32>,
    values: Vec<V>,
    key: PhantomData<K>,
}

impl<K: EntityRef, V: Copy> Groups<K, V> {
    /// Groups the values by key, keeping their order.
    pub fn new(pairs: &[(K, V)]) -> Self {
        let keys = pairs.iter().map(|(key, _)| key.index() + 1).max().unwrap_or(0);
        let mut starts = vec![0u32; keys + 1];
        pairs.iter().for_each(|(key, _)| starts[key.index()] += 1);
        for key in 0..keys {
            starts[key + 1] += starts[key];
        }
        // Each entry is now its group's end; filling from the back moves it to the start.
        let mut values: Vec<V> = pairs.iter().map(|pair| pair.1).collect();
        for &(key, value) in pairs.iter().rev() {
            starts[key.index()] -= 1;
            values[starts[key.index()] as usize] = value;
        }
        Self { starts, values, key: PhantomData }
    }
}

impl<K: EntityRef, V> Index<K> for Groups<K, V> {
    type Output = [V];

    #[inline]
    fn index(&self, key: K) -> &[V] {
        match self.starts.get(key.index()..key.index() + 2) {
            Some(&[start, end]) => &self.values[start as usize..end as usize],
            _ => &[],
        }
    }
}
