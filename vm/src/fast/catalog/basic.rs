//! Single operations. With these and the plain accesses, the engine can run any program.

use super::*;
use crate::fast::node::*;
use crate::scalar::UnOp;

pub(super) const fn add(trie: &mut Trie) {
    each!(A in [Slot, Imm, Wide, Within<Slot>, Select<Slot, Slot, Slot>], do trie.add::<Set<A>>());
    control(trie);
    integers(trie);
    floats::<F32>(trie);
    floats::<F64>(trie);
    trie.add::<Set<Un<{ UnOp::ToF64 as u8 }, F32, Slot>>>();
    trie.add::<Set<Un<{ UnOp::ToF32 as u8 }, F64, Slot>>>();
}

const fn control(trie: &mut Trie) {
    each!(N in [Jump, Call, CallIndirect, CallHost, Escape, Enter, Leave], do trie.add::<N>());
    each!(N in [Return<Slot>, Return<Imm>, Switch<Slot>, Branch<Slot>], do trie.add::<N>());
    each!(A in [Slot, Step<I64, Slot>], N in [Slot, Imm], do {
        each!(B in [Slot, Imm, Step<I64, Slot>], do trie.add::<CopyMemory<A, B, N>>());
        each!(B in [Slot, Imm], do trie.add::<FillMemory<A, B, N>>());
    });
}

const fn integers(trie: &mut Trie) {
    each!(TY: Ty in [I32, I64], do {
        each!(
            OP: UnOp in [
                Neg, Clz, Ctz, Popcount,
                SwapBytes, UnsignedToF32, UnsignedToF64, Reinterpret
            ],
            do trie.add::<Set<Un<OP, TY, Slot>>>()
        );
        each!(OP: BinOp in [Add, Mul], B in [Slot, Imm], do {
            trie.add::<Set<Bin<OP, TY, Slot, B>>>();
        });
        each!(OP: BinOp in [Sub, Div, DivU, Rem, RemU, Shl, Shr, ShrU, Rotl], do {
            each!(B in [Slot, Imm], do trie.add::<Set<Bin<OP, TY, Slot, B>>>());
            trie.add::<Set<Bin<OP, TY, Imm, Slot>>>();
        });
        each!(OP: BinOp in [Div, DivU, Rem, RemU], do trie.add::<Set<ByConstant<OP, TY, Slot>>>());
    });
    each!(OP: UnOp in [Sext8, Sext16], do trie.add::<Set<Un<OP, I32, Slot>>>());
    each!(OP: UnOp in [Wrap, ToF32, ToF64], do trie.add::<Set<Un<OP, I64, Slot>>>());
    each!(B in [Slot, Imm], do {
        each!(
            OP: BinOp in [And, Or, Xor, Eq, Ne, Lt, Le, Gt, Ge, LtU, LeU, GtU, GeU],
            do trie.add::<Set<Bin<OP, I64, Slot, B>>>()
        );
        each!(OP: BinOp in [Lt, Gt, LtU, GtU], do trie.add::<Set<Pick<OP, I64, Slot, B>>>());
    });
    each!(OP: BinOp in [Add, Mul, And, Or, Xor], do trie.add::<Set<Bin<OP, I64, Slot, Wide>>>());
}

const fn floats<const TY: u8>(trie: &mut Trie) {
    each!(
        OP: UnOp in [
            Neg, Abs, Sqrt, ToI8, ToU8, ToI16,
            ToU16, ToI32, ToU32, ToI64, ToU64, Reinterpret
        ],
        do trie.add::<Set<Un<OP, TY, Slot>>>()
    );
    each!(B in [Slot, Wide], do {
        each!(
            OP: BinOp in [Add, Sub, Mul, Div, Eq, Ne, Lt, Le, Gt, Ge],
            do trie.add::<Set<Bin<OP, TY, Slot, B>>>()
        );
        each!(OP: BinOp in [Lt, Gt], do trie.add::<Set<Pick<OP, TY, Slot, B>>>());
    });
    each!(OP: BinOp in [Sub, Div], do trie.add::<Set<Bin<OP, TY, Wide, Slot>>>());
    each!(OP: BinOp in [Lt, Gt], do trie.add::<Set<Pick<OP, TY, Wide, Slot>>>());
}
