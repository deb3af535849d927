//! Loops whose counter starts anywhere, and steps, indexes and is tested in any order.
//!
//! The generator knows each value of the counter. So it can put a wrap just before the first access
//! or just after the last, where the program relies on the contract.

use crate::difftest::generate::Generator;
use crate::difftest::generate::loops::COUNTER_TYPES;
use crate::difftest::generate::mix::Feature;
use crate::difftest::generate::scope::{ARRAY_LENGTH, Variable};
use crate::difftest::generate::types::{Range, Type};
use crate::difftest::generate::value::Value;

/// The values of a counter, before they wrap to its type.
#[derive(Clone, Copy)]
struct Course {
    ty: Type,
    start: i128,
    stride: i128,
    trips: i128,
}

impl Course {
    fn after(self, steps: i128) -> i128 {
        self.start + steps * self.stride
    }

    /// Whether a test holds before each trip, and no longer after the last.
    fn is_ended_by(self, op: &str, bound: i128) -> bool {
        let holds = |value: i128| match op {
            "<" => value < bound,
            "<=" => value <= bound,
            ">" => value > bound,
            ">=" => value >= bound,
            _ => value != bound,
        };
        (0..=self.trips).all(|steps| holds(self.ty.wrap(self.after(steps))) == (steps < self.trips))
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Part {
    Access,
    Step,
    /// Computes a wide value from the index.
    Derive,
    Test,
}

impl Generator {
    pub(super) fn stepped_loop(&mut self) {
        let found = self.writable(|it| !it.ty.is_float() && it.length() >= ARRAY_LENGTH);
        let Some(array) = found else { return self.scaled_loop() };
        let parts = self.loop_parts();
        let is_access_or_step = |part: &&Part| matches!(part, Part::Access | Part::Step);
        let steps_first = parts.iter().find(is_access_or_step) == Some(&Part::Step);
        let indices = self.index_course(steps_first);
        let (ty, first) = (indices.ty, indices.after(steps_first.into()));
        let lowest = first.min(first + (indices.trips - 1) * indices.stride);

        // The index may be the sum of the counter and an invariant, which takes up the large part.
        let row = self.random.percent(30).then(|| self.hidden(ty, lowest));
        let course =
            Course { start: indices.start - row.as_ref().map_or(0, |_| lowest), ..indices };
        let start = self.maybe_hidden(ty, course.start);
        let i = self.private(ty, start);
        let index = row.map_or(i.clone(), |row| row.apply_untamed("+", &i));
        let element = self.element_from(&array, &index, lowest);
        let (test, derived) = (self.test_for(course, &i), self.private(Type::UnsignedLong, 0));
        let factor = self.random.pick(&["", " * 8", " * 3"]);
        let factor = if ty.bits() == 64 { "" } else { factor };
        self.braces("for (;;)", |this| {
            this.enter_loop(None, course.trips, &[]);
            for part in parts {
                match part {
                    Part::Access if this.random.percent(50) => this.observe(&element),
                    Part::Access => this.line(format_args!("{element} ^= 5;")),
                    Part::Step => this.step(&i, course.stride),
                    Part::Derive => {
                        this.line(format_args!("{derived} += (long){}{factor};", index.operand()));
                    }
                    Part::Test => this.guarded(test.prefixed("!"), "break;"),
                }
            }
        });
        self.observe(&derived);
    }

    /// The test comes before or after both the access and the step.
    fn loop_parts(&mut self) -> Vec<Part> {
        let mut parts = vec![Part::Access, Part::Step];
        self.random.shuffle(&mut parts);
        parts.insert(self.random.pick(&[0, 2]), Part::Test);
        if self.random.percent(60) {
            parts.insert(self.random.below(4), Part::Derive);
        }
        parts
    }

    /// The course of an index whose values at the accesses lie close together, without a wrap.
    fn index_course(&mut self, steps_first: bool) -> Course {
        let ty = self.random.weighted(&COUNTER_TYPES[..3]);
        let (stride, trips) = (self.random.pick(&[1, 1, 1, 2, -1, -2]), self.random.between(2, 7));
        let (Range { low, high }, span) = (ty.range(), (trips - 1) * i128::abs(stride));
        let is_at_edge =
            self.tries(Feature::StrayPointers, 80) || self.tries(Feature::Wrapping, 80);
        let lowest = match is_at_edge && ty.bits() == 32 {
            true => self.random.pick(&[low, high - span]),
            false => self.random.between(0, ARRAY_LENGTH - 1 - span),
        };
        let first = if stride > 0 { lowest } else { lowest + span };
        Course { ty, start: first - if steps_first { stride } else { 0 }, stride, trips }
    }

    /// An element of the array, for indices from `lowest` on.
    fn element_from(&mut self, array: &Variable, index: &Value, lowest: i128) -> Value {
        if (0..ARRAY_LENGTH).contains(&lowest) {
            return array.at(index);
        }
        let shift = self.maybe_hidden(Type::Long, lowest);
        if !self.tries(Feature::StrayPointers, 80) {
            return array.at(index.apply_untamed("-", &shift));
        }
        let base = Variable { name: self.fresh("p"), ..array.clone() };
        self.line(format_args!("{} *{} = {} - {shift};", base.ty, base.name, array.name));
        base.at(index)
    }

    fn step(&mut self, counter: &Value, stride: i128) {
        let op = if stride > 0 { "+" } else { "-" };
        self.line(format_args!("{counter} {op}= {};", stride.abs()));
    }

    /// Any of the tests that end a loop on this course.
    fn test_for(&mut self, course: Course, counter: &Value) -> Value {
        let [last, end] =
            [course.trips - 1, course.trips].map(|it| course.ty.wrap(course.after(it)));
        let tests = ["<", "<=", ">", ">=", "!="].map(|op| [last, end, 0].map(|bound| (op, bound)));
        let fitting = tests.as_flattened().iter().filter(|it| course.is_ended_by(it.0, it.1));
        let (op, bound) = *self.random.pick(&fitting.collect::<Vec<_>>());
        counter.test(op, &self.maybe_hidden(course.ty, bound))
    }

    /// A counter that is used only in products, which strength reduction may take the test from.
    pub(super) fn scaled_loop(&mut self) {
        let ty = self.random.weighted(&COUNTER_TYPES[..4]);
        let wraps = !ty.is_signed() || self.mix.has(Feature::Wrapping);
        let stride = self.random.pick(&[1, 1, 3, -1, -4, 70_000]);
        let (trips, Range { low, high }) = (self.random.between(1, 20), ty.range());
        let start = match self.random.below(4) {
            0 if wraps => self.random.pick(&[low, high]) - stride * self.random.between(0, trips),
            _ => self.random.between(0, 9) - (stride * trips).min(0),
        };
        let course = Course { ty, start, stride, trips };
        let i = self.private(ty, Value::literal(ty.wrap(start), ty));
        let (test, total) = (self.test_for(course, &i), self.private(Type::UnsignedLong, 0));
        let factors = [3, 12, 100, -5, 1 << 20, 1 << 30];
        let factor = self.random.pick(if wraps { &factors } else { &factors[..4] });
        let (wide, factor) =
            (self.random.pick(&[ty, Type::Long]), self.maybe_hidden(Type::Int, factor));
        let mut product =
            i.cast(if wraps && ty.bits() == 64 { ty } else { wide }).apply_untamed("*", &factor);
        if self.random.percent(50) {
            product = product.apply_untamed(self.random.pick(&["+", "-"]), &Value::int(7));
        }
        self.braces(format_args!("while ({test})"), |this| {
            this.enter_loop(None, trips, &[]);
            let add = |this: &mut Self| {
                this.line(format_args!("{total} = ({total} << 1) ^ ({product});"))
            };
            if this.random.percent(30) {
                this.repeat(2, |this, _| add(this))
            } else {
                add(this)
            }
            this.step(&i, stride);
        });
        self.observe(&total);
    }
}
