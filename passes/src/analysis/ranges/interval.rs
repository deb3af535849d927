//! Intervals of signed integers, and what each operation does to them.
//!
//! Integers wrap, so a result that may pass either end of its type may be any number.

use crate::ir::{Access, BinOp, Operand, Rvalue, Ty, UnOp};

/// The integers from `least` to `most`. There is at least one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Interval {
    pub least: i64,
    pub most: i64,
}

impl Interval {
    /// Every value of an integer type.
    pub fn all(ty: Ty) -> Self {
        Self::signed(ty.bits())
    }

    pub(crate) fn only(number: i64) -> Self {
        Self { least: number, most: number }
    }

    fn signed(bits: u32) -> Self {
        Self { least: i64::MIN >> (64 - bits), most: i64::MAX >> (64 - bits) }
    }

    fn up_to(most: i64) -> Self {
        Self { least: 0, most }
    }

    /// The smallest that holds some exact results, unless one of them wraps.
    fn around(ty: Ty, results: &[i128]) -> Option<Self> {
        let (least, most) = (results.iter().min()?, results.iter().max()?);
        let exact = Self { least: i64::try_from(*least).ok()?, most: i64::try_from(*most).ok()? };
        Self::all(ty).includes(exact).then_some(exact)
    }

    pub(crate) fn as_number(self) -> Option<i64> {
        (self.least == self.most).then_some(self.least)
    }

    pub(crate) fn is_natural(self) -> bool {
        self.least >= 0
    }

    pub(crate) fn includes(self, other: Self) -> bool {
        self.least <= other.least && other.most <= self.most
    }

    pub(super) fn hull(self, other: Self) -> Self {
        Self { least: self.least.min(other.least), most: self.most.max(other.most) }
    }

    fn clamped(self, least: i64, most: i64) -> Option<Self> {
        let (least, most) = (self.least.max(least), self.most.min(most));
        (least <= most).then_some(Self { least, most })
    }

    /// Those of its numbers for which `number op y` holds of some `y` in `other`, if there are any.
    pub(super) fn satisfying(self, op: BinOp, other: Self) -> Option<Self> {
        use BinOp::*;
        let (least, most) = (i64::MIN, i64::MAX);
        match op {
            Eq => self.clamped(other.least, other.most),
            Ne if other.as_number() == Some(self.least) => self.satisfying(Gt, other),
            Ne if other.as_number() == Some(self.most) => self.satisfying(Lt, other),
            Lt => self.clamped(least, other.most.checked_sub(1)?),
            Le => self.clamped(least, other.most),
            Gt => self.clamped(other.least.checked_add(1)?, most),
            Ge => self.clamped(other.least, most),
            LtU if other.is_natural() => self.clamped(0, other.most - 1),
            LeU if other.is_natural() => self.clamped(0, other.most),
            GtU if self.is_natural() && other.is_natural() => self.satisfying(Gt, other),
            GeU if self.is_natural() && other.is_natural() => self.satisfying(Ge, other),
            _ => Some(self),
        }
    }

    /// The values of an rvalue, given those of its integer operands. `None` says nothing.
    #[inline]
    pub(super) fn of_value(value: Rvalue, of: impl Fn(Operand) -> Option<Self>) -> Option<Self> {
        let within = |ty, operand| of(operand).unwrap_or(Self::all(ty));
        match value {
            Rvalue::Copy(a) => of(a),
            Rvalue::Select(_, a, b) => Some(of(a)?.hull(of(b)?)),
            Rvalue::Load(access @ (Access::I8 | Access::I16), _) => {
                Some(Self::signed(8 * access.size()))
            }
            Rvalue::Load(Access::U8, _) => Some(Self::up_to(0xff)),
            Rvalue::Load(Access::U16, _) => Some(Self::up_to(0xffff)),
            Rvalue::Binary(op, ..) if op.is_comparison() => Some(Self::up_to(1)),
            Rvalue::Binary(op, ty, a, b) if ty.is_int() => {
                within(ty, a).binary(op, ty, within(ty, b))
            }
            Rvalue::Unary(op, ty, a) if ty.is_int() => within(ty, a).unary(op, ty),
            _ => None,
        }
    }

    fn unary(self, op: UnOp, ty: Ty) -> Option<Self> {
        let cut = |to: Self| Some(if to.includes(self) { self } else { to });
        match op {
            UnOp::Neg => Self::only(0).binary(BinOp::Sub, ty, self),
            UnOp::Not => Self::only(-1).binary(BinOp::Sub, ty, self),
            UnOp::Clz | UnOp::Ctz | UnOp::Popcount => Some(Self::up_to(ty.bits().into())),
            UnOp::Sext8 => cut(Self::signed(8)),
            UnOp::Sext16 => cut(Self::signed(16)),
            UnOp::Sext | UnOp::Wrap => cut(Self::signed(32)),
            UnOp::Zext => cut(Self::up_to(u32::MAX.into())),
            _ => None,
        }
    }

    fn binary(self, op: BinOp, ty: Ty, other: Self) -> Option<Self> {
        use BinOp::*;
        let at_corners = |apply: fn(i128, i128) -> i128| {
            let ([a, b], [c, d]) = (self.ends(), other.ends());
            Self::around(ty, &[apply(a, c), apply(a, d), apply(b, c), apply(b, d)])
        };
        let is_count = Self::up_to(i64::from(ty.bits()) - 1).includes(other);
        let naturals = [self, other].into_iter().filter(|it| it.is_natural());
        match op {
            Add => at_corners(|a, b| a + b),
            Sub => at_corners(|a, b| a - b),
            Mul => at_corners(|a, b| a * b),
            Div | DivU if other.least > 0 && (op == Div || self.is_natural()) => {
                at_corners(|a, b| a / b)
            }
            Rem if other.least > 0 => Some(Self {
                least: self.least.clamp(1 - other.most, 0),
                most: self.most.clamp(0, other.most - 1),
            }),
            Rem | RemU | DivU if self.is_natural() && !(op == RemU && other.least > 0) => {
                Some(Self::up_to(self.most))
            }
            RemU if other.is_natural() => Some(Self::up_to(other.most.max(1) - 1)),
            And => naturals.map(|it| it.most).min().map(Self::up_to),
            Or | Xor if self.is_natural() && other.is_natural() => {
                Some(Self::up_to(i64::MAX >> ((self.most | other.most).leading_zeros() - 1)))
            }
            Shl if is_count => at_corners(|a, count| a << count),
            Shr | ShrU if is_count && (op == Shr || self.is_natural()) => at_corners(|a, n| a >> n),
            ShrU if is_count && other.least > 0 => {
                Some(Self::up_to(Self::all(ty).most >> (other.least - 1)))
            }
            _ => None,
        }
    }

    fn ends(self) -> [i128; 2] {
        [self.least.into(), self.most.into()]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ir::Value;

    /// An interval near an edge of the type, and a number in it.
    fn sample(random: &mut fastrand::Rng, ty: Ty) -> (Interval, Value) {
        let all = Interval::all(ty);
        let anchors = [0, 0, 0, 31, 255, -128, 1 << 30, all.least, all.most];
        let mut near = || anchors[random.usize(..anchors.len())].saturating_add(random.i64(-3..=3));
        let mut numbers = [(); 3].map(|()| near().clamp(all.least, all.most));
        numbers.sort_unstable();
        let [least, number, most] = if random.bool() { numbers } else { [numbers[1]; 3] };
        (Interval { least, most }, Value::int(ty, number))
    }

    #[test]
    fn every_result_lies_in_its_interval() {
        let mut random = fastrand::Rng::with_seed(1);
        let holds = |interval: Option<Interval>, result: Option<Value>| {
            let number = result.and_then(Value::as_int).map(Interval::only);
            interval.zip(number).is_none_or(|(interval, number)| interval.includes(number))
        };
        for ty in [Ty::I32, Ty::I64].repeat(4000) {
            let ((left, a), (right, b)) = (sample(&mut random, ty), sample(&mut random, ty));
            for &op in UnOp::ALL.iter().filter(|op| op.result(ty).is_some()) {
                assert!(holds(left.unary(op, ty), op.eval(a)), "{op} {a} in {left:?}");
            }
            for &op in BinOp::ALL {
                let is_sound = match op.eval(a, b) {
                    Some(truth) if op.is_comparison() && truth.bits() == 1 => {
                        left.satisfying(op, right).is_some_and(|it| holds(Some(it), Some(a)))
                    }
                    result => op.is_comparison() || holds(left.binary(op, ty, right), result),
                };
                assert!(is_sound, "{a} {op} {b} in {left:?} and {right:?}");
            }
        }
    }
}
