//! The builtins that classify and compare floating-point numbers, spelled out as comparisons.

use weir_passes::ir::{BinOp, UnOp, Value};

use super::Checker;
use crate::c::typed::{Expr, ExprKind, Type};

#[derive(Clone, Copy)]
pub(super) enum Class {
    Nan,
    Infinite,
    Finite,
    Normal,
    Negative,
}

#[derive(Clone, Copy)]
pub(super) enum FloatRelation {
    Plain(BinOp),
    LessOrGreater,
    Unordered,
}

impl<'a> Checker<'a> {
    fn float(&self, value: f64, like: Expr<'a>) -> Expr<'a> {
        self.convert(
            Expr::new(ExprKind::Constant(Value::from(value)), Type::DOUBLE, like.span),
            like.ty,
        )
    }

    pub(super) fn classify(&mut self, class: Class, x: Expr<'a>) -> Expr<'a> {
        let mut setup = Vec::new();
        let x = self.hold(x, &mut setup);
        let is_single = x.ty.known_size() == 4;
        let against = |op, a, limit| self.op(op, a, self.float(limit, x));
        let magnitude = self.unary_op(UnOp::Abs, x, x.ty);
        let result = match class {
            Class::Nan => self.op(BinOp::Ne, x, x),
            Class::Finite => against(BinOp::Lt, magnitude, f64::INFINITY),
            Class::Infinite => {
                let [above, below] =
                    [f64::INFINITY, f64::NEG_INFINITY].map(|it| against(BinOp::Eq, x, it));
                self.op(BinOp::Sub, above, below)
            }
            Class::Normal => {
                let least = if is_single { f32::MIN_POSITIVE.into() } else { f64::MIN_POSITIVE };
                let is_finite = against(BinOp::Lt, magnitude, f64::INFINITY);
                self.op(BinOp::And, against(BinOp::Ge, magnitude, least), is_finite)
            }
            Class::Negative => {
                let bits = self.unary_op(
                    UnOp::Reinterpret,
                    x,
                    if is_single { Type::INT } else { Type::LONG },
                );
                self.op_with(BinOp::Lt, bits, 0)
            }
        };
        self.after(setup, result)
    }

    pub(super) fn category(&mut self, x: Expr<'a>, answers: [Expr<'a>; 5]) -> Expr<'a> {
        let [nan, infinite, normal, subnormal, zero] = answers;
        let mut setup = Vec::new();
        let x = self.hold(x, &mut setup);
        let mut result = self.select(x, subnormal, zero);
        for (class, answer) in
            [(Class::Normal, normal), (Class::Infinite, infinite), (Class::Nan, nan)]
        {
            let test = self.classify(class, x);
            result = self.select(test, answer, result);
        }
        self.after(setup, result)
    }

    pub(super) fn relate(&mut self, relation: FloatRelation, a: Expr<'a>, b: Expr<'a>) -> Expr<'a> {
        let (mut setup, (a, b)) = (Vec::new(), self.balance(a, b));
        let (a, b) = (self.hold(a, &mut setup), self.hold(b, &mut setup));
        let result = match relation {
            FloatRelation::Plain(op) => self.op(op, a, b),
            FloatRelation::LessOrGreater => {
                self.op(BinOp::Or, self.op(BinOp::Lt, a, b), self.op(BinOp::Gt, a, b))
            }
            FloatRelation::Unordered => {
                self.op(BinOp::Or, self.op(BinOp::Ne, a, a), self.op(BinOp::Ne, b, b))
            }
        };
        self.after(setup, result)
    }
}
