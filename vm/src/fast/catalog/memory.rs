//! Loads and stores with their addressing modes, and the operations fused with them.

use super::*;
use crate::fast::node::*;
use crate::scalar::Access;

pub(super) const fn add(trie: &mut Trie) {
    each!(A in [Slot, Acc, Zero, Plus<Slot, Slot>, Scaled<Slot>, Plus<Scaled<Slot>, Slot>], do {
        each!(M: Access in [I8, U8, I16, U16, I32, I64, F32, F64], do trie.add::<Set<Load<M, A>>>());
        each!(M: Access in [U8, U16, I32, I64, F32, F64], V in [Slot, Imm], do trie.add::<Store<M, A, V>>());
    });
}
