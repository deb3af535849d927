//! The test that lets a loop run without checks.
//!
//! A [`Plan`] only guesses: at the last round, and at which accesses move together. The guard
//! verifies at run time everything that the unchecked copy relies on:
//!
//! 1. The loop's test fails in round `last`, and `last` is below 2^31. So no round comes after it.
//! 2. No `i32` that is widened wraps round by then. So each address is `first + round * stride`.
//! 3. The accesses that share a pointer or an index differ as was guessed.
//! 4. Each stride fits an `i32`, so the product cannot overflow, and the addresses are valid in
//!    rounds 0 and `last`. The valid addresses form one range, so they are valid in between.

use cranelift_codegen::ir::condcodes::{CondCode, IntCC};
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{Block, InstBuilder, InstructionData, Opcode, Value};

use super::form::{Form, Rounds, the_same};
use crate::memory::NULL_GUARD;
use crate::native::compile::emitter::Emitter;
use crate::native::compile::function::address::{Sum, definition};
use crate::native::context::field;

/// With fewer jumps back than this, the guard would cost more than it saves.
const LEAST_ROUNDS: i64 = 3;
/// Accesses share a pointer if they are at most this many bytes from its own.
const MAX_DISTANCE: i64 = 1 << 20;
/// Each group costs the guard some dozens of instructions. The accesses of others keep their checks.
const MAX_GROUPS: usize = 24;
const SALTS: [u64; 2] = [0x243f_6a88_85a3_08d3, 0x1319_8a2e_0370_7344];

/// The loop goes on only while `counter` compares so with `limit`.
#[derive(PartialEq)]
struct Test {
    comparison: IntCC,
    counter: Form,
    limit: Form,
}

/// Accesses that seem to keep their distance: each instruction, its address, and how far that is
/// from the first one's.
type Group = Vec<(u32, Form, i32)>;

pub(super) struct Plan {
    test: Test,
    groups: Vec<Group>,
}

/// What the unchecked copy may use.
pub(super) struct Passed {
    pub strides: Vec<Value>,
    /// For an instruction: the host's pointer in round 0, which stride it has, and a constant more.
    pub places: Vec<(u32, Value, Option<usize>, i32)>,
}

impl Plan {
    /// Each round passes one of every set of `tests`, which are conditions with the value that keeps
    /// the loop going.
    pub(super) fn new(
        rounds: &Rounds,
        tests: &[Vec<(Value, bool)>],
        accesses: &[(u32, Sum)],
    ) -> Option<Self> {
        let test = tests.iter().find_map(|set| {
            the_same(set.iter().map(|&(condition, stays)| Test::of(rounds, condition, stays)))
        })?;
        let mut groups = Vec::<Group>::new();
        for &(pc, sum) in accesses {
            let Some(address) = address_of(rounds, sum) else { continue };
            let has_room = groups.len() < MAX_GROUPS;
            match groups
                .iter_mut()
                .find_map(|group| Some((distance(&group[0].1, &address)?, group)))
            {
                Some((distance, group)) => group.push((pc, address, distance)),
                None => groups.extend(has_room.then(|| vec![(pc, address, 0)])),
            }
        }
        groups.iter().any(|group| group[0].1.varies()).then_some(Self { test, groups })
    }

    /// Ends the current block with the guard.
    pub(super) fn emit(&self, out: &mut Emitter, on_failure: Block, on_success: Block) -> Passed {
        let (zero, is_long) = (out.word(0), out.new_block());
        let mut guard = Guard { out, last: zero, faults: zero };
        guard.last = guard.guess_last(&self.test);
        let above_least = guard.out.ins().iadd_imm_s(guard.last, -LEAST_ROUNDS);
        let fits = guard.out.ins().icmp_imm_s(
            IntCC::UnsignedLessThan,
            above_least,
            (1 << 31) - LEAST_ROUNDS,
        );
        guard.out.ins().brif(fits, is_long, &[], on_failure, &[]);
        guard.out.go_on_in(is_long);

        guard.require_end(&self.test);
        let mut passed = Passed { strides: Vec::new(), places: Vec::new() };
        let mut guessed_strides = Vec::new();
        for group in &self.groups {
            let (pointer, stride) = guard.require_valid(group);
            let index = group[0].1.varies().then(|| {
                let guess = SALTS.map(|salt| group[0].1.sample_stride(salt));
                let index =
                    guessed_strides.iter().position(|&it| it == guess).unwrap_or_else(|| {
                        guessed_strides.push(guess);
                        passed.strides.push(stride);
                        passed.strides.len() - 1
                    });
                guard.require_equal(stride, passed.strides[index]);
                index
            });
            passed
                .places
                .extend(group.iter().map(|&(pc, _, distance)| (pc, pointer, index, distance)));
        }
        guard.out.ins().brif(guard.faults, on_failure, &[], on_success, &[]);
        passed
    }
}

impl Test {
    fn of(rounds: &Rounds, condition: Value, stays: bool) -> Option<Self> {
        let InstructionData::Unary { opcode: Opcode::Uextend, arg } =
            *definition(rounds.graph, condition)?
        else {
            return None;
        };
        let InstructionData::IntCompare { cond, args: [a, b], .. } =
            *definition(rounds.graph, arg)?
        else {
            return None;
        };
        let comparison = if stays { cond } else { cond.complement() };
        let (a, b) = (rounds.form(a)?, rounds.form(b)?);
        match (a.varies(), b.varies()) {
            _ if comparison == IntCC::Equal => None,
            (true, false) => Some(Self { comparison, counter: a, limit: b }),
            (false, true) => {
                Some(Self { comparison: comparison.swap_args(), counter: b, limit: a })
            }
            _ => None,
        }
    }
}

/// An address as an offset from the base.
fn address_of(rounds: &Rounds, sum: Sum) -> Option<Form> {
    let constant = Form::Constant(I64, sum.offset.wrapping_sub(NULL_GUARD as i64));
    sum.terms.into_iter().flatten().try_fold(constant, |total, term| {
        Some(Form::Binary(Opcode::Iadd, [rounds.form(term)?, total].into()))
    })
}

/// How far `to` seems to lie past `from` in every round.
fn distance(from: &Form, to: &Form) -> Option<i32> {
    let at = |round, salt| to.sample(round, salt).wrapping_sub(from.sample(round, salt));
    let distance = at(0, SALTS[0]);
    let is_steady = distance == at(1, SALTS[1]) && from.varies() == to.varies();
    (is_steady && (-MAX_DISTANCE..=MAX_DISTANCE).contains(&distance)).then_some(distance as i32)
}

/// An integer in round 0, and what each round adds to it with wrapping.
#[derive(Clone, Copy)]
struct Line {
    first: Value,
    stride: Value,
}

struct Guard<'g, 'a> {
    out: &'g mut Emitter<'a>,
    /// The number of the last round.
    last: Value,
    /// Zero if all that is required so far holds.
    faults: Value,
}

impl Guard<'_, '_> {
    /// The round in which the test first fails, if the counter moves toward the limit.
    fn guess_last(&mut self, test: &Test) -> Value {
        use IntCC::*;
        let (faults, counter, limit) =
            (self.faults, self.line(&test.counter), self.line(&test.limit));
        // What those lines required is required again once the last round is known.
        self.faults = faults;
        let gap = self.out.ins().isub(limit.first, counter.first);
        let [mut gap, mut stride] = [gap, counter.stride].map(|value| self.widen(value));
        let falls = match test.comparison.unsigned() {
            NotEqual => test.counter.sample_stride(SALTS[0]) < 0,
            comparison => matches!(comparison, UnsignedGreaterThan | UnsignedGreaterThanOrEqual),
        };
        if falls {
            [gap, stride] = [gap, stride].map(|value| self.out.ins().ineg(value));
        }
        let one = self.out.word(1);
        let stride = self.out.ins().smax(stride, one);
        let is_strict = test.comparison == test.comparison.without_equal();
        let span = self.out.ins().iadd(gap, stride);
        let span = self.out.ins().iadd_imm_s(span, -i64::from(is_strict));
        self.out.ins().udiv(span, stride)
    }

    fn require_end(&mut self, test: &Test) {
        let (counter, limit) = (self.line(&test.counter), self.line(&test.limit));
        let is_narrow = self.out.type_of_value(counter.first) == I32;
        let last = if is_narrow { self.out.ins().ireduce(I32, self.last) } else { self.last };
        let travel = self.out.ins().imul(counter.stride, last);
        let at_last = self.out.ins().iadd(counter.first, travel);
        let goes_on = self.out.ins().icmp(test.comparison, at_last, limit.first);
        self.forbid(goes_on);
    }

    /// Gives the host's pointer for the first of a group in round 0, and its stride.
    fn require_valid(&mut self, group: &Group) -> (Value, Value) {
        let Line { first, stride } = self.line(&group[0].1);
        for (_, address, distance) in &group[1..] {
            let (line, guess) =
                (self.line(address), self.out.ins().iadd_imm_s(first, i64::from(*distance)));
            self.require_equal(line.first, guess);
            self.require_equal(line.stride, stride);
        }
        self.require_narrow(stride, true);
        let (at_last, bound) = (self.at_last(first, stride), self.out.read_field(field!(bound)));
        let distances = || group.iter().map(|access| i64::from(access.2));
        for distance in distances().min().into_iter().chain(distances().max()) {
            let [a, b] = [first, at_last].map(|end| self.out.ins().iadd_imm_s(end, distance));
            let farther = self.out.ins().umax(a, b);
            let is_invalid = self.out.ins().icmp(IntCC::UnsignedGreaterThanOrEqual, farther, bound);
            self.forbid(is_invalid);
        }
        let base = self.out.base();
        (self.out.ins().iadd(base, first), stride)
    }

    fn line(&mut self, form: &Form) -> Line {
        let first = match *form {
            Form::Constant(ty, number) => {
                self.out.ins().iconst(ty, number & (u64::MAX >> (64 - ty.bits())) as i64)
            }
            Form::Fixed(value) => value,
            Form::Counter(first, ref step) => return Line { first, stride: self.line(step).first },
            Form::Convert(opcode, ty, ref from) => {
                let line = self.line(from);
                let first = self.out.unary(opcode, ty, line.first);
                if from.varies() {
                    return self.convert(opcode, first, line.stride);
                }
                first
            }
            Form::Binary(opcode, ref forms) => {
                let [a, b] = forms.each_ref().map(|form| self.line(form));
                let first = self.out.binary(opcode, a.first, b.first);
                let [x, y] = match opcode {
                    _ if !form.varies() => return self.steady(first),
                    Opcode::Iadd | Opcode::Isub => [a.stride, b.stride],
                    _ if forms[0].varies() => [a.stride, b.first],
                    _ => [a.first, b.stride],
                };
                return Line { first, stride: self.out.binary(opcode, x, y) };
            }
        };
        self.steady(first)
    }

    fn steady(&mut self, first: Value) -> Line {
        let ty = self.out.type_of_value(first);
        Line { first, stride: self.out.ins().iconst(ty, 0) }
    }

    /// The line of a conversion, whose value in round 0 is `first`.
    fn convert(&mut self, opcode: Opcode, first: Value, stride: Value) -> Line {
        if opcode == Opcode::Ireduce {
            return Line { first, stride: self.out.ins().ireduce(I32, stride) };
        }
        let stride = self.widen(stride);
        let at_last = self.at_last(first, stride);
        self.require_narrow(at_last, opcode == Opcode::Sextend);
        Line { first, stride }
    }

    fn at_last(&mut self, first: Value, stride: Value) -> Value {
        let travel = self.out.ins().imul(stride, self.last);
        self.out.ins().iadd(first, travel)
    }

    fn widen(&mut self, value: Value) -> Value {
        if self.out.type_of_value(value) == I32 {
            self.out.ins().sextend(I64, value)
        } else {
            value
        }
    }

    /// Requires that an `i64` lie in the range of a signed or an unsigned `i32`.
    fn require_narrow(&mut self, value: Value, is_signed: bool) {
        let from_least = self.out.ins().iadd_imm_s(value, i64::from(is_signed) << 31);
        let excess = self.out.ins().ushr_imm_u(from_least, 32);
        self.require_zero(excess);
    }

    fn require_equal(&mut self, a: Value, b: Value) {
        let difference = self.out.ins().isub(a, b);
        self.require_zero(difference);
    }

    fn forbid(&mut self, condition: Value) {
        let holds = self.out.ins().uextend(I64, condition);
        self.require_zero(holds);
    }

    fn require_zero(&mut self, value: Value) {
        self.faults = self.out.ins().bor(self.faults, value);
    }
}
