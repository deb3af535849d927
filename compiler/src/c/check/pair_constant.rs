//! Constant arithmetic on complex numbers and 128-bit integers.

use weir_passes::ir::{BinOp, Ty, UnOp, Value};

use super::constant::Constant::{self, Number, Pair};
use crate::c::typed::{Type, conversion};

pub(super) fn bits_of([low, high]: [Value; 2]) -> u128 {
    u128::from(high.bits()) << 64 | u128::from(low.bits())
}

fn wide(bits: u128) -> Constant {
    Pair([bits as i64, (bits >> 64) as i64].map(Value::from))
}

fn real(value: Value) -> f64 {
    match value.ty() {
        Ty::F32 => f32::from_bits(value.bits() as u32).into(),
        _ => f64::from_bits(value.bits()),
    }
}

fn truth(holds: bool) -> Constant {
    Number(i32::from(holds).into())
}

/// A conversion from or to a pair.
pub(super) fn convert(value: Constant, from: Type<'_>, to: Type<'_>) -> Option<Constant> {
    let part = |value, from| convert(value, from, to.part())?.number();
    Some(match value {
        Constant::Address(_) => return None,
        Pair(_) if to.is_bool() => truth(value.is_nonzero()?),
        Pair([re, im]) if from.is_complex() && to.is_complex() => {
            Pair([part(Number(re), from.part())?, part(Number(im), from.part())?])
        }
        Pair([re, _]) if from.is_complex() => convert(Number(re), from.part(), to)?,
        _ if to.is_complex() => Pair([part(value, from)?, Value::zero(to.part().machine())]),
        Pair(_) if to.is_wide() => value,
        Pair(words) if to.is_float() => {
            Number(match (bits_of(words), from.is_signed(), to.machine()) {
                (n, true, Ty::F32) => (n as i128 as f32).into(),
                (n, true, _) => (n as i128 as f64).into(),
                (n, false, Ty::F32) => (n as f32).into(),
                (n, false, _) => (n as f64).into(),
            })
        }
        Pair([low, _]) => Number(conversion::convert(low, Type::SIZE, to)?),
        Number(n) if !to.is_wide() => Number(conversion::convert(n, from, to)?),
        Number(x) if from.is_float() && to.is_signed() => wide(real(x) as i128 as u128),
        Number(x) if from.is_float() => wide(real(x) as u128),
        Number(n) if from.is_signed() || from.is_pointer() => wide(n.as_int()? as u128),
        Number(n) => wide(n.as_unsigned()?.into()),
    })
}

/// `-x` or `~x`.
pub(super) fn unary(op: UnOp, parts: [Value; 2], ty: Type<'_>) -> Option<Constant> {
    let [re, im] = parts;
    Some(match (op, ty.is_complex()) {
        (UnOp::Neg, true) => Pair([op.eval(re)?, op.eval(im)?]),
        (_, true) => Pair([re, UnOp::Neg.eval(im)?]),
        (UnOp::Neg, false) => wide(bits_of(parts).wrapping_neg()),
        (_, false) => wide(!bits_of(parts)),
    })
}

pub(super) fn wide_binary(op: BinOp, a: Constant, b: Constant) -> Option<Constant> {
    use BinOp::*;
    let (Pair(a), Pair(b)) = (a, b) else { return None };
    let (a, b) = (bits_of(a), bits_of(b));
    let (x, y, count) = (a as i128, b as i128, b as u32);
    Some(match op {
        Div | Rem | DivU | RemU if b == 0 => return None,
        Add => wide(a.wrapping_add(b)),
        Sub => wide(a.wrapping_sub(b)),
        Mul => wide(a.wrapping_mul(b)),
        Div => wide(x.wrapping_div(y) as u128),
        Rem => wide(x.wrapping_rem(y) as u128),
        DivU => wide(a / b),
        RemU => wide(a % b),
        And => wide(a & b),
        Or => wide(a | b),
        Xor => wide(a ^ b),
        Shl => wide(a.wrapping_shl(count)),
        Shr => wide(x.wrapping_shr(count) as u128),
        ShrU => wide(a.wrapping_shr(count)),
        Eq | Ne | Lt | Le | Gt | Ge => Number(op.eval((x.cmp(&y) as i32).into(), 0.into())?),
        LtU => truth(a < b),
        LeU => truth(a <= b),
        GtU => truth(a > b),
        GeU => truth(a >= b),
        _ => return None,
    })
}

pub(super) fn complex_binary(op: BinOp, a: Constant, b: Constant) -> Option<Constant> {
    let each = |[a, b]: [Value; 2], [c, d]: [Value; 2]| Some([op.eval(a, c)?, op.eval(b, d)?]);
    Some(match (op, a, b) {
        (BinOp::Eq, Pair(a), Pair(b)) => truth(a.map(real) == b.map(real)),
        (BinOp::Ne, Pair(a), Pair(b)) => truth(a.map(real) != b.map(real)),
        (BinOp::Mul | BinOp::Div, Pair(a), Pair(b)) => {
            let compute = if op == BinOp::Mul { product } else { quotient };
            let rounded = |x: f64| if a[0].ty() == Ty::F32 { (x as f32).into() } else { x.into() };
            Pair(compute(a.map(real), b.map(real)).map(rounded))
        }
        (_, Pair(a), Pair(b)) => Pair(each(a, b)?),
        (_, Pair(a), Number(x)) => Pair(each(a, [x, x])?),
        (_, Number(x), Pair(b)) => Pair(each([x, x], b)?),
        _ => return None,
    })
}

/// `a * b + c * d`, with the error of the second product made up for, as gcc folds it exactly.
fn sum_of_products(a: f64, b: f64, c: f64, d: f64) -> f64 {
    let (sum, error) = (a.mul_add(b, c * d), c.mul_add(d, -(c * d)));
    if error.is_finite() && error != 0.0 { sum + error } else { sum }
}

/// Where a number with an infinite part lies, as parts of 0 or ±1.
fn direction(parts: [f64; 2]) -> Option<[f64; 2]> {
    let unit = |x: f64| f64::from(u8::from(x.is_infinite())).copysign(x);
    parts.iter().any(|x| x.is_infinite()).then(|| parts.map(unit))
}

fn plain_product([a, b]: [f64; 2], [c, d]: [f64; 2]) -> [f64; 2] {
    [sum_of_products(a, c, -b, d), sum_of_products(a, d, b, c)]
}

fn product(x: [f64; 2], y: [f64; 2]) -> [f64; 2] {
    let plain = plain_product(x, y);
    if !plain.iter().all(|part| part.is_nan()) || direction(x).or(direction(y)).is_none() {
        return plain;
    }
    let tame = |z: [f64; 2]| direction(z).unwrap_or(z.map(|x| if x.is_nan() { 0.0 } else { x }));
    plain_product(tame(x), tame(y)).map(|part| part * f64::INFINITY)
}

fn quotient(x: [f64; 2], [c, d]: [f64; 2]) -> [f64; 2] {
    if c == 0.0 && d == 0.0 {
        return x.map(|part| part * f64::INFINITY.copysign(c));
    }
    if let Some([c, d]) = direction([c, d]) {
        return plain_product(x, [c, -d]).map(|part| part * 0.0);
    }
    if let Some(x) = direction(x) {
        return plain_product(x, [c, -d]).map(|part| part * f64::INFINITY);
    }
    // Dividing by a power of two is exact, and keeps the squares in range.
    let scale = c.abs().max(d.abs()).log2().floor().min(1023.0).exp2();
    let (c, d) = (c / scale, d / scale);
    plain_product(x, [c, -d]).map(|part| part / sum_of_products(c, c, d, d) / scale)
}
