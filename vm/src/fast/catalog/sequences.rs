//! Neighbouring statements that share one dispatch.

use super::*;
use crate::fast::node::*;

pub(super) const fn add(trie: &mut Trie) {
    trie.add::<(Set<Slot>, Set<Slot>)>();
}
