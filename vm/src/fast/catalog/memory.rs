//! Loads and stores with their addressing modes, and the operations fused with them.

use super::arithmetic::{
    branches_on, branches_on_bits, consumers, float_branches, float_consumers,
};
use super::*;
use crate::fast::node::*;

pub(super) const fn add(trie: &mut Trie) {
    each!(A in [Slot, Zero, Plus<Slot, Slot>], do bytes::<A>(trie));
    each!(A in [Slot, Stride<2, Slot>, Element<2, Slot>], do {
        branches_on::<Load<U16, A>>(trie);
        branches_on_bits::<Load<U16, A>>(trie);
        each!(OP: BinOp in [Add, Mul], do trie.add::<Set<Bin<OP, I32, Load<I16, A>, Slot>>>());
    });
    each!(A in [Slot, Zero, Stride<4, Slot>, Element<4, Slot>], do ints::<A>(trie));
    each!(A in [Slot, Zero, Stride<8, Slot>, Element<8, Slot>], do {
        whole_integers::<LONG, I64, 8, A>(trie);
        floats::<DOUBLE, F64, 8, A>(trie);
    });
    each!(A in [Slot, Stride<4, Slot>, Element<4, Slot>], do floats::<SINGLE, F32, 4, A>(trie));

    each!(
        A in [Slot, Stride<8, Slot>, Element<8, Slot>],
        B in [Slot, Stride<8, Slot>, Element<8, Slot>, Indexed<Slot>],
        do products::<DOUBLE, F64, A, B>(trie)
    );
    each!(A in [Slot, Element<4, Slot>], B in [Slot, Element<4, Slot>, Indexed<Slot>], do {
        products::<INT, I32, A, B>(trie);
        products::<SINGLE, F32, A, B>(trie);
    });

    // Rarer addresses are fused only with the access itself.
    each!(I in [Slot, Masked<Slot>, Step<I32, Slot>, Sum<I32, Slot, Slot>], do {
        each!(A in [I, Plus<I, Slot>], do byte_accesses::<A>(trie));
        each!(A in [Stride<2, I>, Element<2, I>], do short_accesses::<A>(trie));
        each!(A in [Stride<4, I>, Element<4, I>], do accesses::<INT, SINGLE, A>(trie));
        each!(A in [Stride<8, I>, Element<8, I>], do accesses::<LONG, DOUBLE, A>(trie));
    });
    each!(A in [Slot, Zero, Pointer<Slot>, Plus<Slot, Slot>, Scaled<Slot>, Indexed<Slot>], do {
        byte_accesses::<A>(trie);
        short_accesses::<A>(trie);
        accesses::<INT, SINGLE, A>(trie);
        accesses::<LONG, DOUBLE, A>(trie);
        each!(M: Access in [U8, I32, I64], do trie.add::<Branch<Within<Load<M, A>>>>());
    });
    each!(P in [Pointer<Slot>, Pointer<Zero>, Scaled<Slot>], do {
        byte_accesses::<Plus<P, Slot>>(trie);
        accesses::<INT, SINGLE, Plus<Stride<4, Slot>, P>>(trie);
        accesses::<LONG, DOUBLE, Plus<Stride<8, Slot>, P>>(trie);
    });
}

const fn byte_accesses<A: Node>(trie: &mut Trie) {
    each!(M: Access in [I8, U8], do trie.add::<Set<Load<M, A>>>());
    each!(V in [Slot, Imm], do trie.add::<Store<U8, A, V>>());
}

const fn short_accesses<A: Node>(trie: &mut Trie) {
    trie.add::<Set<Load<I16, A>>>();
    trie.add::<Set<Load<U16, A>>>();
    each!(V in [Slot, Imm], do trie.add::<Store<U16, A, V>>());
}

/// The plain accesses to an integer and a float of one size.
const fn accesses<const INTEGER: u8, const FLOAT: u8, A: Node>(trie: &mut Trie) {
    trie.add::<Set<Load<INTEGER, A>>>();
    trie.add::<Set<Load<FLOAT, A>>>();
    each!(V in [Slot, Imm], do trie.add::<Store<INTEGER, A, V>>());
    each!(V in [Slot, Wide], do trie.add::<Store<FLOAT, A, V>>());
}

/// Everything that is fused with a byte at the address `A`.
const fn bytes<A: Node>(trie: &mut Trie) {
    integers::<U8, I32, A>(trie);
    trie.add::<Branch<Within<Load<I8, A>>>>();
    each!(OP: BinOp in [Eq, Ne], do trie.add::<Branch<Bin<OP, I64, Load<I8, A>, Slot>>>());
    trie.add::<Set<Step<I32, Load<I8, A>>>>();
    each!(M: Access in [I8, U8], do {
        each!(B in [Slot, Plus<Slot, Slot>], do trie.add::<Store<U8, A, Load<M, B>>>());
        each!(OP: BinOp in [Eq, Ne], do trie.add::<Branch<Bin<OP, I64, Load<M, A>, Load<M, A>>>>());
        trie.add::<Switch<Load<M, A>>>();
    });
}

/// Everything that is fused with an `int` at the address `A`.
const fn ints<A: Node>(trie: &mut Trie) {
    whole_integers::<INT, I32, 4, A>(trie);
    trie.add::<Set<Plus<Load<INT, A>, Slot>>>();
    trie.add::<Set<Plus<Masked<Load<INT, A>>, Slot>>>();
    each!(B in [Slot, Imm], do trie.add::<Set<Plus<Scaled<Load<INT, A>>, B>>>());
    trie.add::<Switch<Load<INT, A>>>();
}

/// What is fused with an integer of any size at the address `A`.
const fn integers<const M: u8, const TY: u8, A: Node>(trie: &mut Trie) {
    branches_on::<Load<M, A>>(trie);
    branches_on_bits::<Load<M, A>>(trie);
    consumers::<TY, Load<M, A>>(trie);
    each!(OP: BinOp in [Add, And, Or, Xor], V in [Slot, Imm], do trie.add::<Update<M, OP, A, V>>());
    trie.add::<Update<M, { BinOp::Sub as u8 }, A, Slot>>();
    each!(OP: BinOp in [Add, Sub], do trie.add::<Store<M, A, Bin<OP, TY, Slot, Slot>>>());
    trie.add::<Store<M, A, Step<TY, Slot>>>();
    trie.add::<Store<M, A, Xor<Slot, Slot>>>();
}

/// Everything that is fused with an integer of 4 or 8 bytes at the address `A`.
const fn whole_integers<const M: u8, const TY: u8, const SIZE: u8, A: Node>(trie: &mut Trie) {
    integers::<M, TY, A>(trie);
    copies::<M, SIZE, A>(trie);
    each!(OP: BinOp in [Add, Sub, Mul], do trie.add::<Set<Bin<OP, TY, Load<M, A>, Load<M, A>>>>());
    each!(OP: BinOp in [Eq, Ne, Lt, Le], do {
        trie.add::<Branch<Bin<OP, I64, Load<M, A>, Load<M, A>>>>();
    });
    trie.add::<Set<Sum<TY, Product<TY, Load<M, A>, Slot>, Slot>>>();
}

/// Everything that is fused with a float at the address `A`.
const fn floats<const M: u8, const TY: u8, const SIZE: u8, A: Node>(trie: &mut Trie) {
    copies::<M, SIZE, A>(trie);
    float_consumers::<TY, Load<M, A>>(trie);
    float_branches::<TY, Load<M, A>, Slot>(trie);
    each!(OP: BinOp in [Add, Sub, Mul], do {
        trie.add::<Set<Bin<OP, TY, Load<M, A>, Load<M, A>>>>();
        trie.add::<Update<M, OP, A, Slot>>();
        trie.add::<Store<M, A, Bin<OP, TY, Slot, Slot>>>();
    });
    each!(OP: BinOp in [Add, Sub], B in [Slot, Wide], do {
        trie.add::<Update<M, OP, A, Product<TY, Slot, B>>>();
        trie.add::<Update<M, OP, A, Product<TY, Load<M, A>, B>>>();
    });
    trie.add::<Store<M, A, Product<TY, Slot, Wide>>>();
    each!(B in [Slot, Wide], do trie.add::<Set<Sum<TY, Product<TY, Load<M, A>, B>, Slot>>>());
    trie.add::<Set<Difference<TY, Slot, Product<TY, Load<M, A>, Load<M, A>>>>>();
}

/// The steps of dot products and of scaled sums of vectors.
const fn products<const M: u8, const TY: u8, A: Node, B: Node>(trie: &mut Trie) {
    trie.add::<Set<Product<TY, Load<M, A>, Load<M, B>>>>();
    trie.add::<Set<Sum<TY, Product<TY, Load<M, A>, Load<M, B>>, Slot>>>();
    trie.add::<Update<M, { BinOp::Add as u8 }, A, Product<TY, Load<M, B>, Slot>>>();
}

/// Moves from memory to the address `A`.
const fn copies<const M: u8, const SIZE: u8, A: Node>(trie: &mut Trie) {
    trie.add::<Store<M, A, Load<M, Slot>>>();
    trie.add::<Store<M, A, Load<M, Stride<SIZE, Slot>>>>();
    trie.add::<Store<M, A, Load<M, Element<SIZE, Slot>>>>();
}
