//! What a conversion between words does, for constant evaluation and lowering alike.
//!
//! An integer narrower than `int` is held as an `i32` that is always within its type's range.

use weir_passes::ir::{Access, BinOp, Ty, UnOp, Value};

use super::types::Type;
use crate::c::basic::Integer;

/// One operation of a conversion.
#[derive(Clone, Copy)]
pub(crate) enum Step {
    Unary(UnOp),
    /// An operation with this right operand.
    Binary(BinOp, Value),
}

/// The operations, at most two, that turn a value of type `from` into one of type `to`.
pub(crate) fn steps(from: Type<'_>, to: Type<'_>) -> impl Iterator<Item = Step> + use<> {
    let steps = if to.is_bool() {
        [(!from.is_bool()).then_some(Step::Binary(BinOp::Ne, Value::zero(from.machine()))), None]
    } else {
        [change_of_machine_type(from, to).map(Step::Unary), narrowing(from, to)]
    };
    steps.into_iter().flatten()
}

/// A number of type `from`, converted to the type `to`.
pub(crate) fn convert(value: Value, from: Type<'_>, to: Type<'_>) -> Option<Value> {
    steps(from, to).try_fold(value, |value, step| match step {
        Step::Unary(op) => op.eval(value),
        Step::Binary(op, right) => op.eval(value, right),
    })
}

fn change_of_machine_type(from: Type<'_>, to: Type<'_>) -> Option<UnOp> {
    if from.machine() == to.machine() {
        return None;
    }
    let is_unsigned = from.integer().is_some_and(|it| it > Integer::Int && !it.is_signed());
    Some(match (to.access(), is_unsigned) {
        (Access::F32, true) => UnOp::UnsignedToF32,
        (Access::F64, true) => UnOp::UnsignedToF64,
        (Access::F32, false) => UnOp::ToF32,
        (Access::F64, false) => UnOp::ToF64,
        _ if from.is_float() => saturation(to),
        (Access::I64, true) => UnOp::Zext,
        (Access::I64, false) => UnOp::Sext,
        _ => UnOp::Wrap,
    })
}

fn saturation(to: Type<'_>) -> UnOp {
    match (to.access(), to.is_signed()) {
        (Access::I8, _) => UnOp::ToI8,
        (Access::U8, _) => UnOp::ToU8,
        (Access::I16, _) => UnOp::ToI16,
        (Access::U16, _) => UnOp::ToU16,
        (Access::I32, true) => UnOp::ToI32,
        (Access::I32, false) => UnOp::ToU32,
        (_, true) => UnOp::ToI64,
        (_, false) => UnOp::ToU64,
    }
}

fn narrowing(from: Type<'_>, to: Type<'_>) -> Option<Step> {
    let mask = |mask| Step::Binary(BinOp::And, Value::int(Ty::I32, mask));
    let step = match to.access() {
        Access::I8 => Step::Unary(UnOp::Sext8),
        Access::I16 => Step::Unary(UnOp::Sext16),
        Access::U8 => mask(0xff),
        Access::U16 => mask(0xffff),
        _ => return None,
    };
    let always_fits = from.integer().zip(to.integer()).is_some_and(|(from, to)| to.includes(from));
    (!always_fits && !from.is_float()).then_some(step)
}
