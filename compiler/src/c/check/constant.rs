//! The evaluation of constant expressions, with the arithmetic that the machine uses.

use weir_passes::ir::{Access, BinOp, Ty, Value};

use super::{Checker, builtin, pair_constant};
use crate::c::budget::STEP_COST;
use crate::c::typed::{
    Definition, Expr, ExprKind, Image, Initializer, Pointer, SymbolId, Type, conversion,
};

/// A value that is known before the program runs.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Constant {
    Number(Value),
    /// The parts of a complex number, or the words of a 128-bit integer.
    Pair([Value; 2]),
    Address(Pointer),
}

impl Constant {
    pub(super) fn number(self) -> Option<Value> {
        if let Self::Number(value) = self { Some(value) } else { None }
    }

    /// Whether it differs from zero, unless it is an address.
    pub(super) fn is_nonzero(self) -> Option<bool> {
        let differs =
            |value: Value| Some(BinOp::Ne.eval(value, Value::zero(value.ty()))?.bits() != 0);
        match self {
            Self::Number(value) => differs(value),
            Self::Pair([first, second]) => Some(differs(first)? || differs(second)?),
            Self::Address(_) => None,
        }
    }
}

/// A `const` scalar local with a constant initializer.
pub(super) struct ConstantLocal {
    pub value: Constant,
    pub is_constexpr: bool,
}

/// What counts as constant.
#[derive(Clone, Copy, PartialEq)]
enum Rule {
    /// Only what involves no object but a `constexpr` one, as in array sizes and case labels.
    Strict,
    /// Also `const` objects and some library calls, which gcc allows in initializers.
    Initializer,
}

#[derive(Clone, Copy)]
struct Evaluator<'c, 'a> {
    checker: &'c Checker<'a>,
    rule: Rule,
}

impl<'a> Checker<'a> {
    /// The value of a constant expression.
    pub(super) fn constant(&self, expr: &Expr<'a>) -> Option<Constant> {
        Evaluator { checker: self, rule: Rule::Strict }.value(expr)
    }

    /// Whether a condition holds, if it is constant.
    pub(super) fn truth(&self, test: &Expr<'a>) -> Option<bool> {
        Evaluator { checker: self, rule: Rule::Strict }.truth(test)
    }

    /// The value of a constant expression that is a number in one word.
    pub(super) fn number(&self, expr: &Expr<'a>) -> Option<Value> {
        Evaluator { checker: self, rule: Rule::Strict }.number(expr)
    }

    /// The mathematical value of an integer constant expression, or the nearest `i128`.
    pub(super) fn integer_value(&self, expr: &Expr<'a>) -> Option<i128> {
        let value = self.integer_bits(expr)?;
        Some(if value < 0 && !expr.ty.is_signed() { i128::MAX } else { value })
    }

    /// The value of an integer constant expression, wrapped to an `i128`.
    pub(super) fn integer_bits(&self, expr: &Expr<'a>) -> Option<i128> {
        match (expr.ty.integer()?.is_signed(), self.constant(expr)?) {
            (_, Constant::Pair(words)) => Some(pair_constant::bits_of(words) as i128),
            (true, value) => value.number()?.as_int().map(Into::into),
            (false, value) => value.number()?.as_unsigned().map(Into::into),
        }
    }

    /// The value of a scalar in the initializer of an object with static storage.
    pub(super) fn initial_value(&self, expr: &Expr<'a>) -> Option<Constant> {
        Evaluator { checker: self, rule: Rule::Initializer }.value(expr)
    }

    /// The contents of the constant object that `expr` is part of, and the offset of that part.
    pub(super) fn constant_contents(&self, expr: &Expr<'a>) -> Option<(&Image, u32)> {
        Evaluator { checker: self, rule: Rule::Initializer }.contents(expr)
    }
}

impl<'c, 'a> Evaluator<'c, 'a> {
    fn value(self, expr: &Expr<'a>) -> Option<Constant> {
        use ExprKind::*;
        self.checker.arena.budget.spend(STEP_COST);
        let truth = |holds: bool| self::Constant::Number(i32::from(holds).into());
        Some(match expr.kind {
            Constant(value) => self::Constant::Number(value),
            Complex(re, im) => self::Constant::Pair([self.number(re)?, self.number(im)?]),
            AddressOf(object) => self.address(object)?,
            Convert(inner) if expr.ty.is_scalar() => self.conversion(inner, expr.ty)?,
            Unary(op, a) if a.ty.is_pair() => pair_constant::unary(op, self.pair(a)?, a.ty)?,
            Binary(op, a, b) if a.ty.is_wide() => {
                pair_constant::wide_binary(op, self.value(a)?, self.value(b)?)?
            }
            Binary(op, a, b) if a.ty.is_complex() || b.ty.is_complex() => {
                pair_constant::complex_binary(op, self.value(a)?, self.value(b)?)?
            }
            Member(whole, offset, _) if whole.ty.is_complex() => {
                self::Constant::Number(self.pair(whole)?[usize::from(offset > 0)])
            }
            Unary(op, a) => self::Constant::Number(op.eval(self.number(a)?)?),
            Binary(op, a, b) => self.binary(op, self.value(a)?, self.value(b)?)?,
            Not(a) => truth(!self.truth(a)?),
            And(a, b) => truth(self.truth(a)? && self.truth(b)?),
            Or(a, b) => truth(self.truth(a)? || self.truth(b)?),
            Conditional(test, a, b) => self.value(if self.truth(test)? { a } else { b })?,
            _ if self.rule == Rule::Strict && !self.is_constexpr(expr) => return None,
            Call(..) => self::Constant::Number(self.checker.known_result(expr)?),
            Local(local) => self.checker.constant_locals.get(&local)?.value,
            Literal(_, [Initializer::Store { value, .. }]) => self.value(value)?,
            Symbol(_) | Deref(_) | Member(_, _, None) => self.load(expr)?,
            _ => return None,
        })
    }

    /// Whether the strict rule allows an object, or a call such as `__builtin_strlen("abc")`.
    fn is_constexpr(self, object: &Expr<'a>) -> bool {
        match object.kind {
            ExprKind::Local(id) => {
                self.checker.constant_locals.get(&id).is_some_and(|it| it.is_constexpr)
            }
            ExprKind::Symbol(id) => self.checker.history[id].is_constexpr,
            ExprKind::Member(record, ..) => self.is_constexpr(record),
            ExprKind::Call(Expr { kind: ExprKind::AddressOf(callee), .. }, _)
                if let ExprKind::Symbol(id) = callee.kind =>
            {
                self.checker.unit.symbols[id].name.starts_with(builtin::PREFIX)
            }
            _ => false,
        }
    }

    fn number(self, expr: &Expr<'a>) -> Option<Value> {
        self.value(expr)?.number()
    }

    fn pair(self, expr: &Expr<'a>) -> Option<[Value; 2]> {
        if let Constant::Pair(parts) = self.value(expr)? { Some(parts) } else { None }
    }

    fn truth(self, expr: &Expr<'a>) -> Option<bool> {
        match self.value(expr)? {
            Constant::Address(pointer) => self.is_never_null(pointer.symbol).then_some(true),
            value => value.is_nonzero(),
        }
    }

    fn is_never_null(self, symbol: SymbolId) -> bool {
        !self.checker.unit.symbols[symbol].is_weak
    }

    fn conversion(self, inner: &Expr<'a>, to: Type<'a>) -> Option<Constant> {
        match self.value(inner)? {
            value if inner.ty.is_pair() || to.is_pair() => {
                pair_constant::convert(value, inner.ty, to)
            }
            Constant::Number(value) => {
                conversion::convert(value, inner.ty, to).map(Constant::Number)
            }
            Constant::Address(pointer) if to.is_bool() => {
                self.is_never_null(pointer.symbol).then(|| Constant::Number(1.into()))
            }
            address => (to.machine() == Ty::I64).then_some(address),
        }
    }

    fn binary(self, op: BinOp, a: Constant, b: Constant) -> Option<Constant> {
        use Constant::{Address, Number};
        match (op, a, b) {
            (_, Number(a), Number(b)) => op.eval(a, b).map(Number),
            (BinOp::Add, Address(pointer), Number(n))
            | (BinOp::Add, Number(n), Address(pointer)) => Some(Address(Pointer {
                offset: pointer.offset.wrapping_add(n.as_int()?),
                ..pointer
            })),
            (BinOp::Sub, Address(pointer), Number(n)) => Some(Address(Pointer {
                offset: pointer.offset.wrapping_sub(n.as_int()?),
                ..pointer
            })),
            (_, Address(a), Address(b))
                if a.symbol == b.symbol && (op == BinOp::Sub || op.is_comparison()) =>
            {
                op.eval(a.offset.into(), b.offset.into()).map(Number)
            }
            (BinOp::Eq | BinOp::Ne, Address(pointer), Number(n))
            | (BinOp::Eq | BinOp::Ne, Number(n), Address(pointer))
                if n.bits() == 0 && self.is_never_null(pointer.symbol) =>
            {
                Some(Number(i32::from(op == BinOp::Ne).into()))
            }
            _ => None,
        }
    }

    fn address(self, object: &Expr<'a>) -> Option<Constant> {
        self.checker.arena.budget.spend(STEP_COST);
        match object.kind {
            ExprKind::Symbol(symbol) => Some(Constant::Address(Pointer { symbol, offset: 0 })),
            ExprKind::Deref(pointer) => self.value(pointer),
            ExprKind::Member(record, offset, None) => {
                let offset = Constant::Number(i64::from(offset).into());
                self.binary(BinOp::Add, self.address(record)?, offset)
            }
            _ => None,
        }
    }

    fn contents(self, object: &Expr<'a>) -> Option<(&'c Image, u32)> {
        let Constant::Address(Pointer { symbol: id, offset }) = self.address(object)? else {
            return None;
        };
        let symbol = &self.checker.unit.symbols[id];
        let Some(Definition::Object(image)) = &symbol.definition else { return None };
        let offset = u32::try_from(offset).ok()?;
        let is_inside = u64::from(offset) + object.ty.size()? <= symbol.ty.size()?;
        // A compound literal is the one symbol that can be named only where it is defined.
        let is_unchanged = symbol.is_constant() || self.checker.static_literals.contains(&id);
        (is_inside && is_unchanged && !symbol.is_weak).then_some((image, offset))
    }

    fn load(self, object: &Expr<'a>) -> Option<Constant> {
        let (image, offset) = self.contents(object)?;
        let access = object.ty.part().access();
        let number_at = |offset: u32| {
            let bits = access.extend(image.read(offset, access.size()) as u64);
            let is_plain = !image.has_pointer_in(offset..offset + access.size());
            is_plain.then(|| Value::from_bits(access.ty(), bits))
        };
        Some(match (access, image.pointers.get(&offset)) {
            _ if object.ty.is_pair() => {
                Constant::Pair([number_at(offset)?, number_at(offset + access.size())?])
            }
            (Access::I64, Some(pointer)) => Constant::Address(*pointer),
            _ => Constant::Number(number_at(offset)?),
        })
    }
}
