//! The digits of `%f`, `%e`, `%g` and `%a`, exactly rounded with ties to even.

use std::fmt::Write;

/// Past this many digits, every `f64` has only zeros left.
const SIGNIFICANT_LIMIT: usize = 1100;
const FRACTION_BITS: u32 = f64::MANTISSA_DIGITS - 1;
const HEX_DIGITS: usize = FRACTION_BITS as usize / 4;

/// Zeros that belong within a rendered number but are not stored, since a precision can be huge.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(in crate::library) struct Zeros {
    pub at: usize,
    pub count: usize,
}

/// Replaces `text` with a finite, non-negative `value`. The conversion is in lower case, and `%a`
/// gets no `0x`.
pub(in crate::library) fn render(
    text: &mut String,
    value: f64,
    conversion: u8,
    precision: Option<usize>,
    alternate: bool,
) -> Zeros {
    text.clear();
    let decimals = precision.unwrap_or(6);
    let (mut missing, exponent) = match conversion {
        b'a' => hexadecimal(text, value, precision),
        b'e' => scientific(text, value, decimals),
        b'f' => (fixed(text, value, decimals), None),
        _ => general(text, value, decimals.max(1)),
    };
    let has_point = text.contains('.');
    let is_shortest =
        (conversion == b'g' && !alternate) || (conversion == b'a' && precision.is_none());
    if is_shortest && has_point {
        text.truncate(text.trim_end_matches('0').trim_end_matches('.').len());
        missing = 0;
    }
    if alternate && !text.contains('.') {
        text.push('.');
    }
    let zeros = Zeros { at: text.len(), count: missing };
    match exponent {
        Some(exponent) if conversion == b'a' => _ = write!(text, "p{exponent:+}"),
        Some(exponent) => _ = write!(text, "e{exponent:+03}"),
        None => {}
    }
    zeros
}

/// The fuel for rendering a number. Far from 1, or at a high precision, that takes long sums.
pub(in crate::library) fn cost(value: f64, precision: Option<usize>) -> u64 {
    let magnitude = decompose(value).1.unsigned_abs() / 16;
    u64::from(magnitude) + precision.unwrap_or(0).min(SIGNIFICANT_LIMIT) as u64 / 4
}

/// How many trailing zeros were left out, and the exponent if one is to follow.
type Rest = (usize, Option<i32>);

/// Gives how many trailing zeros were left out.
fn fixed(text: &mut String, value: f64, decimals: usize) -> usize {
    let stored = decimals.min(SIGNIFICANT_LIMIT);
    _ = match scaled(value, decimals) {
        Some(digits) if decimals == 0 => write!(text, "{digits}"),
        Some(digits) => {
            let unit = 10u64.pow(decimals as u32);
            write!(text, "{}.{:0decimals$}", digits / unit, digits % unit)
        }
        None => write!(text, "{value:.stored$}"),
    };
    decimals - stored
}

/// `value * 10^decimals`, rounded, for the everyday numbers where 128 bits hold the exact product.
fn scaled(value: f64, decimals: usize) -> Option<u64> {
    let (mantissa, exponent) = decompose(value);
    let shift = u32::try_from(FRACTION_BITS as i32 - exponent).ok().filter(|&shift| shift < 128)?;
    let unit = 10u64.checked_pow(decimals.try_into().ok()?)?;
    shift_rounding(u128::from(mantissa) * u128::from(unit), shift).try_into().ok()
}

fn scientific(text: &mut String, value: f64, decimals: usize) -> Rest {
    let stored = decimals.min(SIGNIFICANT_LIMIT);
    _ = write!(text, "{value:.stored$e}");
    let (digits, exponent) = text.rsplit_once('e').expect("a finite number has an exponent");
    let exponent = exponent.parse().ok();
    text.truncate(digits.len());
    (decimals - stored, exponent)
}

fn general(text: &mut String, value: f64, digits: usize) -> Rest {
    match scientific(text, value, digits - 1) {
        (_, Some(exponent)) if (-4..digits as i64).contains(&exponent.into()) => {
            text.clear();
            (fixed(text, value, (digits as i64 - 1 - i64::from(exponent)) as usize), None)
        }
        rest => rest,
    }
}

fn hexadecimal(text: &mut String, value: f64, precision: Option<usize>) -> Rest {
    let (mantissa, exponent) = decompose(value);
    let wanted = precision.unwrap_or(HEX_DIGITS);
    let stored = wanted.min(HEX_DIGITS);
    let digits = shift_rounding(mantissa.into(), 4 * (HEX_DIGITS - stored) as u32);
    _ = write!(text, "{digits:0width$x}", width = stored + 1);
    if stored > 0 {
        text.insert(1, '.');
    }
    (wanted - stored, Some(exponent))
}

/// The mantissa, with its unit at bit 52, and the power of two of that unit.
fn decompose(value: f64) -> (u64, i32) {
    let fraction = value.to_bits() % (1 << FRACTION_BITS);
    match (value.to_bits() >> FRACTION_BITS) as i32 {
        0 if fraction == 0 => (0, 0),
        0 => (fraction, f64::MIN_EXP - 1),
        biased => (fraction | 1 << FRACTION_BITS, biased - (f64::MAX_EXP - 1)),
    }
}

/// `n / 2^shift`, with ties to even. Both `n` and `2^shift` are below `2^128`.
pub(super) fn shift_rounding(n: u128, shift: u32) -> u128 {
    if shift == 0 {
        return n;
    }
    let (quotient, remainder, half) = (n >> shift, n & ((1 << shift) - 1), 1 << (shift - 1));
    quotient + u128::from(remainder > half || (remainder == half && quotient % 2 == 1))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::library::random::Rand48;

    fn rendered(value: f64, conversion: u8, precision: Option<usize>, alternate: bool) -> String {
        let mut text = String::new();
        let zeros = render(&mut text, value, conversion, precision, alternate);
        text.insert_str(zeros.at, &"0".repeat(zeros.count));
        text
    }

    #[test]
    fn edge_cases_are_as_in_glibc() {
        for (value, conversion, precision, alternate, expected) in [
            (2.5, b'f', Some(0), false, "2"),
            (3.5, b'f', Some(0), true, "4."),
            (0.125, b'f', Some(2), false, "0.12"),
            (25.0, b'e', Some(0), false, "2e+01"),
            (0.0, b'e', None, false, "0.000000e+00"),
            (999999.5, b'g', None, false, "1e+06"),
            (100000.0, b'g', None, false, "100000"),
            (0.0001, b'g', None, true, "0.000100000"),
            (1.5, b'a', Some(0), false, "2p+0"),
            (1.0, b'a', None, true, "1.p+0"),
            (5e-324, b'a', None, false, "0.0000000000001p-1022"),
            (0.0, b'a', Some(14), false, "0.00000000000000p+0"),
        ] {
            assert_eq!(rendered(value, conversion, precision, alternate), expected);
        }
    }

    #[test]
    fn a_huge_precision_is_counted_and_not_stored() {
        let mut text = String::new();
        let zeros = render(&mut text, 1.0, b'e', Some(2_000_000_000), false);
        assert!(text.len() < 2000);
        assert_eq!((zeros.at + zeros.count, &text[zeros.at..]), (2_000_000_002, "e+00"));
    }

    #[test]
    fn the_quick_way_agrees_with_the_general_one() {
        let mut random = Rand48::new(0x1_330e);
        for round in 0..20_000 {
            let value = (random.next() >> (round % 48)) as f64 * 2f64.powi(round % 97 - 85);
            let decimals = round as usize % 23;
            assert_eq!(rendered(value, b'f', Some(decimals), false), format!("{value:.decimals$}"));
        }
    }
}
