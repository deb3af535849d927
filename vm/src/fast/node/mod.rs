//! The parts that handlers are made of.
//!
//! A node is a type, and its children are its type parameters, so a whole expression tree is one
//! type: `Set<Bin<ADD, I32, Slot, Imm>>` executes `x = a + 1`. A node reads its own operands from
//! the code and then runs its children, and inlining makes the whole tree one short function. A
//! pair `(A, B)` is a node too, which runs two statements.

/// Defines a node, as in `Name[CONSTANTS]<Children> = symbol; |regs| body`.
///
/// The constants are codes of operations and types. The body is that of [`Node::run`].
macro_rules! node {
    (
        $(#[$doc:meta])*
        $name:ident $([$($constant:ident),*])? $(<$($child:ident),*>)? = $symbol:expr;
        |$regs:ident $(, $register:ident)?| $body:expr
    ) => {
        $(#[$doc])*
        pub(in crate::fast) struct $name<$($(const $constant: u8,)*)? $($($child,)*)?>(
            PhantomData<($($($child,)*)?)>,
        );

        impl<$($(const $constant: u8,)*)? $($($child: Node,)*)?> Node
            for $name<$($($constant,)*)? $($($child,)*)?>
        {
            const SHAPE: Shape = Shape::of($symbol)$($(.with(&$child::SHAPE))*)?;

            #[inline(always)]
            #[allow(unused_unsafe, reason = "some nodes only read a register")]
            unsafe fn run($regs: &mut Regs, _register: Register) -> Outcome {
                $(let $register = _register;)?
                // SAFETY: the caller upholds the contract of `Node::run`, which is all that the
                // accessors of `Regs` and the children need.
                unsafe { $body }
            }
        }
    };
}

mod call;
mod control;
mod memory;
mod value;

pub(super) use call::*;
pub(super) use control::*;
pub(super) use memory::*;
pub(super) use value::*;

use super::shape::{Register, Shape};
use super::state::{Flow, Regs};
use crate::scalar::{Access, BinOp, Ty, UnOp};

/// A node's value, in canonical bits, or why the rest of the handler is skipped.
pub(super) type Outcome = Result<u64, Flow>;

/// A tree of operations that is known at compile time.
pub(super) trait Node {
    /// What the loader must ask for to get this.
    const SHAPE: Shape;

    /// The register that may stand in for a slot as the first child.
    const FIRST: Register = Self::SHAPE.head.input(0);
    /// The same for the other children.
    const LATER: Register = Self::SHAPE.head.input(1);

    /// Reads the operands, and does the work. `register` is the parent's `FIRST` or `LATER`, which
    /// only a [`Slot`] needs.
    ///
    /// # Safety
    ///
    /// `regs` must be those of a running engine, with `ip` at operands that the loader wrote for
    /// `SHAPE` from verified bytecode.
    unsafe fn run(regs: &mut Regs, register: Register) -> Outcome;
}

/// Two statements in one dispatch.
impl<A: Node, B: Node> Node for (A, B) {
    const SHAPE: Shape = A::SHAPE.then(&B::SHAPE);

    #[inline(always)]
    unsafe fn run(regs: &mut Regs, register: Register) -> Outcome {
        // SAFETY: the operands of `B` follow those of `A`, as their shapes do.
        unsafe {
            A::run(regs, register)?;
            B::run(regs, register)
        }
    }
}

// Stable Rust has no enums as constant parameters, so nodes take their codes.
const fn ty(code: u8) -> Ty {
    Ty::from_code(code).expect("the code of a type")
}

const fn access(code: u8) -> Access {
    Access::from_code(code).expect("the code of an access")
}

const fn unary_op(code: u8) -> UnOp {
    UnOp::from_code(code).expect("the code of a unary operation")
}

const fn binary_op(code: u8) -> BinOp {
    BinOp::from_code(code).expect("the code of a binary operation")
}
