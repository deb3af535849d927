//! Linear functions of one integer, as the sequence of operations that computes them.

use smallvec::SmallVec;

use crate::ir::{BinOp, Operand, Rvalue, Ty, UnOp};

/// One operation on the value so far. Its operand is invariant in the loop.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Link {
    /// Adds the operand.
    Add(Operand),
    /// Subtracts the operand.
    Sub(Operand),
    /// Multiplies by the operand. A shift by a constant counts as this.
    Mul(Operand),
    /// Extends an `i32` with `Sext` or `Zext`. This is linear only while the `i32` does not wrap.
    Widen(UnOp),
}

impl Link {
    /// This operation on a value of type `ty`.
    pub(crate) fn apply(self, ty: Ty, value: Operand) -> Rvalue {
        match self {
            Self::Add(other) => Rvalue::Binary(BinOp::Add, ty, value, other),
            Self::Sub(other) => Rvalue::Binary(BinOp::Sub, ty, value, other),
            Self::Mul(other) => Rvalue::Binary(BinOp::Mul, ty, value, other),
            Self::Widen(op) => Rvalue::Unary(op, ty, value),
        }
    }
}

/// Operations that are applied to a counter in order. The empty chain is the counter itself.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Chain(pub(crate) SmallVec<[Link; 4]>);

impl Chain {
    /// Whether it multiplies.
    pub(crate) fn has_product(&self) -> bool {
        self.0.iter().any(|link| matches!(link, Link::Mul(_)))
    }

    /// The links before the widening, the widening, and the links after it.
    pub(crate) fn split_at_widening(&self) -> Option<(&[Link], UnOp, &[Link])> {
        self.0.iter().enumerate().find_map(|(index, link)| match link {
            Link::Widen(op) => Some((&self.0[..index], *op, &self.0[index + 1..])),
            _ => None,
        })
    }

    /// The product of the factors among some links, if they are constant and it fits.
    pub(crate) fn scale(links: &[Link]) -> Option<i64> {
        links.iter().try_fold(1i64, |scale, link| match link {
            Link::Mul(factor) => scale.checked_mul(factor.as_int()?),
            _ => Some(scale),
        })
    }

    /// The chain that maps a change of the counter to the change of the value.
    pub(crate) fn derivative(&self) -> Self {
        let scaling = self.0.iter().filter_map(|link| match link {
            Link::Add(_) | Link::Sub(_) => None,
            Link::Mul(_) => Some(*link),
            Link::Widen(_) => Some(Link::Widen(UnOp::Sext)),
        });
        Self(scaling.collect())
    }
}
