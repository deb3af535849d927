//! The scalars that take two machine values: complex numbers and 128-bit integers.
//!
//! Their objects live in memory, like structs, and their values in two operands. [`complex`] and
//! [`wide`] have the arithmetic, and leave the long parts of it to functions of the library.
//!
//! [`complex`]: super::complex
//! [`wide`]: super::wide

use weir_passes::ir::{
    Address, BinOp, Call, Callee, InstKind, Operand, Rvalue, Signature, Ty, Value, Var,
};

use super::builder::Lowerer;
use super::expression::is_read_last;
use super::place::Place;
use crate::c::typed::{Bits, Expr, ExprKind, Type};

/// The real and imaginary parts, or the low and high words.
pub(super) type Pair = [Operand; 2];

/// Where a pair lives.
#[derive(Clone, Copy)]
pub(super) struct PairPlace<'a> {
    pub address: Address,
    pub ty: Type<'a>,
    pub bits: Option<Bits>,
}

impl<'a> PairPlace<'a> {
    pub(super) fn whole(address: Address, ty: Type<'a>) -> Self {
        Self { address, ty, bits: None }
    }
}

impl<'a> Lowerer<'_, 'a> {
    /// The value of an expression whose type is a pair.
    pub(super) fn pair(&mut self, expr: &Expr<'a>) -> Pair {
        use ExprKind::*;
        match expr.kind {
            Complex(re, im) => [self.operand(re), self.operand(im)],
            Convert(inner) => self.convert_to_pair(inner, expr.ty),
            Unary(op, a) => {
                let value = self.pair(a);
                if a.ty.is_wide() {
                    self.wide_unary(op, value)
                } else {
                    self.complex_unary(op, value)
                }
            }
            Binary(op, a, b) => {
                let (x, y) = self.pairs(op, a, b);
                match (op, a.ty.is_complex() && b.ty.is_complex()) {
                    _ if a.ty.is_wide() => self.wide_binary(op, x, y),
                    (BinOp::Mul, true) => self.complex_product(x, y),
                    (BinOp::Div, true) => self.complex_quotient(x, y, expr.ty),
                    _ => self.partwise(op, x, y),
                }
            }
            Conditional(test, then, otherwise) => {
                let parts = [(); 2].map(|()| self.code.locals.add_temp(expr.ty.part().machine()));
                self.choose(test, [then, otherwise], |this, arm| {
                    let value = this.pair(arm);
                    this.set_parts(parts, value);
                });
                parts.map(Operand::Var)
            }
            Comma(first, second) => {
                self.effects(first);
                self.pair(second)
            }
            Assign(target, value) => {
                let early = Self::is_evaluated_before_target(value).then(|| self.pair(value));
                let place = self.locate_pair(target);
                let value = early.unwrap_or_else(|| self.pair(value));
                self.store_pair(place, value)
            }
            Update { target, value, yields_previous } => {
                let place = self.locate_pair(target);
                let previous = self.read_pair(place);
                self.previous_pair = Some(previous);
                let value = self.pair(value);
                let stored = self.store_pair(place, value);
                if yields_previous { previous } else { stored }
            }
            Previous => self.previous_pair.expect("an update encloses this"),
            _ => {
                let place = self.locate_pair(expr);
                self.read_pair(place)
            }
        }
    }

    /// Evaluates the operands of an operator. A real factor counts for both parts.
    fn pairs(&mut self, op: BinOp, a: &Expr<'a>, b: &Expr<'a>) -> (Pair, Pair) {
        let mut both =
            |it: &Expr<'a>| if it.ty.is_pair() { self.pair(it) } else { [self.operand(it); 2] };
        let early = is_read_last(op, a, b).then(|| both(b));
        (both(a), early.unwrap_or_else(|| both(b)))
    }

    pub(super) fn partwise(&mut self, op: BinOp, a: Pair, b: Pair) -> Pair {
        [0, 1].map(|part| self.binary(op, a[part], b[part]))
    }

    fn set_parts(&mut self, parts: [Var; 2], value: Pair) {
        parts.into_iter().zip(value).for_each(|(part, value)| self.set(part, Rvalue::Copy(value)));
    }

    pub(super) fn compare_pairs(&mut self, op: BinOp, a: &Expr<'a>, b: &Expr<'a>) -> Rvalue {
        let (a, b) = self.pairs(op, a, b);
        match op {
            BinOp::Eq | BinOp::Ne => self.equality(op, a, b),
            _ => self.wide_order(op, a, b),
        }
    }

    fn equality(&mut self, op: BinOp, a: Pair, b: Pair) -> Rvalue {
        let [first, second] = self.partwise(op, a, b);
        Rvalue::Binary(if op == BinOp::Eq { BinOp::And } else { BinOp::Or }, Ty::I32, first, second)
    }

    /// Whether a pair equals zero, or differs from it.
    pub(super) fn compare_with_zero(&mut self, op: BinOp, value: &Expr<'a>) -> Rvalue {
        let parts = self.pair(value);
        self.equality(op, parts, zero(value.ty))
    }

    /// Converts a pair to a word.
    pub(super) fn convert_from_pair(&mut self, value: &Expr<'a>, to: Type<'a>) -> Rvalue {
        if to.is_bool() {
            return self.compare_with_zero(BinOp::Ne, value);
        }
        let parts = self.pair(value);
        if value.ty.is_wide() && to.is_float() {
            return Rvalue::Copy(self.wide_to_float(parts, value.ty, to));
        }
        self.convert(Rvalue::Copy(parts[0]), value.ty.part(), to)
    }

    fn convert_to_pair(&mut self, value: &'a Expr<'a>, to: Type<'a>) -> Pair {
        let from = value.ty;
        match (from.is_pair(), from.is_wide(), to.is_wide()) {
            (_, true, true) => self.pair(value),
            (true, false, true) => {
                let [re, _] = self.pair(value);
                self.widen(re, from.part(), to)
            }
            (false, _, true) => {
                let word = self.operand(value);
                self.widen(word, from, to)
            }
            (true, false, false) => {
                self.pair(value).map(|part| self.convert_word(part, from.part(), to.part()))
            }
            (_, _, false) => {
                let re = Expr::new(ExprKind::Convert(value), to.part(), value.span);
                [self.operand(&re), zero(to)[1]]
            }
        }
    }

    pub(super) fn convert_word(&mut self, word: Operand, from: Type<'a>, to: Type<'a>) -> Operand {
        let converted = self.convert(Rvalue::Copy(word), from, to);
        self.compute(to.machine(), converted)
    }

    fn locate_pair(&mut self, expr: &Expr<'a>) -> PairPlace<'a> {
        PairPlace { address: self.address(expr), ty: expr.ty, bits: expr.bits() }
    }

    /// The places of the parts. A bit-field of up to 64 bits has only one.
    fn parts(&mut self, place: PairPlace<'a>) -> (Place, Option<Place>) {
        let PairPlace { address, ty, bits } = place;
        let part = if ty.is_signed() { Type::LONG } else { ty.part() };
        let (low, high) = bits.map(Bits::halves).unzip();
        let second = self.displace(address, part.known_size().into());
        let second = (high != Some(None)).then(|| Place::in_memory(second, part, high.flatten()));
        (Place::in_memory(address, part, low), second)
    }

    fn read_pair(&mut self, place: PairPlace<'a>) -> Pair {
        let (first, second) = self.parts(place);
        let mut load = |part| {
            let value = self.read(part);
            self.compute(place.ty.part().machine(), value)
        };
        match (load(first), second.map(load)) {
            (first, Some(second)) => [first, second],
            (only, None) => self.extend(only, place.ty.is_signed()),
        }
    }

    /// Writes a pair, and gives what the place then holds.
    pub(super) fn store_pair(&mut self, place: PairPlace<'a>, value: Pair) -> Pair {
        let (first, second) = self.parts(place);
        self.write(first, value[0]);
        second.into_iter().for_each(|second| self.write(second, value[1]));
        if place.bits.is_some() { self.read_pair(place) } else { value }
    }

    /// Calls a function of the library that only compiled code knows.
    pub(super) fn call_support(
        &mut self,
        name: &'static str,
        args: Vec<Operand>,
        dest: Option<Var>,
    ) {
        let params: Vec<_> = args.iter().map(|&arg| self.code.locals.ty(arg)).collect();
        let signature = Signature::new(params, dest.map(|dest| self.code.locals.vars[dest].ty));
        let span = self.outer.object.statements[self.stmt].1;
        let callee = Callee::Direct(self.outer.support(name, signature, span));
        self.emit(InstKind::Call(Box::new(Call { dest, callee, args })));
    }

    /// The same for a function that gives a pair.
    pub(super) fn pair_from_support(
        &mut self,
        name: &'static str,
        args: &[Operand],
        ty: Type<'a>,
    ) -> Pair {
        let result = self.temporary_object(ty);
        self.call_support(name, [&[result.base], args].concat(), None);
        self.read_pair(PairPlace::whole(result, ty))
    }
}

pub(super) fn zero(ty: Type<'_>) -> Pair {
    [Value::zero(ty.part().machine()).into(); 2]
}
