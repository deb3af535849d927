//! Arithmetic on 128-bit integers, as two words of 64 bits.

use weir_passes::ir::{BinOp, Operand, Rvalue, Ty, UnOp};

use super::builder::Lowerer;
use super::pair::Pair;
use crate::c::typed::{Integer, Type};

pub(super) fn constant(n: u128) -> Pair {
    [n, n >> 64].map(|word| Operand::int(Ty::I64, word as i64))
}

fn flag(is_set: bool) -> Operand {
    Operand::int(Ty::I32, is_set.into())
}

impl<'a> Lowerer<'_, 'a> {
    /// Converts a word to the 128-bit type `to`. As in gcc, a pointer counts as signed.
    pub(super) fn widen(&mut self, word: Operand, from: Type<'a>, to: Type<'a>) -> Pair {
        if from.is_float() {
            let args = [self.convert_word(word, from, Type::DOUBLE), flag(to.is_signed())];
            return self.pair_from_support("__weir_double_to_128", &args, to);
        }
        let low = self.convert_word(word, from, Type::LONG);
        self.extend(low, from.is_signed() || from.is_pointer())
    }

    pub(super) fn extend(&mut self, low: Operand, is_signed: bool) -> Pair {
        [low, if is_signed { self.with_constant(BinOp::Shr, low, 63) } else { constant(0)[1] }]
    }

    pub(super) fn wide_to_float(
        &mut self,
        [low, high]: Pair,
        from: Type<'a>,
        to: Type<'a>,
    ) -> Operand {
        let ty = to.machine();
        let name = if ty == Ty::F32 { "__weir_128_to_float" } else { "__weir_128_to_double" };
        let result = self.code.locals.add_temp(ty);
        self.call_support(name, vec![low, high, flag(from.is_signed())], Some(result));
        result.into()
    }

    /// `-n` or `~n`.
    pub(super) fn wide_unary(&mut self, op: UnOp, n: Pair) -> Pair {
        match op {
            UnOp::Neg => self.wide_binary(BinOp::Sub, constant(0), n),
            _ => n.map(|word| self.unary(op, word)),
        }
    }

    /// Any operation but a comparison.
    pub(super) fn wide_binary(&mut self, op: BinOp, a: Pair, b: Pair) -> Pair {
        let division = match op {
            BinOp::Add | BinOp::Sub => return self.wide_sum(op, a, b),
            BinOp::Mul => return self.wide_product(a, b),
            BinOp::Shl | BinOp::Shr | BinOp::ShrU => return self.wide_shift(op, a, b[0]),
            BinOp::Div => "__weir_div128",
            BinOp::DivU => "__weir_divu128",
            BinOp::Rem => "__weir_rem128",
            BinOp::RemU => "__weir_remu128",
            _ => return self.partwise(op, a, b),
        };
        self.pair_from_support(division, [a, b].as_flattened(), Integer::UnsignedInt128.into())
    }

    fn wide_sum(&mut self, op: BinOp, a: Pair, b: Pair) -> Pair {
        let [low, high] = self.partwise(op, a, b);
        let (less, greater) = if op == BinOp::Add { (low, a[0]) } else { (a[0], b[0]) };
        let carry = self.binary(BinOp::LtU, less, greater);
        let carry = self.unary(UnOp::Zext, carry);
        [low, self.binary(op, high, carry)]
    }

    fn wide_product(&mut self, a: Pair, b: Pair) -> Pair {
        let high = self.high_product(a[0], b[0]);
        let high = self.multiply_add(a[0], b[1], high);
        [self.binary(BinOp::Mul, a[0], b[0]), self.multiply_add(a[1], b[0], high)]
    }

    /// The upper word of an unsigned product, by long multiplication of 32-bit digits.
    fn high_product(&mut self, a: Operand, b: Operand) -> Operand {
        let ([a0, a1], [b0, b1]) = (self.digits(a), self.digits(b));
        let first = self.binary(BinOp::Mul, a0, b0);
        let carry = self.with_constant(BinOp::ShrU, first, 32);
        let second = self.multiply_add(a1, b0, carry);
        let [middle, upper] = self.digits(second);
        let third = self.multiply_add(a0, b1, middle);
        let carry = self.with_constant(BinOp::ShrU, third, 32);
        let fourth = self.multiply_add(a1, b1, upper);
        self.binary(BinOp::Add, fourth, carry)
    }

    fn digits(&mut self, word: Operand) -> [Operand; 2] {
        [(BinOp::And, u32::MAX.into()), (BinOp::ShrU, 32)]
            .map(|(op, n)| self.with_constant(op, word, n))
    }

    fn multiply_add(&mut self, a: Operand, b: Operand, c: Operand) -> Operand {
        let product = self.binary(BinOp::Mul, a, b);
        self.binary(BinOp::Add, product, c)
    }

    /// Shifts by the count's low six bits, as the machine does, and by a word for the seventh.
    fn wide_shift(&mut self, op: BinOp, [low, high]: Pair, count: Operand) -> Pair {
        let is_left = op == BinOp::Shl;
        // Bits spill from the word `from` into the word `into`.
        let (from, into, onward, back) = match is_left {
            true => (low, high, BinOp::Shl, BinOp::ShrU),
            false => (high, low, BinOp::ShrU, BinOp::Shl),
        };
        // Two steps back, since one of 64 bits would be none.
        let (spilled, rest) = (self.with_constant(back, from, 1), self.unary(UnOp::Not, count));
        let spilled = self.binary(back, spilled, rest);
        let kept = self.binary(onward, into, count);
        let (into, from) = (self.binary(BinOp::Or, kept, spilled), self.binary(op, from, count));
        let [_, filler] = self.extend(high, op == BinOp::Shr);
        let narrow_count = self.unary(UnOp::Wrap, count);
        let is_far = self.with_constant(BinOp::And, narrow_count, 64);
        let [from, into] = [(filler, from), (from, into)]
            .map(|(far, near)| self.compute(Ty::I64, Rvalue::Select(is_far, far, near)));
        if is_left { [from, into] } else { [into, from] }
    }

    /// `<`, `<=`, `>` or `>=`. The high words decide, unless they are equal.
    pub(super) fn wide_order(&mut self, op: BinOp, a: Pair, b: Pair) -> Rvalue {
        let unsigned = match op {
            BinOp::Lt => BinOp::LtU,
            BinOp::Le => BinOp::LeU,
            BinOp::Gt => BinOp::GtU,
            BinOp::Ge => BinOp::GeU,
            _ => op,
        };
        let is_tied = self.binary(BinOp::Eq, a[1], b[1]);
        Rvalue::Select(is_tied, self.binary(unsigned, a[0], b[0]), self.binary(op, a[1], b[1]))
    }
}
