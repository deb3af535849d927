//! Loops with more trips than passes unroll, and with enough for their fast paths to run.

use crate::difftest::generate::Generator;
use crate::difftest::generate::mix::Feature;
use crate::difftest::generate::scope::{LONG_LENGTH, Variable};
use crate::difftest::generate::types::Type;
use crate::difftest::generate::value::Value;

impl Generator {
    /// A loop of any statements, or of none, so that it only counts.
    pub(super) fn long_loop(&mut self) {
        let trips = self.random.pick(&[15, 16, 17, 18, 33, 65, 130, 260]);
        let (count, step) = (self.private(Type::Unsigned, 0), self.random.between(1, 5));
        let trips = if self.affords(2 * trips as usize) { trips } else { 17 };
        self.repeat(trips, |this, i| {
            let term = this.random.pick(&[Value::int(step), i.clone()]);
            this.line(format_args!("{count} += {term};"));
            if this.random.percent(60) {
                this.statements(1);
            }
        });
        self.observe(&count);
    }

    /// A loop that only fills or copies. Its ranges may overlap either way round.
    pub(super) fn fill_or_copy(&mut self) {
        let Some(array) = self.writable(|it| it.length() == LONG_LENGTH) else {
            return self.long_loop();
        };
        let trips = self.random.between(11, LONG_LENGTH / 2 - 2);
        let room = self.random.pick(&[3, LONG_LENGTH - trips, LONG_LENGTH - trips]);
        let [to, from] = [(); 2].map(|()| self.pointer_into(&array, room));
        let filling = match self.random.below(6) {
            0..=2 => None,
            3 => Some(self.integer(0)).map(|value| self.private(array.ty, value)),
            _ => Some(Value::int(self.random.pick(&[0, -1, -1, 0x0101, 7]))),
        };
        let copy = |to: &str, from: &str| match &filling {
            Some(value) => format!("{to} = {value};"),
            None => format!("{to} = {from};"),
        };
        self.frame.cost += trips as usize * self.scope.repeats();
        let last = if self.random.percent(30) {
            self.stepping_copy(&to, trips, &copy(&format!("*{to}++"), &format!("*{from}++")));
            Value::unknown(format!("({to} - {})", array.name), Type::Long)
        } else {
            let ty = self.random.pick(&[
                Type::Int,
                Type::Int,
                Type::Unsigned,
                Type::Long,
                Type::Long,
                Type::UnsignedLong,
            ]);
            let i = self.private(ty, 0);
            self.indexed_copy(&i, trips, &copy(&format!("{to}[{i}]"), &format!("{from}[{i}]")));
            i
        };
        self.observe(&last);
        // The next such loop may hide what this one did, so it is observed now.
        self.repeat(LONG_LENGTH / 2, |this, i| {
            let index = i.apply("*", &Value::int(2));
            let [even, odd] = [0, 1].map(|offset| array.at(format_args!("{index} + {offset}")));
            this.observe(&even.cast(Type::Unsigned).apply("-", &odd));
            this.line(format_args!("{even} = {i};"));
        });
    }

    fn pointer_into(&mut self, array: &Variable, most: i128) -> String {
        let (p, offset) = (self.fresh("p"), self.random.between(0, most));
        let offset = self.maybe_hidden(Type::Int, offset);
        self.line(format_args!("{} *{p} = {} + {offset};", array.ty, array.name));
        p
    }

    fn stepping_copy(&mut self, to: &str, trips: i128, statement: &str) {
        let (count, end) = (self.hidden(Type::Long, trips), self.fresh("p"));
        let head = match self.random.pick(&["<", "!=", "count"]) {
            "count" => format!("for (; {count} > 0; {count}--)"),
            op => format!("for (__typeof__({to}) {end} = {to} + {count}; {to} {op} {end};)"),
        };
        self.braces(head, |this| this.line(statement));
    }

    fn indexed_copy(&mut self, i: &Value, trips: i128, statement: &str) {
        if self.random.percent(30) {
            return self.copy_to_moving_bound(i, trips, statement);
        }
        let op = self.random.pick(&["<", "<", "<=", "!="]);
        let bound = self.maybe_hidden(i.ty, trips - i128::from(op == "<="));
        self.braces(format_args!("for (; {i} {op} {bound}; {i}++)"), |this| this.line(statement));
    }

    /// The bound is the sum of two counters that move against each other. It stands still until one
    /// of them wraps, which ends the loop.
    fn copy_to_moving_bound(&mut self, i: &Value, trips: i128, statement: &str) {
        let high = match self.tries(Feature::Wrapping, 80) {
            true => Type::Int.range().high - self.random.between(1, trips),
            false => 100,
        };
        let [up, down] = [high, trips - high].map(|number| self.hidden(Type::Int, number));
        self.open("do", |this| {
            this.line(statement);
            this.line(format_args!("{i}++, {up}++, {down}--;"));
        });
        let counter = i.cast(Type::Long);
        self.line(format_args!("}} while ({counter} < (long){up} + {down});"));
    }
}
