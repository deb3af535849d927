//! Identities of operations on two operands.

use super::compare;
use super::known::{Known, all_bits, shift_count};
use crate::analysis::evaluate;
use crate::ir::BinOp::{self, *};
use crate::ir::{Comparison, Operand, Rvalue, Ty, UnOp, Value};

/// One step towards a simpler form.
pub(super) fn simplify(
    known: &Known<'_>,
    op: BinOp,
    ty: Ty,
    a: Operand,
    b: Operand,
) -> Option<Rvalue> {
    // Constants go to the right. Of two NaNs, though, the left one decides the result.
    let is_nan = a.as_const().and_then(Value::as_float).is_some_and(f64::is_nan);
    if let (None, Some(_), Some(swapped), false) = (a.as_var(), b.as_var(), op.swapped(), is_nan) {
        return Some(Rvalue::Binary(swapped, ty, b, a));
    }
    let rules = Rules { known, op, ty, a, b };
    if !ty.is_int() {
        rules.exact_reciprocal()
    } else if op.is_comparison() {
        compare::simplify(known, Comparison { op, ty, lhs: a, rhs: b })
    } else if let Some(n) = b.as_int() {
        let nested = || rules.merge_constants().or_else(|| rules.merge_shifts());
        rules.neutral(n).or_else(nested).or_else(|| rules.mask(n)).or_else(|| rules.power_of_two(n))
    } else {
        let nested = || rules.merge_constants().or_else(|| rules.cancel());
        rules.plain().or_else(nested).or_else(|| rules.rotation()).or_else(|| rules.masked_count())
    }
}

/// The rules for `a op b`.
struct Rules<'a> {
    known: &'a Known<'a>,
    op: BinOp,
    ty: Ty,
    a: Operand,
    b: Operand,
}

impl Rules<'_> {
    fn int(&self, n: i64) -> Operand {
        Operand::int(self.ty, n)
    }

    fn make(&self, op: BinOp, a: Operand, b: Operand) -> Option<Rvalue> {
        Some(Rvalue::Binary(op, self.ty, a, b))
    }

    fn is_shift(&self) -> bool {
        matches!(self.op, Shl | Shr | ShrU | Rotl)
    }

    /// `x / 4.0` is `x * 0.25`, as long as the reciprocal is exact.
    fn exact_reciprocal(&self) -> Option<Rvalue> {
        let divisor = self.b.as_const().filter(|_| self.op == Div)?;
        let one = if self.ty == Ty::F32 { Value::from(1f32) } else { Value::from(1f64) };
        let reciprocal = Div.eval(one, divisor)?;
        let is_power_of_two =
            |x: Value| x.as_float().is_some_and(|x| x.is_normal() && x.to_bits() << 12 == 0);
        let is_exact = is_power_of_two(divisor) && is_power_of_two(reciprocal);
        self.make(Mul, self.a, reciprocal.into()).filter(|_| is_exact)
    }

    /// `x + 0`, `x * 0`, `x ^ -1` and their like.
    fn neutral(&self, n: i64) -> Option<Rvalue> {
        let count = i64::from(shift_count(self.ty, self.b)?);
        match (self.op, n) {
            _ if self.is_shift() && count != n => self.make(self.op, self.a, self.int(count)),
            (Add | Sub | Or | Xor | Shl | Shr | ShrU | Rotl, 0)
            | (Mul | Div | DivU, 1)
            | (And, -1) => Some(Rvalue::Copy(self.a)),
            (Mul | And, 0) | (Rem | RemU, 1) | (Rem, -1) => Some(Rvalue::Copy(self.int(0))),
            (Or, -1) => Some(Rvalue::Copy(self.b)),
            (Mul | Div, -1) => Some(Rvalue::Unary(UnOp::Neg, self.ty, self.a)),
            (Xor, -1) => Some(Rvalue::Unary(UnOp::Not, self.ty, self.a)),
            (Xor, 1) => Some(self.known.comparison(self.a)?.negated()?.to_rvalue()),
            (Sub, _) => self.make(Add, self.a, self.int(n.wrapping_neg())),
            _ => None,
        }
    }

    /// `x - x`, `0 - x` and their like.
    fn plain(&self) -> Option<Rvalue> {
        match (self.op, self.a.as_int()) {
            (Sub | Xor, _) if self.a == self.b => Some(Rvalue::Copy(self.int(0))),
            (And | Or, _) if self.a == self.b => Some(Rvalue::Copy(self.a)),
            (Sub, Some(0)) => Some(Rvalue::Unary(UnOp::Neg, self.ty, self.b)),
            (Shl | Shr | ShrU | Rotl, Some(0)) | (Shr | Rotl, Some(-1)) => {
                Some(Rvalue::Copy(self.a))
            }
            _ => None,
        }
    }

    /// `(x + 1) + 2` is `x + 3`. Either constant may be an address.
    fn merge_constants(&self) -> Option<Rvalue> {
        if self.op == Sub && self.a.as_var().is_none() {
            let (Add, x, c) = self.known.binary(self.b)? else { return None };
            return self.make(Sub, evaluate::binary(Sub, self.a, c)?, x);
        }
        let (inner, x, c) = self.known.binary(self.a)?;
        let factor = |count| Some(self.int(1 << shift_count(self.ty, count)?));
        match (inner, self.op) {
            (Add, Add | Sub) | (Mul, Mul | Shl) | (And, And) | (Or, Or) | (Xor, Xor) => {
                self.make(inner, x, evaluate::binary(self.op, c, self.b)?)
            }
            (Sub, Add) => self.make(Sub, evaluate::binary(Add, x, self.b)?, c),
            (Shl, Mul) => self.make(Mul, x, evaluate::binary(Mul, factor(c)?, self.b)?),
            _ => None,
        }
    }

    /// Two shifts by constants.
    fn merge_shifts(&self) -> Option<Rvalue> {
        let (inner, x, first) = self.known.binary(self.a)?;
        let (first, second) = (shift_count(self.ty, first)?, shift_count(self.ty, self.b)?);
        let (total, bits) = (i64::from(first + second), i64::from(self.ty.bits()));
        match (inner, self.op) {
            (Shl, Shl) | (ShrU, ShrU) if total >= bits => Some(Rvalue::Copy(self.int(0))),
            (Shl, Shl) | (ShrU, ShrU) | (Shr, Shr) => {
                self.make(inner, x, self.int(total.min(bits - 1)))
            }
            _ if first != second => None,
            (Shl, ShrU) => self.make(And, x, self.int((all_bits(self.ty) >> first) as i64)),
            (Shr | ShrU, Shl) => self.make(And, x, self.int(-1 << first)),
            (Shl, Shr) if (bits, first) == (32, 24) => Some(Rvalue::Unary(UnOp::Sext8, self.ty, x)),
            (Shl, Shr) if (bits, first) == (32, 16) => {
                Some(Rvalue::Unary(UnOp::Sext16, self.ty, x))
            }
            _ => None,
        }
    }

    /// A mask that keeps all, or none, of the bits that can be set; or that hides an extension.
    fn mask(&self, n: i64) -> Option<Rvalue> {
        let mask = (self.op == And).then_some(n as u64 & all_bits(self.ty))?;
        match self.known.possible_bits(self.ty, self.a) {
            bits if bits & !mask == 0 => Some(Rvalue::Copy(self.a)),
            bits if bits & mask == 0 => Some(Rvalue::Copy(self.int(0))),
            _ => self.make(And, self.known.same_bits(self.a, mask)?, self.b),
        }
    }

    /// A signed division rounds toward zero, so it is a shift only for what is not negative. Its
    /// general expansion would take more dispatches than the division.
    fn power_of_two(&self, n: i64) -> Option<Rvalue> {
        let power = Some(n as u64 & all_bits(self.ty)).filter(|n| n.is_power_of_two())?;
        let exponent = self.int(power.trailing_zeros().into());
        match self.op {
            Div | Rem if n < 0 || !self.known.is_non_negative(self.ty, self.a) => None,
            Mul => self.make(Shl, self.a, exponent),
            Div | DivU => self.make(ShrU, self.a, exponent),
            Rem | RemU => self.make(And, self.a, self.int(n.wrapping_sub(1))),
            _ => None,
        }
    }

    /// `(x + y) - y`, `x + -y` and their like.
    fn cancel(&self) -> Option<Rvalue> {
        let Self { known, op, a, b, .. } = *self;
        if !matches!(op, Add | Sub | Xor) {
            return None;
        }
        match (op, known.binary(a), known.binary(b)) {
            (Sub, Some((Add, x, y)), _) | (Xor, Some((Xor, x, y)), _) if x == b || y == b => {
                Some(Rvalue::Copy(if x == b { y } else { x }))
            }
            (Add, Some((Sub, x, y)), _) if y == b => Some(Rvalue::Copy(x)),
            (Add, _, Some((Sub, x, y))) if y == a => Some(Rvalue::Copy(x)),
            (Sub, _, Some((Sub, x, y))) if x == a => Some(Rvalue::Copy(y)),
            (Sub, Some((Add, x, y)), Some((Add, z, w))) if x == z => self.make(Sub, y, w),
            (Add | Sub, ..) => match known.unary(b)? {
                (UnOp::Neg, y) => self.make(if op == Add { Sub } else { Add }, a, y),
                _ => None,
            },
            _ => None,
        }
    }

    /// `x << n | x shru (32 - n)`.
    fn rotation(&self) -> Option<Rvalue> {
        if !matches!(self.op, Or | Xor | Add) {
            return None;
        }
        let (((Shl, x, left), (ShrU, y, right)) | ((ShrU, y, right), (Shl, x, left))) =
            (self.known.binary(self.a)?, self.known.binary(self.b)?)
        else {
            return None;
        };
        let is_whole = match (shift_count(self.ty, left), shift_count(self.ty, right)) {
            (Some(left), Some(right)) => left + right == self.ty.bits(),
            // Counts of zero give `x | x`, which is right only for "or".
            _ => self.op == Or && (self.is_opposite(left, right) || self.is_opposite(right, left)),
        };
        self.make(Rotl, x, left).filter(|_| x == y && is_whole)
    }

    /// Whether, as shift counts, `count` is `-other`.
    fn is_opposite(&self, count: Operand, other: Operand) -> bool {
        let negated = match self.known.definition(self.bare_count(count)) {
            Some(Rvalue::Unary(UnOp::Neg, _, n)) => n,
            Some(Rvalue::Binary(Sub, _, whole, n)) if shift_count(self.ty, whole) == Some(0) => n,
            _ => return false,
        };
        self.bare_count(negated) == self.bare_count(other)
    }

    /// A shift count without the widening and the mask that make no difference to it.
    fn bare_count(&self, count: Operand) -> Operand {
        let count = match self.known.unary(count) {
            Some((UnOp::Sext | UnOp::Zext, narrow)) => narrow,
            _ => count,
        };
        self.known.same_bits(count, (self.ty.bits() - 1).into()).unwrap_or(count)
    }

    /// `x << (n & 31)` is `x << n`.
    fn masked_count(&self) -> Option<Rvalue> {
        let wanted = self.is_shift().then_some(self.ty.bits() - 1)?;
        self.make(self.op, self.a, self.known.same_bits(self.b, wanted.into())?)
    }
}
