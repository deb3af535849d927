//! The builtins that classify and compare floating-point numbers, spelled out as comparisons.

use weir_passes::ir::{BinOp, UnOp, Value};

use crate::c::check::Checker;
use crate::c::check::literal;
use crate::c::typed::{Expr, ExprKind, Float, Type};
use crate::source::Span;

#[derive(Clone, Copy)]
pub(crate) enum FloatBuiltin {
    Constant(f64, Float),
    /// Tests for one class.
    Is(Class),
    /// `fpclassify`, which picks one of five arguments by the class of the last.
    Category,
    Compare(Relation),
}

#[derive(Clone, Copy)]
pub(crate) enum Class {
    Nan,
    Infinite,
    Finite,
    Normal,
    Negative,
}

#[derive(Clone, Copy)]
pub(crate) enum Relation {
    Plain(BinOp),
    LessOrGreater,
    Unordered,
}

impl FloatBuiltin {
    pub(super) fn named(name: &str) -> Option<Self> {
        Some(match name {
            "isnan" => Self::Is(Class::Nan),
            "isinf" | "isinf_sign" => Self::Is(Class::Infinite),
            "isfinite" => Self::Is(Class::Finite),
            "isnormal" => Self::Is(Class::Normal),
            "signbit" | "signbitf" | "signbitl" => Self::Is(Class::Negative),
            "fpclassify" => Self::Category,
            "isgreater" => Self::Compare(Relation::Plain(BinOp::Gt)),
            "isgreaterequal" => Self::Compare(Relation::Plain(BinOp::Ge)),
            "isless" => Self::Compare(Relation::Plain(BinOp::Lt)),
            "islessequal" => Self::Compare(Relation::Plain(BinOp::Le)),
            "islessgreater" => Self::Compare(Relation::LessOrGreater),
            "isunordered" => Self::Compare(Relation::Unordered),
            "inf" | "huge_val" => Self::Constant(f64::INFINITY, Float::Double),
            "inff" | "huge_valf" => Self::Constant(f64::INFINITY, Float::Single),
            "infl" | "huge_vall" => Self::Constant(f64::INFINITY, Float::LongDouble),
            "nan" => Self::Constant(f64::NAN, Float::Double),
            "nanf" => Self::Constant(f64::NAN, Float::Single),
            "nanl" => Self::Constant(f64::NAN, Float::LongDouble),
            _ => return None,
        })
    }
}

impl<'a> Checker<'a> {
    pub(super) fn float_call(
        &mut self,
        builtin: FloatBuiltin,
        args: &[Expr<'a>],
        span: Span,
    ) -> Option<Expr<'a>> {
        Some(match (builtin, args) {
            (FloatBuiltin::Constant(value, ty), [] | [_]) => literal::float(value, ty, span),
            (FloatBuiltin::Is(class), &[x]) if x.ty.is_float() => self.classify(class, x),
            (FloatBuiltin::Category, [answers @ .., x]) if x.ty.is_float() => {
                let answers = <[_; 5]>::try_from(answers).ok()?;
                let answers = answers.map(|answer| self.argument(answer, Type::INT, 0));
                self.category(*x, answers)
            }
            (FloatBuiltin::Compare(relation), &[a, b]) if a.ty.is_real() && b.ty.is_real() => {
                self.relate(relation, a, b)
            }
            _ => return None,
        })
    }

    fn float(&self, value: f64, like: Expr<'a>) -> Expr<'a> {
        self.convert(
            Expr::new(ExprKind::Constant(Value::from(value)), Type::DOUBLE, like.span),
            like.ty,
        )
    }

    fn classify(&mut self, class: Class, x: Expr<'a>) -> Expr<'a> {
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

    fn category(&mut self, x: Expr<'a>, answers: [Expr<'a>; 5]) -> Expr<'a> {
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

    fn relate(&mut self, relation: Relation, a: Expr<'a>, b: Expr<'a>) -> Expr<'a> {
        let (mut setup, (a, b)) = (Vec::new(), self.usual_conversions(a, b));
        let (a, b) = (self.hold(a, &mut setup), self.hold(b, &mut setup));
        let result = match relation {
            Relation::Plain(op) => self.op(op, a, b),
            Relation::LessOrGreater => {
                self.op(BinOp::Or, self.op(BinOp::Lt, a, b), self.op(BinOp::Gt, a, b))
            }
            Relation::Unordered => {
                self.op(BinOp::Or, self.op(BinOp::Ne, a, a), self.op(BinOp::Ne, b, b))
            }
        };
        self.after(setup, result)
    }
}
