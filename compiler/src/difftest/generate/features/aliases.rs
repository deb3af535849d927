//! Two names for the same memory, and accesses that go wrong if a pass takes them to be apart.

use crate::difftest::generate::Generator;
use crate::difftest::generate::scope::{Shape, Variable, WINDOW};
use crate::difftest::generate::types::Type;
use crate::difftest::generate::value::Value;

impl Generator {
    /// Any kind of object, under any disguise, with any probe.
    pub(super) fn aliased_access(&mut self) {
        let ty = self.any_type();
        match self.writable(|it| it.length() >= WINDOW) {
            Some(array) if self.random.percent(50) => self.probe_disguised(&array),
            _ => self.with_array(ty, Self::probe_disguised),
        }
    }

    fn probe_disguised(&mut self, array: &Variable) {
        let mut alias = array.clone();
        for _ in 0..self.random.pick(&[1, 1, 1, 2]) {
            let address = self.disguise(&alias.name, array.ty);
            alias = Variable::new(self.fresh("p"), Shape::Array(WINDOW), array.ty, false);
            self.line(format_args!("{} *{} = {address};", alias.ty, alias.name));
        }
        let index = self.random.between(0, WINDOW - 1);
        self.probe(&array.at(index), &alias.at(index));
        if self.random.percent(25) {
            let (op, offset) = (self.random.pick(&["==", "<", "-"]), self.random.below(2));
            let relation = format!("({} {op} ({} + {offset}))", alias.name, array.name);
            self.observe(&Value::unknown(relation, Type::Long));
        }
        self.scope.variables.push(alias);
    }

    /// Reaches integers through a pointer to another type, at any alignment. Floats are only read,
    /// since the bits of a NaN are not promised.
    pub(super) fn punned_access(&mut self) {
        let ty = self.random.pick(&Type::INTEGERS[Type::Short as usize..]);
        self.with_array(ty, |this, array| {
            let (view, bytes) = (this.random.pick(Type::ALL), WINDOW * ty.size());
            let offset = match this.random.percent(50) {
                true => 0,
                false => this.random.between(0, bytes - view.size()),
            };
            let punned = format!("(*({view} *)((char *){} + {offset}))", array.name);
            let (own, punned) = (array.at(offset / ty.size()), Value::unknown(punned, view));
            if view.is_float() {
                this.assign(&own);
                this.observe(&punned);
            } else {
                this.probe(&own, &punned);
            }
        });
    }

    /// Accesses through two places that overlap, in an order that some pass would like to change.
    pub(super) fn probe(&mut self, first: &Value, second: &Value) {
        let (own, alias) = if self.random.percent(70) { (first, second) } else { (second, first) };
        match self.random.below(6) {
            0 | 1 => {
                self.assign(own);
                self.change(alias);
            }
            2 => {
                self.observe(own);
                self.change(alias);
            }
            3 => {
                self.assign(alias);
                self.observe(own);
                self.assign(alias);
            }
            4 => self.repeat(3, |this, _| {
                this.observe(own);
                this.change(alias);
            }),
            _ => self.repeat(3, |this, _| {
                this.update_place(own);
                this.observe(alias);
            }),
        }
        self.observe(own);
    }

    /// Writes a place directly, in a callee, or by a copy of memory.
    fn change(&mut self, place: &Value) {
        let ty = place.ty;
        match self.random.below(8) {
            0 => {
                let callee = self.helper("void", &format!("{ty} *p"), |this| {
                    this.line("*p = !*p;");
                });
                self.line(format_args!("{callee}(&{place});"));
            }
            1 => {
                let value = self.expression(ty, 0);
                let source = self.private(ty, value);
                self.line(format_args!("__builtin_memcpy(&{place}, &{source}, sizeof({ty}));"));
            }
            2..=4 => self.assign(place),
            _ => self.update_place(place),
        }
    }
}
