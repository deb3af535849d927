//! Every handler of the fast engine.
//!
//! To fuse a new pattern, add its type here: the loader finds it by its shape. The variants that
//! read a register in place of a slot come by themselves. Each operation needs a form with all its
//! operands in slots, which [`basic`] provides.
//!
//! Patterns are written in the loader's canonical form. For one, comparisons and bitwise operations
//! on integers are all `I64`, and a comparison with a constant that decides something is `Within`.

/// Repeats a statement for every combination of the listed types and codes. This adds four shapes:
///
/// ```text
/// each!(OP: BinOp in [Add, Mul], B in [Slot, Imm], do trie.add::<Set<Bin<OP, I32, Slot, B>>>());
/// ```
macro_rules! each {
    (@types $name:ident [$($choice:ty),*] $body:tt) => { $({ type $name = $choice; $body })* };
    (@codes $name:ident $kind:ident [$($choice:ident),*] $body:tt) => {
        $({ const $name: u8 = $kind::$choice as u8; $body })*
    };
    ($name:ident in $types:tt $(, $($rest:tt)*)?) => {
        each!(@types $name $types { each!($($($rest)*)?); })
    };
    ($name:ident: $kind:ident in $codes:tt $(, $($rest:tt)*)?) => {
        each!(@codes $name $kind $codes { each!($($($rest)*)?); })
    };
    (do $body:expr) => { $body };
}

mod arithmetic;
mod basic;
mod memory;
mod sequences;

use super::node::{Bin, Imm, Literal, Load, Slot, Wide};
use super::trie::Trie;
use crate::scalar::{Access, BinOp, Ty};

#[allow(long_running_const_eval, reason = "the trie is built here so that start-up need not")]
pub(super) static CATALOG: Trie = {
    let mut trie = Trie::new();
    basic::add(&mut trie);
    arithmetic::add(&mut trie);
    memory::add(&mut trie);
    sequences::add(&mut trie);
    trie
};

// The codes of types.
const I32: u8 = Ty::I32 as u8;
const I64: u8 = Ty::I64 as u8;
const F32: u8 = Ty::F32 as u8;
const F64: u8 = Ty::F64 as u8;

// The codes of accesses.
const I8: u8 = Access::I8 as u8;
const U8: u8 = Access::U8 as u8;
const I16: u8 = Access::I16 as u8;
const U16: u8 = Access::U16 as u8;
const INT: u8 = Access::I32 as u8;
const LONG: u8 = Access::I64 as u8;
const SINGLE: u8 = Access::F32 as u8;
const DOUBLE: u8 = Access::F64 as u8;

type Sum<const TY: u8, A, B> = Bin<{ BinOp::Add as u8 }, TY, A, B>;
type Product<const TY: u8, A, B> = Bin<{ BinOp::Mul as u8 }, TY, A, B>;
type Difference<const TY: u8, A, B> = Bin<{ BinOp::Sub as u8 }, TY, A, B>;
type And<A, B> = Bin<{ BinOp::And as u8 }, I64, A, B>;
type Xor<A, B> = Bin<{ BinOp::Xor as u8 }, I64, A, B>;
/// A sum of 64 bits, as in an address.
type Plus<A, B> = Sum<I64, A, B>;
/// An index times an element's size; also any left shift by a constant.
type Scaled<A> = Product<I64, A, Imm>;
/// Some bits of a value; also its zero extension.
type Masked<A> = And<A, Wide>;
/// An element of an array whose address is in a slot.
type Indexed<I> = Plus<Scaled<I>, Slot>;
/// The distance to an element of an array of scalars, which the host's addressing computes.
type Stride<const SIZE: u8, I> = Product<I64, I, Literal<SIZE>>;
/// The same as [`Indexed`], for an array of scalars.
type Element<const SIZE: u8, I> = Plus<Stride<SIZE, I>, Slot>;
/// Zero. As an address it stands for a global, which is all in the offset of the access.
type Zero = Literal<0>;
/// A value plus a constant.
type Step<const TY: u8, A> = Sum<TY, A, Imm>;
/// The pointer at an address.
type Pointer<A> = Load<LONG, A>;
type Equal<A, B> = Bin<{ BinOp::Eq as u8 }, I64, A, B>;
