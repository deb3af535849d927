//! Loops, each with a known bound on its trips.

use super::Generator;
use super::scope::{ARRAY_LENGTH, Shape, Variable};
use super::types::{Range, Type};
use super::value::Value;

pub(super) const COUNTER_TYPES: &[(usize, Type)] = &[
    (12, Type::Int),
    (3, Type::Unsigned),
    (2, Type::Long),
    (2, Type::UnsignedLong),
    (1, Type::Short),
    (1, Type::UnsignedChar),
];

impl Generator {
    /// Enters a loop's body. `continue` is offered only where it cannot skip the step.
    pub(super) fn enter_loop(&mut self, counter: Option<Variable>, trips: i128, exits: &[&str]) {
        self.scope.trips.push(trips.max(1) as usize);
        self.scope.counters.extend(counter.as_ref().map(Variable::value));
        self.scope.variables.extend(counter);
        self.scope.exits.retain(|exit| exit.starts_with("goto"));
        self.scope.exits.extend(exits.iter().map(|exit| format!("{exit};")));
    }

    /// A plain loop of so many trips, which a pass may or may not know. `body` gets its counter.
    pub(super) fn repeat(&mut self, trips: i128, body: impl FnOnce(&mut Self, &Value)) {
        let (i, bound) = (self.fresh("i"), self.maybe_hidden(Type::Int, trips));
        let counter = Variable::bounded(&i, Type::Int, Range::new(0, trips - 1));
        self.braces(format_args!("for (int {i} = 0; {i} < {bound}; {i}++)"), |this| {
            this.enter_loop(Some(counter.clone()), trips, &[]);
            body(this, &counter.value());
        });
    }

    /// A small number that is never negative: a constant, an outer counter, or a computed one.
    fn bound(&mut self) -> Value {
        let most = if self.affords(150) { self.random.pick(&[4, 8, 16, 16]) } else { 4 };
        let outer = self.random.recent(&self.scope.counters).cloned();
        match self.random.below(10) {
            0 | 1 if let Some(outer) = outer => outer.below(most).cast(Type::Int),
            0..=3 => self.declare_below(most),
            _ => Value::int(self.random.between(most / 2, most)),
        }
    }

    /// A variable that no pass can know, but that stays below a power of two.
    pub(super) fn declare_below(&mut self, limit: i128) -> Value {
        let (name, value) = (self.fresh("n"), self.integer(1).below(limit));
        self.line(format_args!("int {name} = {value};"));
        let variable = Variable::bounded(&name, Type::Int, Range::new(0, limit - 1));
        let value = variable.value();
        self.scope.variables.push(variable);
        value
    }

    /// A tight loop over arrays, as in numerical code: what unrolling, widening and fusion are for.
    pub(super) fn kernel(&mut self) {
        let is_long = |it: &Variable| it.length() >= ARRAY_LENGTH;
        let Some(source) = self.variable(is_long) else { return self.for_loop() };
        let (i, ty) = (self.fresh("i"), self.random.weighted(&COUNTER_TYPES[..4]));
        let bound = self.declare_below(8).apply("+", &Value::int(self.random.between(0, 4)));
        let offset = match self.random.below(3) {
            0 => Value::int(self.random.between(0, 4)),
            1 => self.declare_below(4),
            _ => self.declare_below(2).apply("*", &Value::int(4)),
        };
        let (factor, trips) = (self.leaf(source.ty), bound.range.high);
        self.braces(format_args!("for ({ty} {i} = 0; {i} < {bound}; {i}++)"), |this| {
            let counter = Variable::bounded(&i, ty, Range::new(0, trips - 1));
            let index = offset.apply("+", &counter.value());
            this.enter_loop(Some(counter), trips, &[]);
            let element = Value::unknown(format!("{}[{index}]", source.name), source.ty);
            let term = if this.random.percent(50) { factor.apply("*", &element) } else { element };
            let holds_term = |it: &Variable| it.ty.is_float() || !source.ty.is_float();
            let place = match this.writable(|it| holds_term(it) && is_long(it)) {
                Some(array) if this.random.percent(60) => {
                    Value::unknown(format!("{}[{i}]", array.name), array.ty)
                }
                _ => match this.writable(|it| holds_term(it) && it.is_number()) {
                    Some(total) => total.value(),
                    None => return this.observe(&term),
                },
            };
            match this.random.below(5) {
                0 => this.line(format_args!("{place} = {term};")),
                1 => this.guarded(term.test(">", &place), format_args!("{place} = {term};")),
                _ => this.line(format_args!("{place} += {};", place.tame("+", &term))),
            }
        });
    }

    /// A loop that only fills or copies elements. Its two ranges often overlap.
    pub(super) fn block_loop(&mut self) {
        const MOST: i128 = 8;
        let Some(target) = self.writable(|it| it.length() >= MOST) else { return self.kernel() };
        let (i, ty) = (self.fresh("i"), self.random.weighted(&COUNTER_TYPES[..4]));
        let bound = self.declare_below(MOST);
        let source = self.variable(|it| it.ty == target.ty && it.length() >= MOST);
        let [to, from] = [(); 2].map(|()| self.random.pick(&["", "", " + 1"]));
        let value = match source {
            Some(source) if self.random.percent(50) => format!("{}[{i}{from}]", source.name),
            _ if self.random.percent(50) => self.random.pick(&["0", "-1"]).into(),
            _ => self.leaf(target.ty).to_string(),
        };
        self.braces(format_args!("for ({ty} {i} = 0; {i} < {bound}; {i}++)"), |this| {
            this.enter_loop(None, MOST, &[]);
            this.line(format_args!("{}[{i}{to}] = {value};", target.name));
        });
        let place = self.place_in(&target);
        self.observe(&place);
    }

    /// Tries a few operations on the many values of an array, and observes every result.
    pub(super) fn survey(&mut self) {
        let wants_float = self.random.percent(35);
        let is_long = |it: &Variable| it.length() >= 8;
        let preferred = self.variable(|it| is_long(it) && it.ty.is_float() == wants_float);
        let Some(array) = preferred.or_else(|| self.variable(is_long)) else { return };
        let (i, trips) = (self.fresh("i"), array.length());
        self.braces(format_args!("for (int {i} = 0; {i} < {trips}; {i}++)"), |this| {
            this.enter_loop(None, trips, &[]);
            let element = Value::unknown(format!("{}[{i}]", array.name), array.ty);
            let x = this.declare_as(array.ty, &element);
            for _ in 0..this.random.between(2, 3) {
                let result = this.operation_on(&x);
                this.observe(&result);
            }
        });
    }

    pub(super) fn for_loop(&mut self) {
        let (i, ty, bound) = (self.fresh("i"), self.random.weighted(COUNTER_TYPES), self.bound());
        let (start, most) = (self.random.pick(&[0, 0, 0, 1, 2]), bound.range.high.max(3));
        let (n, stride) = (bound.operand(), self.random.between(2, 3));
        let (head, low, high) = match self.random.below(12) {
            0 => (format!("{start}; {i} <= {n}; {i}++"), start, most),
            1 => (format!("0; {i} != {n}; {i}++"), 0, most - 1),
            2 => (format!("{n}; {i} > 0; {i}--"), 1, most),
            3 => (format!("{n}; {i}-- > 0;"), 0, most - 1),
            4 if ty.is_signed() => (format!("{n} - 1; {i} >= 0; {i} -= {stride}"), 0, most - 1),
            5 => (format!("{start}; {i} < {n}; {i} += {stride}"), start, most - 1),
            _ => (format!("{start}; {i} < {n}; {i}++"), start, most - 1),
        };
        self.braces(format_args!("for ({ty} {i} = {head})"), |this| {
            let counter = Variable::bounded(&i, ty, Range::new(low, high));
            this.enter_loop(Some(counter), high - low + 1, &["break", "continue"]);
            this.statements(3);
            if head.contains('<') && this.random.percent(20) {
                let condition = this.condition(0);
                this.guarded(&condition, format_args!("{i} += {stride};"));
            }
        });
    }

    /// Steps in the middle of its body, and leaves its counter for later use.
    pub(super) fn while_loop(&mut self) {
        let (i, ty, bound) = (self.fresh("i"), self.random.weighted(COUNTER_TYPES), self.bound());
        let (stride, trips) = (self.random.pick(&[1, 1, 2, 3]), bound.range.high);
        let counter = Variable::bounded(&i, ty, Range::new(0, trips + stride));
        let test = counter.value().test("<", &bound);
        self.line(format_args!("{ty} {i} = 0;"));
        let tests_first = self.random.percent(65);
        self.open(if tests_first { format!("while ({test})") } else { "do".into() }, |this| {
            this.enter_loop(Some(counter.clone()), trips, &["break"]);
            this.statements(2);
            this.line(format_args!("{i} += {stride};"));
            if this.random.percent(50) {
                this.scope.exits.push("continue;".into());
                this.statements(1);
            }
        });
        self.line(if tests_first { "}".into() } else { format!("}} while ({test});") });
        self.scope.variables.push(counter);
    }

    /// The counter wraps round if it is unsigned, and else stops just short of overflow.
    pub(super) fn loop_at_the_limit(&mut self) {
        let (i, ty) = (self.fresh("i"), self.random.pick(Type::INTEGERS));
        let (last, trips) = (ty.range().high, self.random.between(3, 7));
        let (start, test) = match ty.is_signed() {
            true => (last - trips, format!("< {}", Value::literal(last, ty))),
            false => (last - 1, format!("!= {}", trips - 2)),
        };
        let start = Value::literal(start, ty);
        self.braces(format_args!("for ({ty} {i} = {start}; {i} {test}; {i}++)"), |this| {
            let counter = Variable::bounded(&i, ty, ty.range());
            this.enter_loop(Some(counter), trips, &["break", "continue"]);
            this.statements(2);
        });
    }

    pub(super) fn pointer_loop(&mut self) {
        let Some(array) = self.writable(|it| matches!(it.shape, Shape::Array(4..=16))) else {
            return self.for_loop();
        };
        let (p, ty, a) = (self.fresh("p"), array.ty, &array.name);
        let trips = self.random.between(2, if self.affords(150) { array.length() } else { 4 });
        let element = Variable::new(&p, Shape::Array(1), ty, array.is_local);
        let head = match self.random.below(4) {
            0 => {
                // The step is unordered with the right side, so that must not use the pointer.
                let value = self.leaf(ty);
                let head = format!("for ({ty} *{p} = {a}; {p} != {a} + {trips};)");
                return self.braces(head, |this| this.line(format_args!("*{p}++ = {value};")));
            }
            1 => format!("for ({ty} *{p} = {a} + {trips}; {p} != {a} && {p}--;)"),
            _ => format!("for ({ty} *{p} = {a}; {p} < {a} + {trips}; {p}++)"),
        };
        self.braces(head, |this| {
            this.enter_loop(None, trips, &["break", "continue"]);
            let place = this.place_in(&element);
            this.scope.variables.push(element);
            this.statements(2);
            if this.random.percent(50) { this.update_place(&place) } else { this.observe(&place) }
        });
    }

    /// A loop of labels, which a second entrance makes irreducible.
    pub(super) fn goto_loop(&mut self) {
        let [i, top, middle] = ["i", "top", "middle"].map(|prefix| self.fresh(prefix));
        let trips = self.random.between(2, 4);
        self.line(format_args!("int {i} = 0;"));
        let condition = self.condition(0);
        self.guarded(&condition, format_args!("goto {middle};"));
        for label in [&top, &middle] {
            self.braces(format_args!("{label}:"), |this| {
                let counter = Variable::bounded(&i, Type::Int, Range::new(0, trips - 1));
                this.enter_loop(Some(counter), trips, &[]);
                this.statements(1);
            });
        }
        self.guarded(format_args!("++{i} < {trips}"), format_args!("goto {top};"));
    }
}
