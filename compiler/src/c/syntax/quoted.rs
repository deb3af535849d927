//! The values of character constants and string literals.

use super::token::Token;
use crate::c::basic::Integer;
use crate::c::budget::Diagnostics;
use crate::source::Diagnostic;

/// Adjacent string literals, joined.
#[derive(Clone, Copy, Debug)]
pub(crate) struct StringLiteral<'a> {
    /// The code units, little-endian, without a terminator.
    pub bytes: &'a [u8],
    pub encoding: Encoding,
}

/// The prefix of a character or string literal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Encoding {
    Plain,
    Utf8,
    Utf16,
    Utf32,
    Wide,
}

/// The prefix of a literal, and the text between its quotes.
pub(super) fn split(spelling: &str) -> (Encoding, &str) {
    let (prefix, rest) = spelling.split_once(['"', '\'']).unwrap_or_default();
    let encoding = match prefix {
        "u8" => Encoding::Utf8,
        "u" => Encoding::Utf16,
        "U" => Encoding::Utf32,
        "L" => Encoding::Wide,
        _ => Encoding::Plain,
    };
    (encoding, &rest[..rest.len().saturating_sub(1)])
}

/// What stands between the quotes of a string literal whose value is this text.
pub(super) fn escape(text: &str) -> String {
    text.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n")
}

fn unit_size(encoding: Encoding) -> usize {
    match encoding {
        Encoding::Plain | Encoding::Utf8 => 1,
        Encoding::Utf16 => 2,
        Encoding::Utf32 | Encoding::Wide => 4,
    }
}

/// Appends the code units of a literal, little-endian.
pub(super) fn decode(
    token: Token<'_>,
    encoding: Encoding,
    bytes: &mut Vec<u8>,
    diagnostics: &mut Diagnostics,
) {
    let mut decoder = Decoder {
        token,
        rest: split(token.text()).1,
        size: unit_size(encoding),
        bytes,
        diagnostics,
    };
    while let Some(c) = decoder.next() {
        if c == '\\' { decoder.escape() } else { decoder.character(c) }
    }
}

/// The value and prefix of a character constant.
pub(super) fn character(
    token: Token<'_>,
    plain_char: Integer,
    diagnostics: &mut Diagnostics,
) -> (i64, Encoding) {
    let (encoding, mut bytes) = (split(token.text()).0, Vec::new());
    decode(token, encoding, &mut bytes, diagnostics);
    let size = unit_size(encoding);
    if bytes.len() > size {
        diagnostics.push(Diagnostic::warning(
            token.span,
            "the character constant has more than one character",
        ));
    }
    let join = |value: u32, &byte: &u8| value << 8 | u32::from(byte);
    let value = match (encoding, &bytes[..]) {
        (_, []) => {
            diagnostics.push(Diagnostic::error(token.span, "the character constant is empty"));
            0
        }
        (Encoding::Plain, &[byte]) if plain_char.is_signed() => (byte as i8).into(),
        (Encoding::Plain, _) => (bytes.iter().fold(0, join) as i32).into(),
        (Encoding::Wide, _) => (bytes.iter().rev().take(size).fold(0, join) as i32).into(),
        _ => bytes.iter().rev().take(size).fold(0, join).into(),
    };
    (value, encoding)
}

struct Decoder<'a, 'o> {
    token: Token<'a>,
    rest: &'a str,
    /// The size of a code unit.
    size: usize,
    bytes: &'o mut Vec<u8>,
    diagnostics: &'o mut Diagnostics,
}

impl Decoder<'_, '_> {
    fn next(&mut self) -> Option<char> {
        let mut chars = self.rest.chars();
        let c = chars.next()?;
        self.rest = chars.as_str();
        Some(c)
    }

    fn character(&mut self, c: char) {
        match self.size {
            1 => self.bytes.extend_from_slice(c.encode_utf8(&mut [0; 4]).as_bytes()),
            2 => c.encode_utf16(&mut [0; 2]).iter().for_each(|&unit| self.unit(unit.into())),
            _ => self.unit(u32::from(c).into()),
        }
    }

    fn unit(&mut self, value: u64) {
        if value >> (8 * self.size) != 0 {
            self.diagnostics
                .push(Diagnostic::warning(self.token.span, "the escape is out of range"));
        }
        self.bytes.extend_from_slice(&value.to_le_bytes()[..self.size]);
    }

    /// Reads up to `most` digits, and gives their value and their number.
    fn digits(&mut self, radix: u32, most: usize) -> (u64, usize) {
        let digits = self.rest.chars().take(most).map_while(|c| c.to_digit(radix));
        let read = digits.fold((0u64, 0), |(value, count), digit| {
            (value.wrapping_mul(radix.into()).wrapping_add(digit.into()), count + 1)
        });
        self.rest = &self.rest[read.1..];
        read
    }

    fn escape(&mut self) {
        if let (value, 1..) = self.digits(8, 3) {
            return self.unit(value);
        }
        let span = self.token.span;
        let c = match self.next().unwrap_or('\\') {
            'a' => '\x07',
            'b' => '\x08',
            'e' | 'E' => '\x1b',
            'f' => '\x0c',
            'n' => '\n',
            'r' => '\r',
            't' => '\t',
            'v' => '\x0b',
            c @ ('\\' | '\'' | '"' | '?') => c,
            'x' => match self.digits(16, usize::MAX) {
                (value, 1..) => return self.unit(value),
                _ => self.invalid("`\\x` needs hexadecimal digits"),
            },
            letter @ ('u' | 'U') => {
                let length = if letter == 'u' { 4 } else { 8 };
                let (value, count) = self.digits(16, length);
                let named = char::from_u32(value as u32).filter(|_| count == length);
                named.unwrap_or_else(|| self.invalid("the escape names no Unicode character"))
            }
            c => {
                self.diagnostics.push(Diagnostic::warning(span, format!("unknown escape `\\{c}`")));
                c
            }
        };
        self.character(c);
    }

    fn invalid(&mut self, message: &str) -> char {
        self.diagnostics.push(Diagnostic::error(self.token.span, message));
        '?'
    }
}
