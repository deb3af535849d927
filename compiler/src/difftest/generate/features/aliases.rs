//! Two names for the same memory, and accesses that go wrong if a pass takes them to be apart.

use crate::difftest::generate::Generator;
use crate::difftest::generate::expression::COMPARISONS;
use crate::difftest::generate::scope::{Shape, Variable, WINDOW};
use crate::difftest::generate::types::Type;
use crate::difftest::generate::value::Value;

impl Generator {
    /// Any kind of object, under any disguise, with any probe.
    pub(super) fn aliased_access(&mut self) {
        let is_array = |it: &&Variable| it.is_writable && matches!(it.shape, Shape::Array(_));
        let global = self.random.recent(self.global_scope.variables.iter().filter(is_array));
        let (global, ty) = (global.cloned(), self.any_type());
        match global {
            _ if self.frame.is_pure => self.with_array(ty, Self::probe_disguised),
            Some(array) if self.random.percent(40) => self.probe_here_or_in_callee(&array),
            _ => self.with_array(ty, Self::probe_here_or_in_callee),
        }
    }

    /// A callee gets two pointers, which are the same in one call and one element apart in another.
    fn probe_here_or_in_callee(&mut self, array: &Variable) {
        if self.random.percent(70) {
            return self.probe_disguised(array);
        }
        let Variable { name: a, ty, .. } = array;
        let callee = self.helper("void", &format!("{ty} *p, {ty} *q"), |this| {
            let [p, q] = ["p", "q"].map(|it| Variable::new(it, Shape::Array(WINDOW), *ty, false));
            let alias = if this.random.percent(60) { this.disguised(&p) } else { p };
            this.probe(&q.at(1), &alias.at(1));
        });
        let mut offsets = [0, 1];
        self.random.shuffle(&mut offsets);
        for offset in &offsets[self.random.below(2)..] {
            self.line(format_args!("{callee}({a}, {a} + {offset});"));
        }
        self.observe(&array.at(1));
    }

    fn probe_disguised(&mut self, array: &Variable) {
        let alias = self.disguised(array);
        let index = self.random.between(0, WINDOW - 1);
        self.probe(&array.at(index), &alias.at(index));
        if self.random.percent(25) {
            let (op, offset) = (self.random.pick(&["==", "<", "-"]), self.random.below(2));
            let relation = format!("({} {op} ({} + {offset}))", alias.name, array.name);
            self.observe(&Value::unknown(relation, Type::Long));
        }
        self.scope.variables.push(alias);
    }

    /// Compares two addresses in one array, or one with null or with that of another object.
    pub(super) fn address_comparison(&mut self) {
        let array = self.integer_array();
        let [left, right] = [(); 2].map(|()| self.address_in(&array, 1));
        let (op, right) = match self.random.below(4) {
            0 => (self.random.pick(&["==", "!="]), "0".into()),
            1 => (self.random.pick(&["==", "!="]), "(void *)&sum".into()),
            _ => (self.random.pick(COMPARISONS), right),
        };
        self.observe(&Value::unknown(format!("({left} {op} {right})"), Type::Int));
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
