//! Assignments, steps and calls inside expressions. Sequence points keep them in order.

use crate::difftest::generate::Generator;
use crate::difftest::generate::scope::{Shape, WINDOW};
use crate::difftest::generate::types::Type;
use crate::difftest::generate::value::Value;

impl Generator {
    pub(super) fn effect_statement(&mut self) {
        let value = self.effect(2);
        if self.random.percent(40) {
            return self.braces(format_args!("if ({value})"), |this| this.statements(1));
        }
        let result = self.declare_as(value.ty, &value);
        self.observe(&result);
    }

    /// An integer expression with side effects. Nothing may be unordered with it.
    fn effect(&mut self, depth: usize) -> Value {
        let Some(depth) = depth.checked_sub(1) else { return self.single_effect() };
        let mut parts = [self.effect(depth), self.single_effect(), self.integer(1)];
        self.random.shuffle(&mut parts);
        let [first, second, third] = parts;
        match self.random.below(5) {
            0 => first.test("&&", &second).test("||", &third),
            1 => first.test(self.random.pick(&["&&", "||"]), &second),
            2 => Value::unknown(format!("({first}, {second})"), second.ty),
            3 => first.select(&second, &third),
            _ => first.apply("^", &self.constant(first.ty)),
        }
    }

    fn single_effect(&mut self) -> Value {
        if self.random.percent(25)
            && let Some(call) = self.number_call(false, |_| true)
        {
            return call;
        }
        let found = self.writable(|it| it.shape != Shape::Record && !it.ty.is_float());
        let Some(variable) = found else { return self.integer(0) };
        let (place, value) = (self.place_in(&variable), self.integer(0));
        let may_step = !place.ty.is_signed() || self.may_wrap("+", place.ty);
        let step = self.random.pick(&["++", "--"]);
        let text = match self.random.below(5) {
            0 | 1 if may_step => format!("({place}){step}"),
            2 if may_step => format!("({step}{place})"),
            0 | 3 => format!("({place} = {value})"),
            _ => format!("({place} += {})", place.tame("+", &value)),
        };
        Value::unknown(text, place.ty)
    }

    /// An index that steps within the accesses that use it, as a stack's does.
    pub(super) fn cursor(&mut self) {
        let ty = self.random.pick(Type::INTEGERS);
        self.with_array(ty, |this, stack| {
            let start = this.maybe_hidden(Type::Int, 0);
            let top = this.private(Type::Int, start);
            for _ in 1..WINDOW {
                this.assign(&stack.at(format_args!("{top}++")));
            }
            this.braces(format_args!("while ({top} > 0)"), |this| {
                this.observe(&stack.at(format_args!("--{top}")));
            });
        });
    }
}
