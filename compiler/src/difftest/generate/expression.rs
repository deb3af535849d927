//! Random expressions.

use super::Generator;
use super::mix::Feature;
use super::scope::Shape;
use super::types::{Range, Type};
use super::value::Value;

const FLOATS: &[&str] =
    &["0.0", "-0.0", "-0.0", "1.0", "-1.0", "2.0", "0.5", "0.1", "3.0", "-2.75", "1e10", "1e-7"];
pub(super) const COMPARISONS: &[&str] = &["<", "<=", ">", ">=", "==", "!="];

/// A way to make an integer expression from operands of the given depth.
pub(super) type Form = fn(&mut Generator, usize) -> Value;

const INTEGER_FORMS: &[(usize, Form)] = &[
    (26, Generator::arithmetic),
    (12, Generator::with_constant),
    (8, Generator::multiply_add),
    (9, Generator::shift),
    (2, Generator::rotation),
    (9, Generator::division),
    (6, Generator::selection),
    (4, Generator::condition),
    (6, Generator::conversion),
    (3, Generator::negation),
    (2, Generator::truncation),
    (2, Generator::bit_builtin),
];

impl Generator {
    /// An expression that may be assigned to a place of this type.
    pub(super) fn expression(&mut self, ty: Type, depth: usize) -> Value {
        if ty.is_float() { self.float(ty, depth) } else { self.integer(depth) }
    }

    pub(super) fn constant(&mut self, ty: Type) -> Value {
        if ty.is_float() {
            if self.tries(Feature::NonFinite, 30) || self.tries(Feature::Saturation, 30) {
                return self.extreme_float(ty);
            }
            let suffix = if ty == Type::Float { "f" } else { "" };
            return Value::unknown(format!("{}{suffix}", self.random.pick(FLOATS)), ty);
        }
        let range = ty.range();
        let power = 1 << self.random.below(ty.bits() as usize);
        let number = match self.random.below(12) {
            0 | 8 => 0,
            1 => self.random.pick(&[range.low, range.high, 1, -1]),
            2 => power - self.random.between(0, 1),
            3 | 4 => self.random.between(range.low, range.high),
            5..=7 => self.random.between(-100, 100),
            _ => self.random.between(1, 9),
        };
        Value::literal(ty.wrap(number), ty)
    }

    pub(super) fn integer(&mut self, depth: usize) -> Value {
        let Some(depth) = depth.checked_sub(1) else { return self.leaf(Type::Int) };
        self.repeatable(false, |this| {
            let mut forms = this.mix.rows(INTEGER_FORMS);
            forms.extend(this.featured_expressions());
            this.random.weighted(&forms)(this, depth)
        })
    }

    fn float(&mut self, ty: Type, depth: usize) -> Value {
        let Some(depth) = depth.checked_sub(1) else { return self.leaf(ty) };
        self.repeatable(true, |this| {
            let left = this.float(ty, depth);
            match this.random.below(11) {
                0 => this.integer(depth).cast(ty),
                7 => {
                    let magnitude = format!("__builtin_fabs({left})");
                    let root = format!("__builtin_sqrt({magnitude})");
                    Value::unknown(this.random.pick(&[magnitude, root]), Type::Double)
                }
                1 => left.prefixed("-"),
                2 => left.cast(this.random.pick(&[Type::Float, Type::Double])),
                3 => this.condition(0).select(&left, &this.leaf(ty)),
                4 => left.apply("*", &this.leaf(ty)).apply("+", &this.leaf(ty)),
                5 | 6 => this.float_identity(&left),
                _ => left.apply(this.random.pick(&["+", "-", "*", "/"]), &this.float(ty, depth)),
            }
        })
    }

    /// What would be an algebraic identity but for rounding, signed zeros, infinities and NaN.
    pub(super) fn float_identity(&mut self, x: &Value) -> Value {
        let number = |text: &str| Value::unknown(text, Type::Double).cast(x.ty);
        match self.random.below(10) {
            0..=2 => x.apply("+", &number("0.0")),
            3 => x.apply("-", &number(self.random.pick(&["0.0", "-0.0"]))),
            4 => x.apply("*", &number(self.random.pick(&["0.0", "1.0", "-1.0", "2.0"]))),
            5 => x.apply("/", &number(self.random.pick(&["0.0", "1.0", "2.0", "3.0"]))),
            6 => x.apply(self.random.pick(&["-", "/"]), x),
            7 => x.apply("+", &number("1e10")).apply("-", &number("1e10")),
            _ => x.apply(self.random.pick(&["+", "*"]), &self.constant(x.ty)),
        }
    }

    /// One operation on a value, of the kinds that have algebraic rules.
    pub(super) fn operation_on(&mut self, x: &Value) -> Value {
        if x.ty.is_float() {
            if self.tries(Feature::Saturation, 40) {
                return x.cast(self.random.pick(Type::INTEGERS));
            }
            return self.float_identity(x);
        }
        let x = x.cast(self.random.pick(&[x.ty, x.ty.signed(), x.ty.unsigned()]));
        if self.tries(Feature::Wrapping, 30) {
            return self.false_identity(&x);
        }
        let power = Value::int(1 << self.random.between(0, 5));
        match self.random.below(8) {
            0 | 1 => x.apply(self.random.pick(&["/", "/", "%", "*"]), &power),
            2 => x.apply(self.random.pick(&["<<", ">>"]), &power).apply(">>", &power),
            3 => x.cast(self.random.pick(Type::INTEGERS)),
            4 => x.test(self.random.pick(COMPARISONS), &self.constant(x.ty)).select(&x, &power),
            5 => {
                let (guard, quotient) = self.integer(0).guarded_division("/", &x);
                guard.select(&quotient, &power)
            }
            _ => {
                let op = self.random.pick(&["+", "-", "*", "/", "%", "&", "|"]);
                let constant = self.constant(x.ty);
                self.operate(&x, op, &constant)
            }
        }
    }

    /// An expression that was used before, a call, or a new one that is kept for later.
    fn repeatable(&mut self, is_float: bool, make: impl FnOnce(&mut Self) -> Value) -> Value {
        let earlier = self.scope.expressions.iter().rev().filter(|it| it.ty.is_float() == is_float);
        let earlier: Vec<_> = earlier.take(6).collect();
        if !earlier.is_empty() && self.random.percent(22) {
            return self.random.pick(&earlier).clone();
        }
        if self.random.percent(8)
            && let Some(call) = self.pure_call(is_float)
        {
            return call;
        }
        let cost = self.frame.cost;
        let value = make(self);
        // Repeating a call would escape the budget.
        if self.frame.cost == cost && value.operand().len() < 50 {
            self.scope.expressions.push(value.clone());
        }
        value
    }

    /// A constant, a variable or an element, which is a float exactly if `like` is.
    pub(super) fn leaf(&mut self, like: Type) -> Value {
        let wants_number = match self.random.below(20) {
            0 | 1 => None,
            2..=4
                if !like.is_float()
                    && let Some(linear) = self.linear() =>
            {
                return linear;
            }
            2..=13 => Some(true),
            _ => Some(false),
        };
        let found = self.variable(|it| {
            it.shape != Shape::Record
                && it.ty.is_float() == like.is_float()
                && wants_number == Some(it.is_number())
        });
        match found {
            Some(variable) => self.place_in(&variable),
            None => self.constant(like),
        }
    }

    /// A linear function of the loop counters, inside a loop.
    pub(super) fn linear(&mut self) -> Option<Value> {
        let counter = self.random.recent(&self.scope.counters)?.clone();
        let other = self.random.pick(&self.scope.counters);
        let [factor, offset] = [(2, 5), (1, 4)].map(|(a, b)| Value::int(self.random.between(a, b)));
        Some(match self.random.below(9) {
            0 => counter.apply("+", &offset),
            1 => counter.apply("-", &offset),
            2 => counter.apply("*", &factor),
            3 => counter.apply("*", &factor).apply("+", &offset),
            4 => other.apply("*", &factor).apply("+", &counter),
            5 => Value::int(self.random.pick(&[3, 7, 15])).apply("-", &counter),
            _ => counter,
        })
    }

    pub(super) fn condition(&mut self, depth: usize) -> Value {
        let comparison = self.random.pick(COMPARISONS);
        let ty = self.any_type();
        match self.random.below(12) {
            0 | 1 if depth > 0 => {
                let op = self.random.pick(&["&&", "||"]);
                self.condition(depth - 1).test(op, &self.condition(0))
            }
            2 if depth > 0 => self.condition(depth - 1).prefixed("!"),
            3 => {
                let masked = self.integer(depth).apply("&", &Value::int(self.random.between(1, 8)));
                masked.test(self.random.pick(&["==", "!="]), &Value::int(0))
            }
            4 => {
                let (value, low) = (self.integer(0), self.random.between(-4, 4));
                let high = Value::int(low + self.random.between(0, 60));
                value.test(">=", &Value::int(low)).test("&&", &value.test("<=", &high))
            }
            5..=7 => self.expression(ty, depth).test(comparison, &self.constant(ty)),
            _ => self.expression(ty, depth).test(comparison, &self.leaf(ty)),
        }
    }

    /// An operation that may overflow if the program relies on wrapping, and else is tamed.
    pub(super) fn operate(&mut self, left: &Value, op: &str, right: &Value) -> Value {
        if self.may_wrap(op, left.ty.common(right.ty)) {
            return left.apply_untamed(op, right);
        }
        left.apply(op, right)
    }

    pub(super) fn may_wrap(&mut self, op: &str, ty: Type) -> bool {
        matches!(op, "+" | "-" | "*") && ty.is_signed() && self.tries(Feature::Wrapping, 80)
    }

    fn arithmetic(&mut self, depth: usize) -> Value {
        let op = self.random.pick(&["+", "+", "+", "-", "-", "*", "*", "&", "|", "^", "^"]);
        let right_depth = self.random.below(depth + 1);
        let (left, right) = (self.integer(depth), self.integer(right_depth));
        let value = self.operate(&left, op, &right);
        // Wrapping arithmetic is unsigned, and would otherwise leave few signed operations.
        if self.random.percent(35) { value.cast(value.ty.signed()) } else { value }
    }

    /// Includes the operands of algebraic identities.
    fn with_constant(&mut self, depth: usize) -> Value {
        let (value, op) = (self.integer(depth), self.random.pick(&["+", "-", "*", "&", "|", "^"]));
        let (left, right) = match (self.random.below(8), self.constant(value.ty)) {
            (0, _) => (value, Value::int(self.random.between(-1, 2))),
            (1, _) if depth == 0 => (value.clone(), value),
            (2, constant) => (constant, value),
            (_, constant) => (value, constant),
        };
        self.operate(&left, op, &right)
    }

    fn multiply_add(&mut self, depth: usize) -> Value {
        let factor = match self.random.recent(&self.scope.counters) {
            Some(counter) => counter.clone(),
            None => self.integer(0),
        };
        let (other, term) = (self.integer(0), self.integer(depth));
        let product = self.operate(&factor, "*", &other);
        self.operate(&product, "+", &term)
    }

    fn shift(&mut self, depth: usize) -> Value {
        let value = self.integer(depth);
        let count = match self.random.below(4) {
            0 => self.integer(0),
            1 => Value::int(self.random.between(0, value.ty.promoted().bits().into())),
            _ => Value::int(self.random.between(1, 8)),
        };
        let shifted = value.apply(self.random.pick(&["<<", ">>", ">>"]), &count);
        match self.random.below(4) {
            0 => shifted.apply("&", &Value::int(self.random.pick(&[1, 15, 255, 0xffff]))),
            1 => shifted.apply(self.random.pick(&["^", "|", "+"]), &self.integer(0)),
            _ => shifted,
        }
    }

    fn rotation(&mut self, _depth: usize) -> Value {
        let value = self.integer(0);
        let value = value.cast(value.ty.unsigned());
        let bits = i128::from(value.ty.bits());
        let (count, rest) = if self.random.percent(60) {
            let count = self.random.between(1, bits - 1);
            (Value::int(count), Value::int(bits - count))
        } else {
            let count = self.integer(0).below(bits);
            (count.clone(), Value::int(self.random.pick(&[0, bits])).apply("-", &count))
        };
        // By a count of zero the halves overlap, and then only `|` makes a rotation.
        let join = self.random.pick(&["|", "|", "^", "+"]);
        value.apply("<<", &count).apply(join, &value.apply(">>", &rest))
    }

    fn division(&mut self, depth: usize) -> Value {
        let (mut value, op) = (self.integer(depth), self.random.pick(&["/", "/", "%"]));
        if self.random.percent(50) {
            value = value.cast(value.ty.signed());
        }
        match self.random.below(5) {
            0 => value.apply(op, &self.integer(0)),
            1 => {
                let (guard, quotient) = value.guarded_division(op, &self.integer(0));
                guard.select(&quotient, &self.integer(0))
            }
            2 => value.apply(op, &self.constant(value.ty)),
            _ => {
                value.apply(op, &Value::int(self.random.pick(&[1, 2, 2, 4, 8, 256, 3, 7, 10, -4])))
            }
        }
    }

    fn selection(&mut self, depth: usize) -> Value {
        let (first, second) = (self.integer(0), self.integer(0));
        if self.random.percent(30) {
            return first.test(self.random.pick(COMPARISONS), &second).select(&first, &second);
        }
        self.condition(depth).select(&first, &second)
    }

    fn conversion(&mut self, depth: usize) -> Value {
        self.integer(depth).cast(self.random.pick(Type::INTEGERS))
    }

    fn negation(&mut self, depth: usize) -> Value {
        self.integer(depth).prefixed(self.random.pick(&["-", "~", "!"]))
    }

    fn bit_builtin(&mut self, depth: usize) -> Value {
        let value = self.integer(depth);
        let (ty, bits) = (value.ty.unsigned(), value.ty.unsigned().bits());
        let suffix = if bits == 64 { "l" } else { "" };
        match self.random.pick(&["popcount", "clz", "ctz", "bswap"]) {
            "bswap" => Value::unknown(format!("__builtin_bswap{bits}({value})"), ty),
            count => {
                let nonzero = value.apply("|", &Value::int(0x100));
                let text = format!("__builtin_{count}{suffix}({nonzero})");
                Value::primary(text, Type::Int, Range::new(0, bits.into()))
            }
        }
    }

    /// A float as an integer, where it fits.
    fn truncation(&mut self, _depth: usize) -> Value {
        let (value, ty) = (self.leaf(Type::Double), self.random.pick(Type::INTEGERS));
        let [low, high] = [ty.range().low, ty.range().high]
            .map(|end| Value::unknown(format!("{}.0", end / 2), Type::Double));
        let fits = value.test(">=", &low).test("&&", &value.test("<", &high));
        fits.select(&value.cast(ty), &Value::int(1))
    }
}
