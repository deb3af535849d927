//! Trees of arithmetic: tests that branch or select, and one operation feeding another.

use super::*;
use crate::fast::node::*;

pub(super) const fn add(trie: &mut Trie) {
    each!(A in [Slot, Acc], do {
        branches_on::<A>(trie);
        each!(T in [Equal<Masked<A>, Zero>, Unequal<Masked<A>, Zero>], do trie.add::<Branch<T>>());
    });
    each!(A in [Slot, SingleAcc], do float_branches::<F32, A>(trie));
    each!(A in [Slot, DoubleAcc], do float_branches::<F64, A>(trie));
}

/// Compares an integer with a constant or a slot, and branches.
pub(super) const fn branches_on<A: Node>(trie: &mut Trie) {
    trie.add::<Branch<Within<A>>>();
    each!(OP: BinOp in [Eq, Ne], B in [Zero, Imm], do trie.add::<Branch<Bin<OP, I64, A, B>>>());
    each!(
        OP: BinOp in [Eq, Ne, Lt, Le, Gt, Ge, LtU, LeU, GtU, GeU],
        do trie.add::<Branch<Bin<OP, I64, A, Slot>>>()
    );
}

const fn float_branches<const TY: u8, A: Node>(trie: &mut Trie) {
    each!(OP: BinOp in [Eq, Ne, Lt, Le, Gt, Ge], B in [Slot, Wide], do trie.add::<Branch<Bin<OP, TY, A, B>>>());
    // A NaN leaves an ordering without an opposite, so its failure is a test of its own.
    each!(OP: BinOp in [Lt, Le, Gt, Ge], B in [Slot, Wide], do trie.add::<Branch<Equal<Bin<OP, TY, A, B>, Zero>>>());
}
