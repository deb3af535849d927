//! Numbers at the edges: what the contract defines and C does not, and infinities and NaNs.

use crate::difftest::generate::Generator;
use crate::difftest::generate::expression::COMPARISONS;
use crate::difftest::generate::mix::Feature;
use crate::difftest::generate::scope::{Shape, Variable};
use crate::difftest::generate::types::{Range, Type};
use crate::difftest::generate::value::Value;

const NON_FINITE: &[&str] = &["__builtin_inf()", "__builtin_nan(\"\")"];
/// The limits of floats, and the numbers around the limits of the integer types.
const FINITE: &[&str] = &[
    "0x1p-1074",
    "0x1p-149",
    "0x1.fffffep127",
    "0x1.fffffffffffffp1023",
    "255.5",
    "32768.0",
    "2147483647.5",
    "0x1p31",
    "0x1p32",
    "0x1p63",
    "0x1p64",
];

impl Generator {
    pub(crate) fn extreme_float(&mut self, ty: Type) -> Value {
        let choices = if self.tries(Feature::NonFinite, 70) { NON_FINITE } else { FINITE };
        let (sign, magnitude) = (self.random.pick(&["", "-"]), self.random.pick(choices));
        Value::unknown(format!("{sign}{magnitude}"), Type::Double).cast(ty)
    }

    /// A comparison that a NaN sets apart from the negation of its opposite.
    pub(super) fn float_test(&mut self, depth: usize) -> Value {
        let (left, op) = (self.expression(Type::Double, depth), self.random.pick(COMPARISONS));
        let right = match depth == 0 && self.random.percent(30) {
            true => left.clone(),
            false => self.leaf(Type::Double),
        };
        let test = left.test(op, &right);
        if self.random.percent(50) { test.prefixed("!") } else { test }
    }

    pub(super) fn saturation(&mut self, depth: usize) -> Value {
        let ty = self.random.pick(&[Type::Float, Type::Double]);
        let value = match self.random.below(4) {
            0 => self.extreme_float(ty),
            1 => self.integer(depth).cast(ty),
            2 => self.leaf(ty).apply("*", &self.extreme_float(ty)),
            _ => self.expression(ty, depth),
        };
        value.cast(self.random.pick(Type::INTEGERS))
    }

    /// One shift, or two that a pass may merge, by any count.
    pub(super) fn long_shift(&mut self, depth: usize) -> Value {
        let mut value = self.integer(depth);
        for _ in 0..self.random.between(1, 2) {
            let count = match self.random.below(4) {
                0 => self.integer(0),
                1 => self.integer(0).below(self.random.pick(&[16, 32, 64, 128])),
                2 => Value::int(self.random.between(-70, 70)),
                _ => Value::int(self.random.pick(&[-1, 16, 31, 32, 33, 63, 64, 65])),
            };
            value = value.apply_untamed(self.random.pick(&["<<", ">>"]), &count);
        }
        value
    }

    pub(super) fn overflow(&mut self, depth: usize) -> Value {
        let ty = self.random.pick(&[Type::Int, Type::Long]);
        let x = match self.random.below(4) {
            0 => self.edge(ty).apply("^", &Value::unknown("zero", Type::Int)),
            1 if depth == 0 => self.edge(ty),
            _ => self.integer(0).cast(ty),
        };
        self.false_identity(&x)
    }

    fn edge(&mut self, ty: Type) -> Value {
        let Range { low, high } = ty.range();
        Value::literal(self.random.pick(&[low, low, low + 1, high - 1, high]), ty)
    }

    /// What could be simplified if signed arithmetic did not wrap.
    pub(crate) fn false_identity(&mut self, x: &Value) -> Value {
        let x = x.cast(x.ty.signed());
        let (comparison, op) = (self.random.pick(COMPARISONS), self.random.pick(&["+", "-", "*"]));
        let k = match self.random.below(3) {
            0 => self.edge(x.ty),
            _ => Value::int(self.random.pick(&[1, 2, 3, 4, 7, 1 << 16, 1 << 30, -1, -2])),
        };
        let (moved, zero) = (x.apply_untamed(op, &k), Value::int(0));
        let negated = Value::unknown(format!("-({x})"), x.ty);
        match self.random.below(9) {
            0 => moved.test(comparison, &x),
            1 => moved.test(comparison, &self.constant(x.ty)),
            2 => x.apply_untamed("*", &k).apply_untamed(self.random.pick(&["/", "%"]), &k),
            3 => x.apply_untamed("-", &self.integer(0)).test(comparison, &zero),
            4 => moved.cast(Type::Long).apply_untamed("-", &x),
            5 => x.test("<", &zero).select(&negated, &x).apply("/", &Value::int(4)),
            6 => negated.test(comparison, &k),
            7 => x.apply_untamed("<<", &Value::int(1)).apply(">>", &Value::int(1)),
            _ => {
                let minus_one = Value::unknown(self.random.pick(&["-1", "~zero"]), Type::Int);
                x.apply_untamed(self.random.pick(&["/", "%"]), &minus_one)
            }
        }
    }

    pub(crate) fn declare_unassigned(&mut self) {
        let variable = Variable::new(self.fresh("v"), Shape::Scalar, self.any_type(), true);
        self.line(format_args!("{} {};", variable.ty, variable.name));
        self.scope.variables.push(variable);
    }

    /// A local that is assigned on some paths only, here or in a callee that is called again.
    pub(super) fn read_before_assignment(&mut self) {
        if self.random.percent(50) {
            self.declare_unassigned();
            let place = self.scope.variables.last().expect("it is declared").value();
            let condition = self.condition(0);
            self.braces(format_args!("if ({condition})"), |this| this.assign(&place));
            return self.observe(&place);
        }
        let (ty, recurses) = (self.random.pick(Type::INTEGERS), self.random.percent(40));
        let name = self.fresh("f");
        self.define(format_args!("static int {name}(int n)"), Default::default(), |this| {
            this.line(format_args!("{ty} v;"));
            this.guarded("n & 1", "v += n;");
            if recurses {
                this.guarded("n > 1", format_args!("return {name}(n - 1) + v;"));
            }
            this.line("return v;");
        });
        self.repeat(4, |this, i| this.observe(&Value::unknown(format!("{name}({i})"), Type::Int)));
    }
}
