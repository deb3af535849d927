//! Neighbouring statements that share one dispatch: every pair of the commonest ones, and more at
//! the ends of loops and before calls.

use super::*;
use crate::fast::node::*;

type Move = Set<Slot>;
type Increment<const TY: u8> = Set<Step<TY, Slot>>;
type Test = Branch<Within<Slot>>;

/// Repeats a statement for each of the commonest statements that go on with the next.
macro_rules! each_common {
    ($name:ident, do $body:expr) => {
        each!(
            $name in [
                Move, Set<Imm>, Increment<I32>, Increment<I64>, Set<Sum<I32, Slot, Slot>>,
                Set<Plus<Slot, Slot>>, Set<Difference<I32, Slot, Slot>>, Set<And<Slot, Imm>>,
                Set<Indexed<Slot>>, Set<Plus<Scaled<Slot>, Imm>>,
                Set<Load<U8, Slot>>, Set<Load<I8, Slot>>, Set<Load<INT, Slot>>, Set<Pointer<Slot>>,
                Set<Load<INT, Zero>>, Set<Load<INT, Element<4, Slot>>>,
                Store<U8, Slot, Slot>, Store<INT, Slot, Slot>, Store<LONG, Slot, Slot>, Test
            ],
            do $body
        )
    };
}

pub(super) const fn add(trie: &mut Trie) {
    each_common!(A, do {
        each_common!(B, do trie.add::<(A, B)>());
        each!(B in [Jump, Call, Return<Slot>, Return<Imm>], do trie.add::<(A, B)>());
        tests_after::<A>(trie);
    });
    each!(L in [Load<INT, Stride<4, Slot>>, Load<U8, Plus<Slot, Slot>>, Load<U16, Slot>], do {
        trie.add::<(Set<L>, Test)>();
        tests_after::<Set<L>>(trie);
    });
    each!(TY: Ty in [I32, I64], do {
        trie.add::<((Store<U8, Slot, Imm>, Set<Sum<TY, Slot, Slot>>), Test)>();
    });
    each!(A in [Set<Load<DOUBLE, Slot>>, Store<DOUBLE, Slot, Slot>, Store<LONG, Slot, Imm>], do {
        trie.add::<(A, A)>();
    });
    each!(
        A in [Move, Increment<I32>, Increment<I64>, Set<Load<U8, Slot>>, Set<Load<INT, Slot>>],
        B in [Slot, Masked<Slot>, Load<U8, Slot>],
        do trie.add::<(A, Switch<B>)>()
    );
    loop_ends(trie);
    calls(trie);
}

/// The statement `A`, then a comparison of two slots.
const fn tests_after<A: Node>(trie: &mut Trie) {
    each!(
        OP: BinOp in [Eq, Ne, Lt, Le, Gt, Ge, LtU, GeU],
        do trie.add::<(A, Branch<Bin<OP, I64, Slot, Slot>>)>()
    );
}

/// The last statement of a loop, with the step and the test.
const fn loop_ends(trie: &mut Trie) {
    each!(
        A in [
            Move, Increment<I32>, Increment<I64>, Set<Sum<I32, Slot, Slot>>, Set<Plus<Slot, Slot>>,
            Set<Load<INT, Slot>>, Store<U8, Slot, Slot>, Store<U8, Plus<Slot, Slot>, Slot>,
            Store<INT, Stride<4, Slot>, Slot>, Store<INT, Element<4, Slot>, Slot>,
            Store<DOUBLE, Element<8, Slot>, Slot>
        ],
        TY: Ty in [I32, I64],
        do {
            trie.add::<((A, Increment<TY>), Test)>();
            each!(
                OP: BinOp in [Ne, Lt, LtU],
                do trie.add::<((A, Increment<TY>), Branch<Bin<OP, I64, Slot, Slot>>)>()
            );
        }
    );
}

/// The moves that place arguments, with the call; and the end of a function with a guest frame.
const fn calls(trie: &mut Trie) {
    each!(A in [Move, Set<Imm>], N in [Move, Jump, Call, CallHost, CallIndirect], do {
        trie.add::<(A, N)>();
        each!(B in [Move, Set<Imm>], do trie.add::<(A, (B, N))>());
    });
    each!(A in [Increment<I32>, Increment<I64>], do trie.add::<(A, (Move, Call))>());
    each!(A in [Slot, Imm], do trie.add::<(Leave, Return<A>)>());
}
