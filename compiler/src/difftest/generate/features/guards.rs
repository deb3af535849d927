//! Operations that would fail, and the guards that must keep them from running.

use crate::difftest::generate::Generator;
use crate::difftest::generate::mix::Feature;
use crate::difftest::generate::scope::{Variable, WINDOW};
use crate::difftest::generate::types::Type;
use crate::difftest::generate::value::Value;

/// An operation on private variables, and so invariant in any loop, that may fail.
pub(super) struct Hazard {
    /// It may be evaluated only where `is_safe` holds.
    pub value: Value,
    pub is_safe: Value,
    /// A private variable to add the value to.
    pub total: Value,
}

impl Hazard {
    /// The statement that evaluates it.
    pub(super) fn risk(&self) -> String {
        format!("{} += {};", self.total, self.value)
    }

    pub(super) fn is_unsafe(&self) -> Value {
        self.is_safe.prefixed("!")
    }
}

impl Generator {
    pub(super) fn hazard(&mut self, fails: bool) -> Hazard {
        let (value, mut is_safe) = match self.random.below(7) {
            0..=3 => self.risky_division(fails),
            4 | 5 => self.risky_load(fails),
            _ => self.risky_call(fails),
        };
        if self.random.percent(30) {
            is_safe = self.hidden_truth(!fails);
        }
        Hazard { value, is_safe, total: self.private(Type::UnsignedLong, 0) }
    }

    /// A quotient or remainder, perhaps from a callee, and the test of its divisor.
    pub(super) fn risky_division(&mut self, fails: bool) -> (Value, Value) {
        let ty = self.random.pick(&Type::INTEGERS[Type::Int as usize..]);
        let (op, dividend) = (self.random.pick(&["/", "%"]), self.integer(0));
        let dividend = self.private(ty, dividend);
        let number = if fails { 0 } else { self.random.between(1, 9) };
        let divisor = self.maybe_hidden(ty, number);
        let is_safe = divisor.test("!=", &Value::int(0));
        if self.random.percent(75) {
            return (dividend.apply_untamed(op, &divisor), is_safe);
        }
        let divide = self.helper(&ty.to_string(), &format!("{ty} a, {ty} b"), |this| {
            this.line(format_args!("return a {op} b;"));
        });
        (Value::unknown(format!("{divide}({dividend}, {divisor})"), ty), is_safe)
    }

    /// Through a pointer that may be null, or at an index that may be far out of range.
    fn risky_load(&mut self, fails: bool) -> (Value, Value) {
        let array = self.integer_array();
        if self.random.percent(40) {
            let index = self.maybe_hidden(Type::Long, if fails { 1 << 40 } else { 1 });
            return (array.at(&index), index.test("<", &Value::int(WINDOW)));
        }
        let (p, test) = (self.fresh("p"), self.hidden_truth(fails));
        self.line(format_args!("const {} *{p} = {test} ? 0 : {};", array.ty, array.name));
        (Value::unknown(format!("{p}[1]"), array.ty), Value::unknown(p, Type::Long))
    }

    /// Through a pointer to a function that may be null.
    fn risky_call(&mut self, fails: bool) -> (Value, Value) {
        let callee = self.helper("int", "void", |this| this.line("return 3;"));
        let (p, test) = (self.fresh("p"), self.hidden_truth(fails));
        self.line(format_args!("int (*{p})(void) = {test} ? 0 : {callee};"));
        (Value::unknown(format!("{p}()"), Type::Int), Value::unknown(p, Type::Long))
    }

    pub(super) fn integer_array(&mut self) -> Variable {
        let array = self.variable(|it| !it.ty.is_float() && it.length() >= WINDOW);
        array.expect("there is a global array of integers")
    }

    /// A hazard where a pass would like to hoist it, speculate it or share it.
    pub(super) fn guarded_hazard(&mut self) {
        let fails = self.random.percent(70);
        let hazard = self.hazard(fails);
        if self.random.percent(70) {
            self.repeat(3, |this, _| this.guard_in_loop(&hazard));
        } else {
            self.guard(&hazard);
            self.statements(1);
            self.guard(&hazard);
        }
        self.observe(&hazard.total);
    }

    fn guard_in_loop(&mut self, hazard: &Hazard) {
        if self.random.percent(40) {
            self.statements(1);
        }
        match self.random.pick(&[None, None, Some("break;"), Some("continue;")]) {
            None => self.guard(hazard),
            Some(exit) => {
                self.guarded(hazard.is_unsafe(), exit);
                self.line(hazard.risk());
            }
        }
    }

    fn guard(&mut self, hazard: &Hazard) {
        let Hazard { value, is_safe, total } = hazard;
        match self.random.below(5) {
            0 => self.line(format_args!("{total} += {is_safe} ? {value} : 1;")),
            1 => self.line(format_args!("{total} += {is_safe} && {value};")),
            2 => {
                let trips = self.private(Type::Int, format_args!("{is_safe} ? 2 : 0"));
                self.braces(format_args!("while ({trips}-- > 0)"), |this| this.line(hazard.risk()));
            }
            _ => self.guarded(is_safe, hazard.risk()),
        }
    }

    /// A loop that indexes a pointer only if it is valid. If not, it may be any number.
    pub(super) fn guarded_walk(&mut self) {
        let (array, is_valid) = (self.integer_array(), self.random.percent(30));
        let stray = match self.tries(Feature::StrayPointers, 85) {
            true => self.random.pick(&[1 << 63, 1 << 63, 1 << 64]) - array.ty.size(),
            false => 0,
        };
        let (p, ty, test) = (self.fresh("p"), array.ty, self.hidden_truth(is_valid));
        let stray = Value::literal(stray, Type::UnsignedLong);
        self.line(format_args!("const {ty} *{p} = {test} ? {} : ({ty} *){stray};", array.name));
        let total = self.private(Type::UnsignedLong, 1);
        self.repeat(WINDOW, |this, i| {
            this.guarded(test, format_args!("{total} += {p}[{i}];"));
            this.line(format_args!("{total} *= 3;"));
        });
        self.observe(&total);
    }
}
