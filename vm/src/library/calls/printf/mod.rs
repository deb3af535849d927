//! The `printf` family.

mod output;

use output::{Output, Target};

use super::Table;
use super::varargs::{Arguments, variadic_functions};
use crate::library::errno::{Errno, Failure, Fallible};
use crate::library::host::{Host, Scratch};
use crate::library::io::STDOUT;
use crate::library::text::directive::{Count, Flags, Format, Position, Print};
use crate::library::text::float::{self, Zeros};
use crate::library::text::span;
use crate::scalar::Access;

pub(super) const FUNCTIONS: Table = variadic_functions! {
    printf vprintf(host, format: Read; list: Printed) -> Fallible<i32> { states: &[Output] } =
        print(host, Target::Stream(STDOUT), format, list);
    fprintf vfprintf | __weir_vfprintf(host, file: Sink, format: Read; list: Printed)
        -> Fallible<i32> = print(host, Target::Stream(file), format, list);
    dprintf vdprintf(host, descriptor: Descriptor, format: Read; list: Printed) -> Fallible<i32> =
        print(host, Target::Descriptor(descriptor), format, list);
    sprintf vsprintf(host, address: Write, format: Read; list: Printed) -> Fallible<i32> =
        print(host, Target::Buffer { address, room: u64::MAX }, format, list);
    snprintf vsnprintf(host, address: Write, room: u64, format: Read; list: Printed)
        -> Fallible<i32> = print(host, Target::Buffer { address, room }, format, list);
    asprintf vasprintf(host, result: NewBlock, format: Read; list: Printed) -> Fallible<i32> =
        print_allocated(host, result, format, list);
};

/// What glibc prints for a null string, unless the precision has no room for all of it.
const NULL_STRING: &[u8] = b"(null)";

fn print(host: &mut Host, target: Target, format: u64, arguments: Arguments) -> Fallible<i32> {
    host.with_format(format, |host, Scratch { format, text, number, .. }| {
        let mut printer = Printer { out: Output::new(host, target, text), arguments };
        match printer.format(Format(format), number) {
            Err(Failure::Stop(stop)) => Err(stop.into()),
            formatted => printer.out.send().and(formatted).map(|()| printer.out.length() as i32),
        }
    })?
}

/// Prints once to measure, and then into a block of that size.
fn print_allocated(host: &mut Host, to: u64, format: u64, arguments: Arguments) -> Fallible<i32> {
    let room = print(host, Target::Buffer { address: 0, room: 0 }, format, arguments)? as u64 + 1;
    let address = host.allocate(room)?;
    host.memory.store(Access::I64, to, address)?;
    print(host, Target::Buffer { address, room }, format, arguments)
}

/// A directive whose width and precision are known.
struct Layout {
    flags: Flags,
    width: usize,
    precision: Option<usize>,
}

impl Layout {
    fn sign(&self, is_negative: bool) -> &'static [u8] {
        match self.flags {
            _ if is_negative => b"-",
            Flags { plus: true, .. } => b"+",
            Flags { space: true, .. } => b" ",
            _ => b"",
        }
    }
}

/// The text of a number. Padding with zeros goes between the prefix and the digits.
struct Numeral<'a> {
    sign: &'a [u8],
    prefix: &'a [u8],
    digits: &'a [u8],
    zeros: Zeros,
    may_pad_with_zeros: bool,
}

/// One call: it reads directives and arguments, and lays out a field for each.
struct Printer<'a, 'h, 'm> {
    out: Output<'a, 'h, 'm>,
    arguments: Arguments,
}

impl Printer<'_, '_, '_> {
    fn format(&mut self, mut format: Format, number: &mut String) -> Fallible<()> {
        loop {
            let (literal, rest) = format.0.split_at(span(format.0, |byte| byte != b'%'));
            self.out.put(literal)?;
            format.0 = rest;
            if !format.eat(b'%') {
                return Ok(());
            }
            let directive = format.print_directive().ok_or(Errno::EINVAL)?;
            if !self.directive(&directive, number)? {
                self.out.put(&rest[..rest.len() - format.0.len()])?;
            }
        }
    }

    /// Prints one field. Gives `false` if the conversion is unknown, and so stands for itself.
    fn directive(&mut self, directive: &Print, number: &mut String) -> Fallible<bool> {
        let &Print { position, size, conversion, .. } = directive;
        let layout = &self.layout(directive)?;
        let is_long = size == Access::I64;
        let promoted = if is_long { Access::I64 } else { Access::I32 };
        match conversion {
            b'd' | b'i' => {
                let value = size.extend(self.argument(position, promoted)?) as i64;
                self.integer(layout, layout.sign(value < 0), value.unsigned_abs(), b'd')?;
            }
            b'u' | b'o' | b'x' | b'X' | b'b' | b'B' => {
                let value =
                    self.argument(position, promoted)? & (u64::MAX >> (64 - 8 * size.size()));
                self.integer(layout, b"", value, conversion)?;
            }
            b'f' | b'F' | b'e' | b'E' | b'g' | b'G' | b'a' | b'A' => {
                let value = f64::from_bits(self.argument(position, Access::F64)?);
                self.real(layout, value, conversion, number)?;
            }
            b'c' | b'C' => {
                let code = self.argument(position, Access::I32)?;
                let byte = if is_long || conversion == b'C' { narrow(code)? } else { code as u8 };
                self.padded_text(layout, &[byte])?;
            }
            b's' | b'S' => match self.argument(position, Access::I64)? {
                0 if layout.precision.is_some_and(|limit| limit < NULL_STRING.len()) => {
                    self.padded_text(layout, b"")?
                }
                0 => self.padded_text(layout, NULL_STRING)?,
                address if is_long || conversion == b'S' => self.wide_string(layout, address)?,
                address => self.string(layout, address)?,
            },
            b'p' => match self.argument(position, Access::I64)? {
                0 => self.padded_text(layout, b"(nil)")?,
                address => self.integer(layout, layout.sign(false), address, b'p')?,
            },
            b'n' => {
                let address = self.argument(position, Access::I64)?;
                self.out.host.memory.store(size, address, self.out.length())?;
            }
            b'm' => self.padded_text(layout, self.out.host.errno()?.message().as_bytes())?,
            b'%' => self.out.put(b"%")?,
            _ => return Ok(false),
        }
        Ok(true)
    }

    #[inline]
    fn argument(&mut self, position: Position, access: Access) -> Fallible<u64> {
        Ok(self.arguments.get(&self.out.host.memory, position, access)?)
    }

    #[inline]
    fn layout(&mut self, directive: &Print) -> Fallible<Layout> {
        let width = directive.width.map_or(Ok(0), |count| self.count(count))?;
        let precision = directive.precision.map_or(Ok(-1), |count| self.count(count))?;
        let flags = Flags { left: directive.flags.left || width < 0, ..directive.flags };
        Ok(Layout {
            flags,
            width: width.unsigned_abs() as usize,
            precision: precision.try_into().ok(),
        })
    }

    fn count(&mut self, count: Count) -> Fallible<i32> {
        match count {
            Count::Given(number) => Ok(number.try_into().map_err(|_| Errno::EOVERFLOW)?),
            Count::Argument(position) => Ok(self.argument(position, Access::I32)? as i32),
        }
    }

    fn integer(
        &mut self,
        layout: &Layout,
        sign: &[u8],
        value: u64,
        conversion: u8,
    ) -> Fallible<()> {
        let mut buffer = [0; u64::BITS as usize];
        let (start, prefix): (_, &[u8]) = match conversion {
            b'x' | b'p' => (spell::<16>(value, &mut buffer), b"0x"),
            b'X' => (spell::<16>(value, &mut buffer), b"0X"),
            b'b' => (spell::<2>(value, &mut buffer), b"0b"),
            b'B' => (spell::<2>(value, &mut buffer), b"0B"),
            b'o' => (spell::<8>(value, &mut buffer), b""),
            _ => (spell::<10>(value, &mut buffer), b""),
        };
        let digits = &mut buffer[start..];
        if conversion == b'X' {
            digits.make_ascii_uppercase();
        }
        let alternate = layout.flags.alternate || conversion == b'p';
        let count = layout.precision.unwrap_or(1).saturating_sub(digits.len());
        let zeros = Zeros { at: 0, count: count.max((alternate && conversion == b'o').into()) };
        let prefix = if alternate && value != 0 { prefix } else { b"" };
        let may_pad_with_zeros = layout.precision.is_none();
        self.numeral(layout, Numeral { sign, prefix, digits, zeros, may_pad_with_zeros })
    }

    fn real(
        &mut self,
        layout: &Layout,
        value: f64,
        conversion: u8,
        text: &mut String,
    ) -> Fallible<()> {
        let zeros = if value.is_finite() {
            let conversion = conversion.to_ascii_lowercase();
            self.out.host.tab.charge(float::cost(value.abs(), layout.precision))?;
            float::render(text, value.abs(), conversion, layout.precision, layout.flags.alternate)
        } else {
            text.replace_range(.., if value.is_nan() { "nan" } else { "inf" });
            Zeros::default()
        };
        if conversion.is_ascii_uppercase() {
            text.make_ascii_uppercase();
        }
        let prefix: &[u8] = match conversion {
            b'a' if value.is_finite() => b"0x",
            b'A' if value.is_finite() => b"0X",
            _ => b"",
        };
        let (sign, digits) = (layout.sign(value.is_sign_negative()), text.as_bytes());
        let may_pad_with_zeros = value.is_finite();
        self.numeral(layout, Numeral { sign, prefix, digits, zeros, may_pad_with_zeros })
    }

    #[inline]
    fn numeral(&mut self, layout: &Layout, numeral: Numeral) -> Fallible<()> {
        let Numeral { sign, prefix, digits, zeros, may_pad_with_zeros } = numeral;
        let length = sign.len() + prefix.len() + digits.len() + zeros.count;
        let pads_with_zeros = may_pad_with_zeros && layout.flags.zero && !layout.flags.left;
        let padding = if pads_with_zeros { layout.width.saturating_sub(length) } else { 0 };
        self.padded(layout, length + padding, |out| {
            out.put(sign)?;
            out.put(prefix)?;
            out.repeat(b'0', padding)?;
            out.put(&digits[..zeros.at])?;
            out.repeat(b'0', zeros.count)?;
            out.put(&digits[zeros.at..])
        })
    }

    fn string(&mut self, layout: &Layout, address: u64) -> Fallible<()> {
        let limit = layout.precision.map_or(u64::MAX, |limit| limit as u64);
        let length = self.out.host.memory.string_within(address, limit)?.len();
        self.padded(layout, length, |out| out.copy(address, length))
    }

    fn wide_string(&mut self, layout: &Layout, address: u64) -> Fallible<()> {
        let mut bytes = self.out.host.buffer();
        while layout.precision.is_none_or(|limit| bytes.len() < limit) {
            match self.out.host.memory.load(Access::I32, address + 4 * bytes.len() as u64)? {
                0 => break,
                code => bytes.add(&[narrow(code)?])?,
            }
        }
        self.padded_text(layout, &bytes)
    }

    fn padded_text(&mut self, layout: &Layout, text: &[u8]) -> Fallible<()> {
        self.padded(layout, text.len(), |out| out.put(text))
    }

    /// Fills the width with spaces around the `length` bytes that `body` prints.
    #[inline]
    fn padded(
        &mut self,
        layout: &Layout,
        length: usize,
        body: impl FnOnce(&mut Output) -> Fallible<()>,
    ) -> Fallible<()> {
        let spaces = layout.width.saturating_sub(length);
        let (before, after) = if layout.flags.left { (0, spaces) } else { (spaces, 0) };
        self.out.repeat(b' ', before)?;
        body(&mut self.out)?;
        self.out.repeat(b' ', after)
    }
}

/// Writes the digits of `value` at the end of `buffer`, and gives where they start. Zero has none.
#[inline]
fn spell<const BASE: u64>(mut value: u64, buffer: &mut [u8; 64]) -> usize {
    let mut start = buffer.len();
    while value > 0 {
        start -= 1;
        buffer[start] = b"0123456789abcdef"[(value % BASE) as usize];
        value /= BASE;
    }
    start
}

/// The byte for a wide character in the C locale.
fn narrow(code: u64) -> Result<u8, Errno> {
    u8::try_from(code).ok().filter(u8::is_ascii).ok_or(Errno::EILSEQ)
}
