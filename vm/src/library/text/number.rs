//! Numbers read from the start of a text, as `strtol` and `strtod` read them.

use std::cmp::Ordering;
use std::str::FromStr;

use super::float::shift_rounding;
use super::span;

/// A number, and how it was written.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(in crate::library) struct Parsed<T> {
    pub value: T,
    /// How many bytes it took: none if there was no number.
    pub length: usize,
    pub is_out_of_range: bool,
}

/// Reads an integer in a base from 2 to 36, or for base 0, in the one that its prefix gives.
///
/// A number that is out of range becomes the nearest limit of `i64`, or of `u64`.
#[inline]
pub(in crate::library) fn integer(text: &[u8], base: u32, is_signed: bool) -> Parsed<u64> {
    let (is_negative, unsigned) = sign(text);
    let (base, digits) = match (base, unsigned) {
        (0 | 16, [b'0', b'x' | b'X', first, ..]) if first.is_ascii_hexdigit() => {
            (16, &unsigned[2..])
        }
        (0, [b'0', ..]) => (8, unsigned),
        (0, _) => (10, unsigned),
        _ => (base, unsigned),
    };
    let (mut magnitude, mut count) = (Some(0u64), 0);
    for digit in digits.iter().map_while(|&byte| char::from(byte).to_digit(base)) {
        magnitude = magnitude.and_then(|it| it.checked_mul(base.into())?.checked_add(digit.into()));
        count += 1;
    }
    let limit = if is_signed { i64::MAX as u64 + u64::from(is_negative) } else { u64::MAX };
    let magnitude = magnitude.filter(|&magnitude| magnitude <= limit);
    Parsed {
        value: magnitude.map_or(limit, |it| if is_negative { it.wrapping_neg() } else { it }),
        length: if count == 0 { 0 } else { text.len() - digits.len() + count },
        is_out_of_range: magnitude.is_none(),
    }
}

/// A binary floating-point format.
pub(in crate::library) trait Real: FromStr + Into<f64> {
    const PRECISION: u32;
    /// The power of two of the least normal number.
    const LEAST_EXPONENT: i32;
    fn narrow(value: f64) -> Self;
}

impl Real for f32 {
    const PRECISION: u32 = Self::MANTISSA_DIGITS;
    const LEAST_EXPONENT: i32 = Self::MIN_EXP - 1;

    fn narrow(value: f64) -> Self {
        value as Self
    }
}

impl Real for f64 {
    const PRECISION: u32 = Self::MANTISSA_DIGITS;
    const LEAST_EXPONENT: i32 = Self::MIN_EXP - 1;

    fn narrow(value: f64) -> Self {
        value
    }
}

/// Reads a decimal or hexadecimal number, an infinity or a NaN, rounding once.
pub(in crate::library) fn real<R: Real>(text: &[u8]) -> Parsed<R> {
    let (is_negative, unsigned) = sign(text);
    let parsed =
        hexadecimal::<R>(unsigned).or_else(|| decimal::<R>(unsigned)).or_else(|| named(unsigned));
    let Some(Parsed { value, length, is_out_of_range }) = parsed else {
        return Parsed { value: R::narrow(0.0), length: 0, is_out_of_range: false };
    };
    let value = R::narrow(if is_negative { -value } else { value });
    Parsed { value, length: text.len() - unsigned.len() + length, is_out_of_range }
}

/// How many bytes past a number of this length may have been looked at, to learn that it ends.
#[inline]
pub(in crate::library) fn lookahead(text: &[u8], length: usize) -> usize {
    match text.split_at(length) {
        ([.., b'n' | b'N'], [b'(', tag @ ..]) => span(tag, is_tag) + 2,
        _ => "inity".len(),
    }
}

fn is_tag(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}

fn sign(text: &[u8]) -> (bool, &[u8]) {
    match text {
        [sign @ (b'+' | b'-'), rest @ ..] => (*sign == b'-', rest),
        _ => (false, text),
    }
}

/// What follows `prefix`, which may be in either case.
fn after<'a>(text: &'a [u8], prefix: &[u8]) -> Option<&'a [u8]> {
    let (start, rest) = text.split_at_checked(prefix.len())?;
    start.eq_ignore_ascii_case(prefix).then_some(rest)
}

/// The parts of digits with an optional point and exponent.
struct Literal<'a> {
    whole: &'a [u8],
    fraction: &'a [u8],
    exponent: i64,
    length: usize,
}

impl<'a> Literal<'a> {
    fn read(text: &'a [u8], base: u32, marker: &[u8]) -> Option<Self> {
        let digits =
            |text: &'a [u8]| text.split_at(span(text, |byte| char::from(byte).is_digit(base)));
        let (whole, rest) = digits(text);
        let (fraction, rest) = after(rest, b".").map_or((&[][..], rest), digits);
        let exponent = after(rest, marker).map(|rest| integer(rest, 10, true)).unwrap_or_default();
        let length = text.len() - rest.len() + exponent.length + usize::from(exponent.length > 0);
        let literal = Self { whole, fraction, exponent: exponent.value as i64, length };
        (whole.len() + fraction.len() > 0).then_some(literal)
    }

    fn digits(&self) -> impl Iterator<Item = u32> {
        self.whole.iter().chain(self.fraction).filter_map(|&byte| char::from(byte).to_digit(16))
    }
}

fn decimal<R: Real>(text: &[u8]) -> Option<Parsed<f64>> {
    let literal = Literal::read(text, 10, b"e")?;
    let value: f64 = str::from_utf8(&text[..literal.length]).ok()?.parse::<R>().ok()?.into();
    let underflows = value <= least_normal::<R>() && underflows::<R>(&literal, value);
    Some(Parsed {
        value,
        length: literal.length,
        is_out_of_range: value.is_infinite() || underflows,
    })
}

/// Whether a decimal number that rounds to `value`, which is at most the least normal number, is
/// inexact and would be below that number even if exponents had no limit.
#[cold]
fn underflows<R: Real>(literal: &Literal, value: f64) -> bool {
    /// Every subnormal number has more significant digits than this.
    const FEW_DIGITS: usize = 80;
    let digits = || literal.digits().skip_while(|&digit| digit == 0);
    let unit = (R::PRECISION as i32 - 1 - R::LEAST_EXPONENT) as u32;
    if value == 0.0 {
        digits().next().is_some()
    } else if value == least_normal::<R>() {
        compare_digits(digits(), (2 << R::PRECISION) - 1, unit + 2).is_lt()
    } else {
        let units = libm::scalbn(value, unit as i32) as u64;
        digits().count() < FEW_DIGITS || compare_digits(digits(), units, unit).is_ne()
    }
}

/// Compares significant digits with those of `numerator / 2^shift`, which are the digits of
/// `numerator * 5^shift`.
fn compare_digits(mut digits: impl Iterator<Item = u32>, numerator: u64, shift: u32) -> Ordering {
    const LIMB: u64 = 1_000_000_000;
    const STEP: u32 = 12;
    let mut limbs = vec![numerator % LIMB, numerator / LIMB];
    for done in (0..shift).step_by(STEP as usize) {
        let (factor, mut carry) = (5u64.pow(STEP.min(shift - done)), 0);
        for limb in &mut limbs {
            let product = *limb * factor + carry;
            (*limb, carry) = (product % LIMB, product / LIMB);
        }
        limbs.extend((carry > 0).then_some(carry));
    }
    let spell = |limb: u64| (0..9).rev().map(move |place| (limb / 10u64.pow(place) % 10) as u32);
    let own = limbs.into_iter().rev().flat_map(spell).skip_while(|&digit| digit == 0);
    let difference = own.map(|own| digits.next().unwrap_or(0).cmp(&own)).find(|it| it.is_ne());
    difference.unwrap_or_else(|| digits.max().unwrap_or(0).cmp(&0))
}

fn hexadecimal<R: Real>(text: &[u8]) -> Option<Parsed<f64>> {
    let literal = Literal::read(after(text, b"0x")?, 16, b"p")?;
    let mut exponent = literal.exponent.saturating_sub(4 * literal.fraction.len() as i64);
    let mut mantissa = 0u128;
    for digit in literal.digits() {
        if mantissa >> 64 == 0 {
            mantissa = mantissa << 4 | u128::from(digit);
        } else {
            // All that rounding needs of the later digits is whether any is set.
            mantissa |= u128::from(digit != 0);
            exponent = exponent.saturating_add(4);
        }
    }
    let exponent = exponent.clamp(-10_000, 10_000) as i32;
    let surplus = (u128::BITS - mantissa.leading_zeros()) as i32 - R::PRECISION as i32;
    let below_least_unit = R::LEAST_EXPONENT + 1 - R::PRECISION as i32 - exponent;
    let shift = surplus.max(below_least_unit).clamp(0, 127) as u32;
    let rounded = shift_rounding(mantissa, shift);
    let value: f64 = R::narrow(libm::scalbn(rounded as f64, exponent + shift as i32)).into();
    // As on x86-64, a number is tiny if it would be so after rounding with no limit on exponents.
    let unlimited = shift_rounding(mantissa, surplus.max(0) as u32).checked_ilog2().unwrap_or(0);
    let is_tiny = unlimited as i32 + surplus.max(0) + exponent < R::LEAST_EXPONENT;
    let underflows = is_tiny && rounded << shift != mantissa;
    Some(Parsed {
        value,
        length: 2 + literal.length,
        is_out_of_range: value.is_infinite() || underflows,
    })
}

fn least_normal<R: Real>() -> f64 {
    libm::scalbn(1.0, R::LEAST_EXPONENT)
}

/// An infinity or a NaN.
fn named(text: &[u8]) -> Option<Parsed<f64>> {
    let (value, rest) = if let Some(rest) = after(text, b"inf") {
        (f64::INFINITY, after(rest, b"inity").unwrap_or(rest))
    } else {
        let rest = after(text, b"nan")?;
        let past_tag = after(rest, b"(").and_then(|tag| after(&tag[span(tag, is_tag)..], b")"));
        (f64::NAN, past_tag.unwrap_or(rest))
    };
    Some(Parsed { value, length: text.len() - rest.len(), is_out_of_range: false })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn integers_take_prefixes_and_saturate() {
        for (text, base, is_signed, value, length, is_out_of_range) in [
            ("-0x1fz", 0, true, -31, 5, false),
            ("0xz", 16, true, 0, 1, false),
            ("0779", 0, true, 63, 3, false),
            ("+", 10, true, 0, 0, false),
            ("-9223372036854775808", 10, true, i64::MIN, 20, false),
            ("9223372036854775808", 10, true, i64::MAX, 19, true),
            ("-1", 10, false, -1, 2, false),
            ("-18446744073709551616", 10, false, -1, 21, true),
        ] {
            let expected = Parsed { value: value as u64, length, is_out_of_range };
            assert_eq!(integer(text.as_bytes(), base, is_signed), expected, "{text}");
        }
    }

    #[test]
    fn reals_take_the_longest_valid_prefix_and_round_once() {
        for (text, value, length, is_out_of_range) in [
            ("1.5e+", 1.5, 3, false),
            ("-.5e1x", -5.0, 5, false),
            (".", 0.0, 0, false),
            ("0x", 0.0, 1, false),
            ("INFinit", f64::INFINITY, 3, false),
            ("1e99999999999999999999", f64::INFINITY, 22, true),
            ("0x1.00000000000008p0", 1.0, 20, false),
            ("0x1.000000000000080000000001p0", 1.0 + f64::EPSILON, 30, false),
            ("0x1p-1074", 5e-324, 9, false),
            ("0x1p-1075", 0.0, 9, true),
            ("0x3p-1075", 1e-323, 9, true),
        ] {
            assert_eq!(real(text.as_bytes()), Parsed { value, length, is_out_of_range }, "{text}");
        }
        assert_eq!(real::<f32>(b"0x1.ffffffp127").value, f32::INFINITY);
        assert_eq!(real::<f64>(b"nan(a_1)x").length, 8);
    }
}
