//! Single operations. With these alone, the engine can run any program.

use super::*;
use crate::fast::node::*;
use crate::scalar::UnOp;

pub(super) const fn add(trie: &mut Trie) {
    each!(A in [Slot, Acc, Zero, Imm, Wide], do trie.add::<Set<A>>());
    control(trie);
    each!(A in [Slot, Acc], do integer_unary::<A>(trie));
    each!(A in [Slot, SingleAcc], do float_unary::<F32, A>(trie));
    each!(A in [Slot, DoubleAcc], do float_unary::<F64, A>(trie));
    each!(
        OP: BinOp in [Add, Sub, Mul, Div, DivU, Rem, RemU, Shl, Shr, ShrU, Rotl],
        TY: Ty in [I32, I64],
        do integer_binary::<OP, TY>(trie)
    );
    each!(OP: BinOp in [And, Or, Xor, Eq, Ne, Lt, Le, Gt, Ge, LtU, LeU, GtU, GeU], do integer_binary::<OP, I64>(trie));
    each!(
        OP: BinOp in [Add, Mul, And, Or, Xor],
        A in [Slot, Acc],
        do trie.add::<Set<Bin<OP, I64, A, Wide>>>()
    );
    each!(
        OP: BinOp in [Div, DivU, Rem, RemU],
        TY: Ty in [I32, I64],
        A in [Slot, Acc],
        do trie.add::<Set<ByConstant<OP, TY, A>>>()
    );
    float_binary::<F32, SingleAcc>(trie);
    float_binary::<F64, DoubleAcc>(trie);
}

const fn control(trie: &mut Trie) {
    each!(N in [Jump, Call, CallIndirect, CallHost, Escape, Enter, Leave], do trie.add::<N>());
    each!(A in [Slot, Acc, Imm], do trie.add::<Return<A>>());
    each!(A in [Slot, Acc], do {
        trie.add::<Switch<A>>();
        trie.add::<Branch<A>>();
        trie.add::<Set<Within<A>>>();
        trie.add::<Set<Select<A, Slot, Slot>>>();
    });
    each!(A in [Slot, Plus<Slot, Imm>], N in [Slot, Imm], do {
        each!(B in [Slot, Imm, Plus<Slot, Imm>], do trie.add::<CopyMemory<A, B, N>>());
        each!(B in [Slot, Imm], do trie.add::<FillMemory<A, B, N>>());
    });
}

const fn integer_unary<A: Node>(trie: &mut Trie) {
    each!(
        OP: UnOp in [Neg, Clz, Ctz, Popcount, SwapBytes, UnsignedToF32, UnsignedToF64, Reinterpret],
        TY: Ty in [I32, I64],
        do trie.add::<Set<Un<OP, TY, A>>>()
    );
    each!(OP: UnOp in [Sext8, Sext16], do trie.add::<Set<Un<OP, I32, A>>>());
    each!(OP: UnOp in [Wrap, ToF32, ToF64], do trie.add::<Set<Un<OP, I64, A>>>());
}

const fn float_unary<const TY: u8, A: Node>(trie: &mut Trie) {
    each!(
        OP: UnOp in [Neg, Abs, Sqrt, ToI8, ToU8, ToI16, ToU16, ToI32, ToU32, ToI64, ToU64, Reinterpret],
        do trie.add::<Set<Un<OP, TY, A>>>()
    );
    if TY == F32 {
        trie.add::<Set<Un<{ UnOp::ToF64 as u8 }, TY, A>>>();
    } else {
        trie.add::<Set<Un<{ UnOp::ToF32 as u8 }, TY, A>>>();
    }
}

const fn integer_binary<const OP: u8, const TY: u8>(trie: &mut Trie) {
    each!(A in [Slot, Acc], B in [Slot, Imm], do trie.add::<Set<Bin<OP, TY, A, B>>>());
    if !is_commutative(OP) {
        each!(A in [Slot, Imm], B in [Slot, Acc], do trie.add::<Set<Bin<OP, TY, A, B>>>());
    }
}

const fn float_binary<const TY: u8, R: Node>(trie: &mut Trie) {
    each!(OP: BinOp in [Add, Sub, Mul, Div, Eq, Ne, Lt, Le, Gt, Ge], B in [Slot, Wide], do {
        trie.add::<Set<Bin<OP, TY, Slot, B>>>();
        trie.add::<Set<Bin<OP, TY, R, B>>>();
    });
    each!(OP: BinOp in [Sub, Div], A in [Slot, Wide], do {
        trie.add::<Set<Bin<OP, TY, A, Slot>>>();
        trie.add::<Set<Bin<OP, TY, A, R>>>();
    });
}

/// Whether the loader can put the operands in either order.
const fn is_commutative(op: u8) -> bool {
    matches!(BinOp::from_code(op), Some(op) if op.swapped().is_some())
}
