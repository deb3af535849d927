//! How an assignment moves the pointers that its operands may hold.
//!
//! The IR does not tell pointers from numbers, and C may pass a pointer through any integer, even
//! byte by byte. So every value can carry one, but for the results of comparisons and of narrow or
//! floating-point arithmetic, and for an array index.

use cranelift_entity::SecondaryMap;
use smallvec::{SmallVec, smallvec};
use weir_passes::ir::{BinOp, Body, InstKind, Operand, Rvalue, Ty, UnOp, Var};

use super::area::Offsets;

/// By variable, the stride of a temporary that is always a scaled or widened integer.
pub(super) struct Indices(SecondaryMap<Var, Option<u64>>);

impl Indices {
    pub(super) fn of(body: &Body) -> Self {
        let (mut strides, mut is_assigned) = (SecondaryMap::new(), SecondaryMap::<_, bool>::new());
        let mut divisors = SecondaryMap::<Var, Option<Operand>>::new();
        for (_, inst) in body.insts() {
            let Some(var) = inst.def() else { continue };
            let is_only = !std::mem::replace(&mut is_assigned[var], true);
            if let InstKind::Assign(_, Rvalue::Binary(BinOp::Div | BinOp::DivU, Ty::I64, _, by)) =
                inst.kind
            {
                divisors[var] = Some(by);
            }
            strides[var] = match inst.kind {
                _ if !is_only || body.locals.vars[var].name.is_some() => None,
                InstKind::Assign(_, Rvalue::Binary(BinOp::Mul, _, count, factor)) => {
                    // In `a / 16 * 16`, the `a` may be an address that is being aligned.
                    let rounds = count.as_var().is_some_and(|it| divisors[it] == Some(factor));
                    factor.as_int().filter(|_| !rounds).map(i64::unsigned_abs)
                }
                InstKind::Assign(_, Rvalue::Unary(UnOp::Sext | UnOp::Zext, ..)) => Some(1),
                _ => None,
            };
        }
        Self(strides)
    }

    fn stride(&self, operand: Operand) -> Option<Offsets> {
        Some(Offsets::new(0, self.0[operand.as_var()?]?))
    }

    /// The operands whose pointers the result may hold, and how far each may have moved.
    pub(super) fn sources(&self, value: Rvalue) -> SmallVec<[(Operand, Offsets); 2]> {
        match value {
            Rvalue::Copy(a) => smallvec![(a, Offsets::ZERO)],
            Rvalue::Select(_, a, b) => smallvec![(a, Offsets::ZERO), (b, Offsets::ZERO)],
            Rvalue::Binary(op, ..) if op.is_comparison() => smallvec![],
            // Narrow values are cut to size with `&`, and some swap them with `^`.
            Rvalue::Binary(op, ty, ..)
                if ty != Ty::I64 && !matches!(op, BinOp::And | BinOp::Xor) =>
            {
                smallvec![]
            }
            Rvalue::Binary(op @ (BinOp::Add | BinOp::Sub), _, a, b) => {
                match (b.as_int(), self.stride(a), self.stride(b)) {
                    (Some(n), ..) => {
                        let distance = if op == BinOp::Add { n } else { n.wrapping_neg() };
                        smallvec![(a, Offsets::exactly(distance))]
                    }
                    (_, None, Some(stride)) if a.as_const().is_none() => smallvec![(a, stride)],
                    // The front ends put a pointer first, so this is no mere index.
                    (_, Some(stride), None) => smallvec![(a, Offsets::ANY), (b, stride)],
                    _ => smallvec![(a, Offsets::ANY), (b, Offsets::ANY)],
                }
            }
            _ => {
                let mut sources = SmallVec::new();
                value.for_each_operand(|operand| sources.push((operand, Offsets::ANY)));
                sources
            }
        }
    }
}
