//! Integers that change by the same amount in each round of a loop, as long as nothing wraps.

use std::collections::HashMap;

use cranelift_codegen::ir::{DataFlowGraph, InstructionData, Opcode, Type, Value};

use crate::native::compile::function::address::{constant_of, definition};

/// No form has more parts, which bounds the work on one.
const MAX_PARTS: u32 = 48;

/// How a value of the loop is computed, from values that are there before it.
#[derive(Clone, PartialEq)]
pub(super) enum Form {
    /// The number is sign-extended.
    Constant(Type, i64),
    /// A value from before the loop.
    Fixed(Value),
    /// A variable with its first value, to which each round adds something that does not vary.
    Counter(Value, Box<Form>),
    /// A sign extension, a zero extension or a reduction to this type. Only that of an `i32` may vary.
    Convert(Opcode, Type, Box<Form>),
    /// If it varies, it is a sum, a difference, or a product or left shift by what does not.
    Binary(Opcode, Box<[Form; 2]>),
}

/// A loop in Cranelift's IR.
pub(super) struct Rounds<'a> {
    pub graph: &'a DataFlowGraph,
    /// Values with lower numbers were made before the loop.
    first_value: usize,
    /// For each parameter of the head: which part of the state it is, and its first value.
    params: HashMap<Value, (usize, Value)>,
    /// The state at each jump back.
    backs: Vec<&'a [Value]>,
}

impl<'a> Rounds<'a> {
    /// `before` and `at_head` are the states before the loop and at its head.
    pub(super) fn new(
        graph: &'a DataFlowGraph,
        first_value: usize,
        before: &[Value],
        at_head: &[Value],
        backs: Vec<&'a [Value]>,
    ) -> Self {
        let params = at_head.iter().copied().zip(before.iter().copied().enumerate()).collect();
        Self { graph, first_value, params, backs }
    }

    pub(super) fn form(&self, value: Value) -> Option<Form> {
        self.form_within(value, &mut { MAX_PARTS })
    }

    fn form_within(&self, value: Value, parts: &mut u32) -> Option<Form> {
        use Opcode::{
            Band, Bor, Bxor, Iadd, Imul, Ireduce, Ishl, Isub, Sextend, Sshr, Uextend, Ushr,
        };
        *parts = parts.checked_sub(1)?;
        let ty = self.graph.value_type(value);
        if let Some(bits) = constant_of(self.graph, value) {
            let spare = 64 - ty.bits();
            return Some(Form::Constant(ty, (bits << spare) as i64 >> spare));
        } else if (value.as_u32() as usize) < self.first_value {
            return Some(Form::Fixed(value));
        } else if let Some(&(part, first)) = self.params.get(&value) {
            let step = the_same(self.backs.iter().map(|back| self.step(value, back[part], parts)))?;
            return Some(step.map_or(Form::Fixed(first), |step| Form::Counter(first, step.into())));
        }
        match *definition(self.graph, value)? {
            InstructionData::Unary { opcode: opcode @ (Sextend | Uextend | Ireduce), arg } => {
                let (form, from) = (self.form_within(arg, parts)?, self.graph.value_type(arg));
                let is_linear = !form.varies() || from.bits().min(ty.bits()) == 32;
                is_linear.then(|| Form::Convert(opcode, ty, form.into()))
            }
            InstructionData::Binary { opcode, args: [a, b] } => {
                let (a, b) = (self.form_within(a, parts)?, self.form_within(b, parts)?);
                let is_linear = match opcode {
                    Iadd | Isub => true,
                    Imul => !a.varies() || !b.varies(),
                    Ishl => !b.varies(),
                    Band | Bor | Bxor | Sshr | Ushr => !a.varies() && !b.varies(),
                    _ => false,
                };
                is_linear.then(|| Form::Binary(opcode, [a, b].into()))
            }
            _ => None,
        }
    }

    /// What `next` adds to `param`, if that is all it does: `Some(None)` for nothing.
    fn step(&self, param: Value, next: Value, parts: &mut u32) -> Option<Option<Form>> {
        *parts = parts.checked_sub(1)?;
        if next == param {
            return Some(None);
        }
        let InstructionData::Binary { opcode, args: [a, b] } = *definition(self.graph, next)?
        else {
            return None;
        };
        let (a, b) = if opcode == Opcode::Iadd && b == param { (b, a) } else { (a, b) };
        let nothing = Form::Constant(self.graph.value_type(param), 0);
        let earlier = self.step(param, a, parts)?.unwrap_or(nothing);
        let more = self.form_within(b, parts).filter(|more| !more.varies())?;
        matches!(opcode, Opcode::Iadd | Opcode::Isub)
            .then(|| Some(Form::Binary(opcode, [earlier, more].into())))
    }
}

/// The one thing that all the items are, if there are any.
pub(super) fn the_same<T: PartialEq>(mut items: impl Iterator<Item = Option<T>>) -> Option<T> {
    let first = items.next()??;
    items.all(|item| item.as_ref() == Some(&first)).then_some(first)
}

impl Form {
    pub(super) fn varies(&self) -> bool {
        match self {
            Self::Constant(..) | Self::Fixed(_) => false,
            Self::Counter(..) => true,
            Self::Convert(_, _, form) => form.varies(),
            Self::Binary(_, forms) => forms.iter().any(Self::varies),
        }
    }

    /// Its value in some round if nothing wrapped, with numbers made up from `salt` for what is not
    /// known. Two forms that agree on this probably agree at run time, but nothing rests on that.
    pub(super) fn sample(&self, round: i64, salt: u64) -> i64 {
        let made_up = |seed: u64| ((seed ^ salt).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 34) as i64;
        match self {
            &Self::Constant(_, number) => number,
            Self::Fixed(value) => made_up(value.as_u32().into()),
            Self::Counter(first, step) => {
                let travel = round.wrapping_mul(step.sample(round, salt));
                made_up(first.as_u32().into()).wrapping_add(travel)
            }
            Self::Convert(_, _, form) => form.sample(round, salt),
            Self::Binary(opcode, forms) => {
                let [a, b] = forms.each_ref().map(|form| form.sample(round, salt));
                match opcode {
                    Opcode::Iadd => a.wrapping_add(b),
                    Opcode::Isub => a.wrapping_sub(b),
                    Opcode::Imul => a.wrapping_mul(b),
                    Opcode::Ishl => a.wrapping_shl(b as u32 % 32),
                    &other => made_up(a.rotate_left(20) as u64 ^ b as u64 ^ (other as u64) << 52),
                }
            }
        }
    }

    /// The [sample](Self::sample) of what one round adds.
    pub(super) fn sample_stride(&self, salt: u64) -> i64 {
        self.sample(1, salt).wrapping_sub(self.sample(0, salt))
    }
}
