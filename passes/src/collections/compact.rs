//! Removal from a table whose keys are its positions.

use cranelift_entity::{EntityRef, PrimaryMap};

/// Keeps the wanted entries, and gives each one's new key at its old index.
pub(crate) fn compact<K: EntityRef, V>(
    map: &mut PrimaryMap<K, V>,
    is_wanted: impl Fn(K) -> bool,
) -> Vec<K> {
    let entries = std::mem::take(map).into_iter();
    entries.map(|(key, value)| if is_wanted(key) { map.push(value) } else { key }).collect()
}
