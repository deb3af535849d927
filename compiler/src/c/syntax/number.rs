//! The values of integer and floating constants.

use crate::c::basic::Float;

#[derive(Clone, Copy, Debug)]
pub(crate) struct IntegerLiteral {
    pub value: u64,
    pub is_decimal: bool,
    pub is_unsigned: bool,
    /// How many `l`s its suffix has.
    pub longs: u8,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Number {
    Integer(IntegerLiteral),
    Float(f64, Float),
    Imaginary(f64, Float),
}

/// Reads a preprocessing number, or says what is wrong with it.
pub(super) fn read(spelling: &str) -> Result<Number, String> {
    let unseparated;
    let text = if spelling.contains('\'') {
        unseparated = spelling.replace('\'', "");
        &unseparated
    } else {
        spelling
    };
    let (radix, body) = match text.as_bytes() {
        [b'0', b'x' | b'X', ..] => (16, &text[2..]),
        [b'0', b'b' | b'B', ..] => (2, &text[2..]),
        _ => (10, text),
    };
    let (digits, rest) = split_digits(body, radix);
    let number = match (radix, rest.as_bytes().first()) {
        (10, Some(b'.' | b'e' | b'E')) => decimal_float(text),
        (16, Some(b'.' | b'p' | b'P')) => hexadecimal_float(digits, rest),
        (10, _) if digits.starts_with('0') => integer(digits, 8, rest)?,
        _ => integer(digits, radix, rest)?,
    };
    number.map_or_else(|| imaginary(text, spelling), Ok)
}

/// Reads a floating constant that has GNU's `i` or `j` in its suffix.
fn imaginary(text: &str, spelling: &str) -> Result<Number, String> {
    const MARKS: [char; 4] = ['i', 'j', 'I', 'J'];
    let parts = text
        .split_once(MARKS)
        .filter(|(_, suffix)| suffix.len() <= 3 && suffix.chars().all(|c| "fFlLuU".contains(c)));
    match parts.map(|(number, suffix)| read(&[number, suffix].concat())) {
        Some(Ok(Number::Float(value, ty))) => Ok(Number::Imaginary(value, ty)),
        Some(Ok(Number::Integer(it))) => {
            Err(format!("complex integers are not supported: write `{}.0i`", it.value))
        }
        _ => Err(format!("`{spelling}` is not a valid number")),
    }
}

fn split_digits(text: &str, radix: u32) -> (&str, &str) {
    text.split_at(text.bytes().take_while(|&byte| char::from(byte).is_digit(radix)).count())
}

fn integer(digits: &str, radix: u32, suffix: &str) -> Result<Option<Number>, String> {
    let length = suffix.strip_prefix(['u', 'U']).or_else(|| suffix.strip_suffix(['u', 'U']));
    let longs = match length.unwrap_or(suffix) {
        "" => 0,
        "l" | "L" => 1,
        "ll" | "LL" => 2,
        _ => return Ok(None),
    };
    let (is_decimal, is_unsigned) = (radix == 10, length.is_some());
    match u64::from_str_radix(digits, radix) {
        Ok(value) => {
            Ok(Some(Number::Integer(IntegerLiteral { value, is_decimal, is_unsigned, longs })))
        }
        Err(error) if *error.kind() == std::num::IntErrorKind::PosOverflow => {
            Err("the integer constant does not fit 64 bits".to_owned())
        }
        Err(_) => Ok(None),
    }
}

fn split_float_suffix(text: &str) -> (&str, Float) {
    match (text.strip_suffix(['f', 'F']), text.strip_suffix(['l', 'L'])) {
        (Some(text), _) => (text, Float::Single),
        (_, Some(text)) => (text, Float::LongDouble),
        _ => (text, Float::Double),
    }
}

fn decimal_float(text: &str) -> Option<Number> {
    let (text, ty) = split_float_suffix(text);
    let value =
        if ty == Float::Single { text.parse::<f32>().ok()?.into() } else { text.parse().ok()? };
    Some(Number::Float(value, ty))
}

fn hexadecimal_float(whole: &str, rest: &str) -> Option<Number> {
    let (fraction, rest) = rest.strip_prefix('.').map_or(("", rest), |rest| split_digits(rest, 16));
    let (exponent, ty) = split_float_suffix(rest.strip_prefix(['p', 'P'])?);
    let mut exponent = i64::from(exponent.parse::<i32>().ok()?) - 4 * fraction.len() as i64;
    let mut digits =
        whole.chars().chain(fraction.chars()).filter_map(|c| c.to_digit(16)).peekable();
    digits.peek()?;
    let mut mantissa = 0u64;
    for digit in digits {
        if mantissa >> 60 == 0 {
            mantissa = mantissa << 4 | u64::from(digit);
        } else {
            // Digits beyond the precision matter only in whether they are all zero.
            mantissa |= u64::from(digit != 0);
            exponent += 4;
        }
    }
    let value = match ty {
        Float::Single => f64::from(round(mantissa, exponent, f32::MANTISSA_DIGITS, -149) as f32),
        _ => round(mantissa, exponent, f64::MANTISSA_DIGITS, -1074),
    };
    Some(Number::Float(value, ty))
}

/// `mantissa * 2^exponent`, rounded to even with `precision` bits, none worth less than `2^least`.
fn round(mantissa: u64, exponent: i64, precision: u32, least: i64) -> f64 {
    let surplus = i64::from(u64::BITS - mantissa.leading_zeros()) - i64::from(precision);
    let dropped = surplus.max(least - exponent).clamp(0, 66);
    let (wide, unit) = (u128::from(mantissa), 1u128 << dropped);
    let (kept, lost) = (wide >> dropped, wide & (unit - 1));
    let rounds_up = 2 * lost > unit || 2 * lost == unit && kept & 1 == 1;
    // Two exact powers of two reach the subnormal numbers, which one could not.
    let scale = (exponent + dropped).clamp(-2000, 2000);
    let power = |n: i64| f64::from_bits(((n + 1023) as u64) << 52);
    (kept + u128::from(rounds_up)) as f64 * power(scale / 2) * power(scale - scale / 2)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn hexadecimal_floats_round_once_to_even() {
        for (text, expected) in [
            ("0x1.8p1", 3.0),
            ("0x.1p4", 1.0),
            ("0x1p-1074", f64::from_bits(1)),
            ("0x1p-1075", 0.0),
            ("0x1.8p-1074", f64::from_bits(2)),
            ("0x1.00000000000008p0", 1.0),
            ("0x1.000000000000080000001p0", 1.0 + f64::EPSILON),
            ("0x1.fffffffffffffp1023", f64::MAX),
            ("0x1p1024", f64::INFINITY),
            ("0x1.0000010000000001p0f", f64::from(1.0 + f32::EPSILON)),
        ] {
            assert!(
                matches!(read(text), Ok(Number::Float(value, _)) if value == expected),
                "{text}"
            );
        }
    }

    #[test]
    fn malformed_numbers_are_refused() {
        for text in
            ["08", "0x", "1e", "1.0e+", "1lL", "1uu", "1f", "0x1.8", "1.2.3", "0b2", "1.0fl"]
        {
            assert!(read(text).is_err(), "{text}");
        }
    }
}
