//! The syntax of what follows a `%` in the formats of `printf` and `scanf`.

use super::{ByteSet, span};
use crate::scalar::Access;

/// The part of a format that is still to be read.
pub(in crate::library) struct Format<'a>(pub &'a [u8]);

/// Where an argument is: at a position that `N$` gave, counted from 0, or else next in turn.
pub(in crate::library) type Position = Option<u64>;

/// A width or a precision.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::library) enum Count {
    Given(u64),
    Argument(Position),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(in crate::library) struct Flags {
    pub left: bool,
    pub plus: bool,
    pub space: bool,
    pub alternate: bool,
    pub zero: bool,
}

/// A directive of `printf`.
#[derive(Debug, PartialEq, Eq)]
pub(in crate::library) struct Print {
    pub position: Position,
    pub flags: Flags,
    pub width: Option<Count>,
    pub precision: Option<Count>,
    /// The signed integer that the length modifier names.
    pub size: Access,
    pub conversion: u8,
}

/// A directive of `scanf`.
#[derive(Debug, PartialEq, Eq)]
pub(in crate::library) struct Scan {
    pub position: Position,
    pub is_suppressed: bool,
    pub width: Option<u64>,
    /// Whether text goes to a new block, whose address is what is assigned.
    pub allocates: bool,
    /// The signed integer that the length modifier names.
    pub size: Access,
    pub conversion: u8,
    /// What `%[` matches.
    pub set: ByteSet,
}

impl<'a> Format<'a> {
    /// Reads a directive of `printf`, unless the format ends within it.
    #[inline(always)]
    pub(in crate::library) fn print_directive(&mut self) -> Option<Print> {
        let position = self.position();
        let mut flags = Flags::default();
        loop {
            match self.0.first()? {
                b'-' => flags.left = true,
                b'+' => flags.plus = true,
                b' ' => flags.space = true,
                b'#' => flags.alternate = true,
                b'0' => flags.zero = true,
                // The C locale neither groups digits nor has digits of its own.
                b'\'' | b'I' => {}
                _ => break,
            }
            self.next();
        }
        let width = self.count();
        let precision = self.eat(b'.').then(|| self.count().unwrap_or(Count::Given(0)));
        Some(Print {
            position,
            flags,
            width,
            precision,
            size: self.size(),
            conversion: self.next()?,
        })
    }

    /// Reads a directive of `scanf`, unless the format ends within it.
    #[inline(always)]
    pub(in crate::library) fn scan_directive(&mut self) -> Option<Scan> {
        let position = self.position();
        let flags = self.flags(b"*'I");
        let is_suppressed = flags.contains(&b'*');
        let width = self.number().filter(|&width| width > 0);
        let (allocates, size, conversion) = (self.eat(b'm'), self.size(), self.next()?);
        let set = if conversion == b'[' { self.set()? } else { ByteSet::default() };
        Some(Scan { position, is_suppressed, width, allocates, size, conversion, set })
    }

    #[inline]
    pub(in crate::library) fn next(&mut self) -> Option<u8> {
        self.0.split_off_first().copied()
    }

    #[inline]
    pub(in crate::library) fn eat(&mut self, byte: u8) -> bool {
        self.0.first() == Some(&byte) && self.next().is_some()
    }

    /// Reads all the bytes ahead that are among `known`.
    #[inline]
    pub(in crate::library) fn flags(&mut self, known: &[u8]) -> &'a [u8] {
        let (flags, rest) = self.0.split_at(span(self.0, |byte| known.contains(&byte)));
        self.0 = rest;
        flags
    }

    #[inline]
    pub(in crate::library) fn number(&mut self) -> Option<u64> {
        let mut number = None;
        while let Some(digit @ b'0'..=b'9') = self.0.first() {
            let tens = number.unwrap_or(0u64).saturating_mul(10);
            number = Some(tens.saturating_add((digit - b'0').into()));
            self.next();
        }
        number
    }

    #[inline]
    fn position(&mut self) -> Position {
        let mut ahead = Format(self.0);
        let position = ahead.number()?.checked_sub(1).filter(|_| ahead.eat(b'$'))?;
        self.0 = ahead.0;
        Some(position)
    }

    #[inline]
    fn count(&mut self) -> Option<Count> {
        if self.eat(b'*') {
            Some(Count::Argument(self.position()))
        } else {
            self.number().map(Count::Given)
        }
    }

    #[inline]
    fn size(&mut self) -> Access {
        let (size, rest) = match self.0 {
            [b'h', b'h', rest @ ..] => (Access::I8, rest),
            [b'h', rest @ ..] => (Access::I16, rest),
            [b'l', b'l', rest @ ..] | [b'l' | b'L' | b'q' | b'j' | b'z' | b't', rest @ ..] => {
                (Access::I64, rest)
            }
            rest => (Access::I32, rest),
        };
        self.0 = rest;
        size
    }

    /// Reads the rest of a `[...]`. Its first member may be `]`.
    fn set(&mut self) -> Option<ByteSet> {
        let is_negated = self.eat(b'^');
        let mut previous = self.next()?;
        let mut set = ByteSet::default().with([previous]);
        while !self.eat(b']') {
            let byte = self.next()?;
            set = match self.0.first() {
                Some(&last) if byte == b'-' && last != b']' && previous <= last => {
                    set.with_range(previous..last)
                }
                _ => set.with([byte]),
            };
            previous = byte;
        }
        Some(if is_negated { set.complement() } else { set })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_print_directive_has_all_its_parts() {
        let mut format = Format(b"2$-0*3$.7hhx!");
        let expected = Print {
            position: Some(1),
            flags: Flags { left: true, zero: true, ..Flags::default() },
            width: Some(Count::Argument(Some(2))),
            precision: Some(Count::Given(7)),
            size: Access::I8,
            conversion: b'x',
        };
        assert_eq!(format.print_directive(), Some(expected));
        assert_eq!(format.0, b"!");
        assert_eq!(Format(b"-5l").print_directive(), None);
    }

    #[test]
    fn a_set_takes_ranges_a_leading_bracket_and_a_trailing_dash() {
        let set = |format| Format(format).scan_directive().map(|directive| directive.set);
        assert_eq!(set(b"[]a-c-]"), Some(ByteSet::default().with(*b"]abc-")));
        assert_eq!(set(b"[^z-a]"), Some(ByteSet::default().with(*b"z-a").complement()));
        assert_eq!(set(b"[\x3f-\xff]"), Some(ByteSet::default().with(0x3f..=0xff)));
        assert_eq!(set(b"[]"), None);
    }
}
