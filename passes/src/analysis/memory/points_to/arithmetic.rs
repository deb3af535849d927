//! How an assignment moves the pointers that its operands may hold.
//!
//! C may pass a pointer through any integer, even byte by byte. So every value can carry one, but
//! for the results of comparisons and of narrow or floating-point arithmetic, and for a term of a
//! sum that the [rule of provenance](super::super::provenance) finds to be only an offset.

use cranelift_entity::SecondaryMap;
use smallvec::SmallVec;

use super::area::Offsets;
use crate::analysis::memory::Origins;
use crate::ir::{BinOp, Body, InstKind, Operand, Rvalue, Ty, Var};

pub(super) struct Arithmetic<'a> {
    origins: &'a Origins,
    /// By variable, a number that divides all its values.
    strides: SecondaryMap<Var, u64>,
}

impl<'a> Arithmetic<'a> {
    pub(super) fn of(body: &Body, origins: &'a Origins) -> Self {
        let (counts, mut strides) = (body.write_counts(), SecondaryMap::with_default(1));
        for (_, inst) in body.insts() {
            if let InstKind::Assign(var, Rvalue::Binary(op, _, _, by)) = inst.kind {
                strides[var] = match (op, by.as_int().filter(|_| counts[var] == 1)) {
                    (BinOp::Mul, Some(factor)) => factor.unsigned_abs(),
                    (BinOp::Shl, Some(count @ 0..32)) => 1 << count,
                    _ => 1,
                };
            }
        }
        Self { origins, strides }
    }

    fn values_of(&self, operand: Operand, sign: i64) -> Offsets {
        match (operand.as_int(), operand.as_var()) {
            (Some(number), _) => Offsets::exactly(number.wrapping_mul(sign)),
            (_, Some(var)) => Offsets::new(0, self.strides[var]),
            _ => Offsets::ANY,
        }
    }

    /// The operands that the result comes from, each with how far its pointers may have moved, or
    /// with `None` if they are not followed.
    pub(super) fn sources(&self, value: Rvalue) -> SmallVec<[(Operand, Option<Offsets>); 2]> {
        let (of, mut sources) = (|operand| self.origins.origin(operand), SmallVec::new());
        let mut all = |distance| value.for_each_operand(|it| sources.push((it, distance)));
        match value {
            Rvalue::Copy(_) => all(Some(Offsets::ZERO)),
            Rvalue::Select(_, a, b) => sources.extend([a, b].map(|it| (it, Some(Offsets::ZERO)))),
            Rvalue::Binary(op, ..) if op.is_comparison() => {}
            // Narrow values are cut to size with `&`, and some swap them with `^`.
            Rvalue::Binary(op, ty, ..)
                if ty != Ty::I64 && !matches!(op, BinOp::And | BinOp::Xor) =>
            {
                all(None);
            }
            Rvalue::Binary(BinOp::Add, _, a, b) => {
                let distance =
                    |term, to| (!of(term).is_offset_to(of(to))).then(|| self.values_of(to, 1));
                sources.extend([(a, distance(a, b)), (b, distance(b, a))]);
            }
            Rvalue::Binary(BinOp::Sub, _, a, b) if of(a).is_beside(of(b)) => {
                if of(a).is_indexed() || of(b).is_indexed() {
                    all(None);
                }
            }
            Rvalue::Binary(BinOp::Sub, _, a, b) => {
                let subtracted = (!of(b).is_number()).then_some(Offsets::ANY);
                sources.extend([(a, Some(self.values_of(b, -1))), (b, subtracted)]);
            }
            _ => all(Some(Offsets::ANY)),
        }
        sources
    }
}
