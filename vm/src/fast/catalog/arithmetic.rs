//! Trees of arithmetic: tests that branch or select, and one operation feeding another.

use super::*;
use crate::fast::node::*;
use crate::scalar::UnOp;

pub(super) const fn add(trie: &mut Trie) {
    each!(
        A in [Slot, Step<I32, Slot>, Sum<I32, Slot, Slot>, Step<I64, Slot>, Masked<Slot>],
        do branches_on::<A>(trie)
    );
    branches_on_bits::<Slot>(trie);
    each!(TY: Ty in [I32, I64], do {
        each!(
            A in [
                Difference<TY, Slot, Slot>, Masked<Bin<SHIFT_RIGHT, TY, Slot, Slot>>,
                Bin<SHIFT_RIGHT, TY, Slot, Imm>, And<Bin<SHIFT_LEFT, TY, Imm, Slot>, Slot>,
                ByConstant<REMAINDER, TY, Slot>, Bin<REMAINDER, TY, Slot, Slot>
            ],
            do trie.add::<Branch<Within<A>>>()
        );
        chains::<TY>(trie);
    });
    each!(A in [Step<I32, Slot>, Masked<Slot>], do trie.add::<Switch<A>>());
    each!(TY: Ty in [I32, I64], B in [Slot, Imm], do trie.add::<Return<Sum<TY, Slot, B>>>());
    each!(OP: BinOp in [Xor, Add], do {
        trie.add::<Set<Product<I64, Bin<OP, I64, Slot, Slot>, Wide>>>();
    });
    trie.add::<Branch<Within<Masked<Xor<Slot, Slot>>>>>();
    each!(
        A in [Plus<Slot, Slot>, Difference<I64, Slot, Slot>, Bin<SHIFT_RIGHT, I64, Slot, Imm>],
        do trie.add::<Set<Un<{ UnOp::Wrap as u8 }, I64, A>>>()
    );
    selects(trie);
    floats::<F32>(trie);
    floats::<F64>(trie);
}

const SHIFT_LEFT: u8 = BinOp::Shl as u8;
const SHIFT_RIGHT: u8 = BinOp::ShrU as u8;
const REMAINDER: u8 = BinOp::Rem as u8;

/// Compares an integer with a constant or a slot, and branches.
pub(super) const fn branches_on<A: Node>(trie: &mut Trie) {
    trie.add::<Branch<Within<A>>>();
    each!(
        OP: BinOp in [Eq, Ne, Lt, Le, Gt, Ge, LtU, LeU, GtU, GeU],
        do trie.add::<Branch<Bin<OP, I64, A, Slot>>>()
    );
}

/// Tests some bits of an integer, and branches.
pub(super) const fn branches_on_bits<A: Node>(trie: &mut Trie) {
    trie.add::<Branch<Within<Masked<A>>>>();
    trie.add::<Branch<Within<And<A, Slot>>>>();
}

/// Choices between two values, and counts of comparisons that hold.
const fn selects(trie: &mut Trie) {
    each!(X in [Slot, Imm], Y in [Slot, Imm], do {
        each!(A in [Slot, Masked<Slot>], do trie.add::<Set<Select<Within<A>, X, Y>>>());
        each!(
            OP: BinOp in [Eq, Ne, Lt, Le, LtU, LeU],
            do trie.add::<Set<Select<Bin<OP, I64, Slot, Slot>, X, Y>>>()
        );
    });
    each!(X in [Step<I32, Slot>, Un<{ UnOp::Neg as u8 }, I32, Slot>], do {
        trie.add::<Set<Select<Within<Slot>, X, Slot>>>();
        trie.add::<Set<Select<Within<Slot>, Slot, X>>>();
    });
    each!(OP: BinOp in [Lt, Gt], do {
        each!(A in [Step<I32, Slot>, Sum<I32, Slot, Slot>], do {
            trie.add::<Set<Pick<OP, I64, A, Slot>>>();
        });
        trie.add::<Set<Pick<OP, I64, Slot, Sum<I32, Slot, Slot>>>>();
        trie.add::<Set<Step<I32, Pick<OP, I64, Slot, Slot>>>>();
    });
    each!(OP: BinOp in [Eq, Ne, Lt, Gt], B in [Slot, Imm], do {
        trie.add::<Set<Sum<I32, Bin<OP, I64, Slot, B>, Slot>>>();
    });
}

/// One integer operation on the result of another.
const fn chains<const TY: u8>(trie: &mut Trie) {
    each!(OP: BinOp in [Add, Mul], B in [Slot, Imm], do {
        consumers::<TY, Bin<OP, TY, Slot, B>>(trie);
    });
    each!(OP: BinOp in [Sub, Shl, ShrU], do consumers::<TY, Bin<OP, TY, Slot, Slot>>(trie));
    each!(OP: BinOp in [ShrU, Rotl], do consumers::<TY, Bin<OP, TY, Slot, Imm>>(trie));
    each!(OP: BinOp in [And, Or, Xor], do consumers::<TY, Bin<OP, I64, Slot, Slot>>(trie));
    each!(OP: BinOp in [Xor, Shr], do consumers::<TY, Bin<OP, I64, Slot, Imm>>(trie));
    consumers::<TY, Masked<Slot>>(trie);
    each!(OP: BinOp in [And, Or, Xor], do {
        trie.add::<Set<Bin<OP, I64, Bin<SHIFT_LEFT, TY, Imm, Slot>, Slot>>>();
    });
    each!(OP: BinOp in [Add, Mul], B in [Slot, Imm], do {
        trie.add::<Set<Bin<SHIFT_RIGHT, TY, Bin<OP, TY, Slot, B>, Imm>>>();
        trie.add::<Set<Bin<{ BinOp::Shr as u8 }, I64, Bin<OP, TY, Slot, B>, Imm>>>();
    });
    each!(OP: BinOp in [Add, Mul], B in [Slot, Imm], do {
        trie.add::<Set<ByConstant<REMAINDER, TY, Bin<OP, TY, Slot, B>>>>();
    });
}

/// The common things to do with the integer `A`.
pub(super) const fn consumers<const TY: u8, A: Node>(trie: &mut Trie) {
    each!(OP: BinOp in [Add, Mul], B in [Slot, Imm], do trie.add::<Set<Bin<OP, TY, A, B>>>());
    each!(OP: BinOp in [And, Or, Xor], do trie.add::<Set<Bin<OP, I64, A, Slot>>>());
    trie.add::<Set<Masked<A>>>();
    each!(OP: BinOp in [Or, Xor], do trie.add::<Set<Bin<OP, I64, A, Imm>>>());
    trie.add::<Set<Difference<TY, A, Slot>>>();
    trie.add::<Set<Difference<TY, Slot, A>>>();
}

const fn floats<const TY: u8>(trie: &mut Trie) {
    each!(B in [Slot, Wide], do {
        float_branches::<TY, Slot, B>(trie);
        each!(OP: BinOp in [Add, Sub, Mul], do float_consumers::<TY, Bin<OP, TY, Slot, B>>(trie));
        trie.add::<Set<Sum<TY, Product<TY, Product<TY, Slot, B>, Slot>, Slot>>>();
    });
    float_branches::<TY, Sum<TY, Slot, Slot>, Wide>(trie);
    each!(OP: BinOp in [Add, Sub], do {
        trie.add::<Set<Bin<OP, TY, Product<TY, Slot, Slot>, Product<TY, Slot, Slot>>>>();
    });
    each!(OP: BinOp in [Lt, Gt], do trie.add::<Set<Select<Bin<OP, TY, Slot, Slot>, Slot, Slot>>>());
    each!(OP: UnOp in [Sqrt, Abs], do trie.add::<Set<Un<OP, TY, Difference<TY, Slot, Slot>>>>());
    each!(A in [Slot, Wide], do {
        trie.add::<Set<Sum<TY, Bin<{ BinOp::Div as u8 }, TY, A, Slot>, Slot>>>();
    });
}

/// Compares two floats, and branches.
pub(super) const fn float_branches<const TY: u8, A: Node, B: Node>(trie: &mut Trie) {
    each!(OP: BinOp in [Eq, Ne, Lt, Le, Gt, Ge], do trie.add::<Branch<Bin<OP, TY, A, B>>>());
    // A NaN leaves an ordering without an opposite, so its failure is a test of its own.
    each!(OP: BinOp in [Lt, Le, Gt, Ge], do trie.add::<Branch<Equal<Bin<OP, TY, A, B>, Zero>>>());
}

/// The common things to do with the float `A`. Each operation rounds by itself.
pub(super) const fn float_consumers<const TY: u8, A: Node>(trie: &mut Trie) {
    each!(OP: BinOp in [Add, Sub, Mul, Div], B in [Slot, Wide], do {
        trie.add::<Set<Bin<OP, TY, A, B>>>();
    });
    each!(OP: BinOp in [Sub, Div], do trie.add::<Set<Bin<OP, TY, Slot, A>>>());
}
