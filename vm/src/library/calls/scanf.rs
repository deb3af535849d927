//! The `scanf` family.
//!
//! Like glibc's, it looks one byte ahead and never further, so `1e+x` yields 1 and leaves `x`.

use super::Table;
use super::allocation::reallocate;
use super::varargs::{Arguments, variadic_functions};
use crate::ledger::Charged;
use crate::library::errno::Errno;
use crate::library::host::{Host, Scratch, Trapping};
use crate::library::io::STDIN;
use crate::library::text::directive::{Format, Scan};
use crate::library::text::is_space;
use crate::library::text::number::{self, Parsed, Real};
use crate::scalar::Access;
use crate::trap::Stop;

pub(super) const FUNCTIONS: Table = variadic_functions! {
    scanf vscanf(host, format: Read; list: Scanned) -> Trapping<i32>
        { states: &[Input], errno: Sets } = scan(host, Source::Stream(STDIN), format, list);
    fscanf vfscanf(host, file: Stream, format: Read; list: Scanned) -> Trapping<i32>
        { errno: Sets } = scan(host, Source::Stream(file), format, list);
    sscanf vsscanf(host, text: Read, format: Read; list: Scanned) -> Trapping<i32> { errno: Sets } =
        scan(host, Source::String(text), format, list);
};

/// The widest number, which bounds what the host keeps between calls.
const NUMBER_LIMIT: u64 = 1 << 20;

#[derive(Clone, Copy)]
enum Source {
    Stream(u64),
    String(u64),
}

/// Why scanning ends before the format does.
enum Interruption {
    Mismatch,
    EndOfInput,
    Stop(Stop),
}

impl From<Stop> for Interruption {
    fn from(stop: Stop) -> Self {
        Self::Stop(stop)
    }
}

type Step<T = ()> = Result<T, Interruption>;

fn scan(host: &mut Host, source: Source, format: u64, arguments: Arguments) -> Trapping<i32> {
    host.with_format(format, |host, Scratch { format, token, .. }| {
        let mut scanner =
            Scanner { host, source, arguments, token, consumed: 0, field_end: 0, assigned: 0 };
        match scanner.format(Format(format)) {
            Err(Interruption::Stop(stop)) => Err(stop),
            Err(Interruption::EndOfInput) if scanner.assigned == 0 => Ok(-1),
            _ => Ok(scanner.assigned),
        }
    })?
}

struct Scanner<'a, 'h, 'm> {
    host: &'a mut Host<'h, 'm>,
    source: Source,
    arguments: Arguments,
    /// The bytes of the number at hand.
    token: &'a mut Charged<u8>,
    consumed: u64,
    /// What `consumed` is when the field at hand has reached its width.
    field_end: u64,
    assigned: i32,
}

impl Scanner<'_, '_, '_> {
    fn format(&mut self, mut format: Format) -> Step {
        while let Some(byte) = format.next() {
            match byte {
                b'%' => self.directive(&format.scan_directive().ok_or(Interruption::Mismatch)?)?,
                _ if is_space(byte) => self.skip_space()?,
                _ => self.expect(byte)?,
            }
        }
        Ok(())
    }

    fn directive(&mut self, directive: &Scan) -> Step {
        let &Scan { size, conversion, width, .. } = directive;
        if conversion == b'n' {
            if let Some(destination) = self.destination(directive)? {
                self.host.memory.store(size, destination, self.consumed)?;
            }
            return Ok(());
        }
        if !matches!(conversion, b'c' | b'[') {
            self.skip_space()?;
        }
        self.peek()?.ok_or(Interruption::EndOfInput)?;
        let longest = width.unwrap_or(u64::MAX);
        match conversion {
            b'%' => self.expect(b'%'),
            b'c' => self.characters(directive, width.unwrap_or(1), |_| true),
            b's' => self.characters(directive, longest, |byte| !is_space(byte)),
            b'[' => self.characters(directive, longest, |byte| directive.set.contains(byte)),
            _ => self.number(directive, longest),
        }
    }

    fn number(&mut self, directive: &Scan, width: u64) -> Step {
        self.field_end = self.consumed + width.min(NUMBER_LIMIT);
        self.token.truncate(0);
        let size = directive.size;
        let (access, value) = match directive.conversion {
            b'd' => (size, self.integer(10, true)?),
            b'i' => (size, self.integer(0, true)?),
            b'u' => (size, self.integer(10, false)?),
            b'o' => (size, self.integer(8, false)?),
            b'x' | b'X' => (size, self.integer(16, false)?),
            b'p' => (Access::I64, self.pointer()?),
            b'f' | b'F' | b'e' | b'E' | b'g' | b'G' | b'a' | b'A' => match size {
                Access::I64 => (Access::F64, self.real::<f64>()?.to_bits()),
                _ => (Access::F32, self.real::<f32>()?.to_bits().into()),
            },
            _ => return Err(Interruption::Mismatch),
        };
        if let Some(destination) = self.destination(directive)? {
            self.host.memory.store(access, destination, value)?;
            self.assigned += 1;
        }
        Ok(())
    }

    /// Where a directive assigns, unless it is suppressed.
    fn destination(&mut self, directive: &Scan) -> Trapping<Option<u64>> {
        let fetch = || self.arguments.get(&self.host.memory, directive.position, Access::I64);
        (!directive.is_suppressed).then(fetch).transpose()
    }

    /// Assigns up to `width` bytes for `%c`, `%s` or `%[`, as wide characters after an `l`.
    fn characters(&mut self, directive: &Scan, width: u64, matches: impl Fn(u8) -> bool) -> Step {
        let element = if directive.size == Access::I64 { Access::I32 } else { Access::U8 };
        let destination = self.destination(directive)?;
        let grows = directive.allocates && destination.is_some();
        let mut start = if grows { Some(0) } else { destination };
        let mut store = |host: &mut Host, index: u64, byte: u8| -> Step {
            let Some(start) = &mut start else { return Ok(()) };
            let offset = index * u64::from(element.size());
            if grows && (index == 0 || index.is_power_of_two()) {
                let block = reallocate(host, *start, 2 * offset + 4);
                *start = host.recover(block)?.ok_or(Interruption::EndOfInput)?;
            }
            Ok(host.memory.store(element, start.wrapping_add(offset), byte.into())?)
        };
        let mut count = 0;
        while count < width
            && let Some(byte) = self.next_if(&matches)?
        {
            store(self.host, count, byte)?;
            count += 1;
        }
        if count == 0 {
            return Err(Interruption::Mismatch);
        }
        if directive.conversion != b'c' {
            store(self.host, count, 0)?;
        }
        if let Some((pointer, block)) = destination.zip(start).filter(|_| grows) {
            self.host.write_words(pointer, &[block])?;
        }
        self.assigned += i32::from(destination.is_some());
        Ok(())
    }

    fn integer(&mut self, mut base: u32, is_signed: bool) -> Step<u64> {
        self.take_one_of(b"+-")?;
        if matches!(base, 0 | 16) && self.take_one_of(b"0")? {
            base = if self.take_one_of(b"xX")? { 16 } else { base.max(8) };
        }
        let base = if base == 0 { 10 } else { base };
        self.take_digits(base)?;
        self.accept(number::integer(self.token, base, is_signed))
    }

    fn pointer(&mut self) -> Step<u64> {
        if self.peek()? == Some(b'(') {
            self.take_word(b"(nil)").and(Ok(0))
        } else {
            self.integer(16, false)
        }
    }

    fn real<R: Real>(&mut self) -> Step<R> {
        self.take_real()?;
        self.accept(number::real(self.token))
    }

    /// Takes the bytes that could be the start of a floating-point number.
    fn take_real(&mut self) -> Step {
        self.take_one_of(b"+-")?;
        if self.take_one_of(b"nN")? {
            return self.take_word(b"an");
        }
        if self.take_one_of(b"iI")? {
            self.take_word(b"nf")?;
            return if self.take_one_of(b"iI")? { self.take_word(b"nity") } else { Ok(()) };
        }
        let has_zero = self.take_one_of(b"0")?;
        let is_hexadecimal = has_zero && self.take_one_of(b"xX")?;
        let (base, markers) = if is_hexadecimal { (16, b"pP") } else { (10, b"eE") };
        let mut has_digits = self.take_digits(base)? || (has_zero && !is_hexadecimal);
        if self.take_one_of(b".")? {
            has_digits |= self.take_digits(base)?;
        } else if !has_digits {
            return Err(Interruption::Mismatch);
        }
        if has_digits && self.take_one_of(markers)? {
            self.take_one_of(b"+-")?;
            self.take_digits(10)?;
        }
        Ok(())
    }

    fn accept<T>(&mut self, parsed: Parsed<T>) -> Step<T> {
        if parsed.is_out_of_range {
            self.host.set_errno(Errno::ERANGE);
        }
        if parsed.length == 0 { Err(Interruption::Mismatch) } else { Ok(parsed.value) }
    }

    /// Takes a word in either case. The byte that fails to match is lost, as in glibc.
    fn take_word(&mut self, word: &[u8]) -> Step {
        for letter in word {
            if !self.take_if(|_| true)?
                || !self.token.last().is_some_and(|it| it.eq_ignore_ascii_case(letter))
            {
                return Err(Interruption::Mismatch);
            }
        }
        Ok(())
    }

    /// Gives whether there were any.
    fn take_digits(&mut self, base: u32) -> Trapping<bool> {
        let before = self.consumed;
        while self.take_if(|byte| char::from(byte).is_digit(base))? {}
        Ok(self.consumed > before)
    }

    #[inline]
    fn take_one_of(&mut self, choices: &[u8]) -> Trapping<bool> {
        self.take_if(|byte| choices.contains(&byte))
    }

    /// Adds the next byte to the token, if it passes `test` and the field has room.
    #[inline]
    fn take_if(&mut self, test: impl Fn(u8) -> bool) -> Trapping<bool> {
        let byte = if self.consumed < self.field_end { self.next_if(test)? } else { None };
        Ok(byte.map(|byte| self.token.push(byte)).transpose()?.is_some())
    }

    fn expect(&mut self, expected: u8) -> Step {
        self.peek()?.ok_or(Interruption::EndOfInput)?;
        self.next_if(|byte| byte == expected)?.map(drop).ok_or(Interruption::Mismatch)
    }

    fn skip_space(&mut self) -> Trapping<()> {
        while self.next_if(is_space)?.is_some() {}
        Ok(())
    }

    #[inline]
    fn next_if(&mut self, test: impl Fn(u8) -> bool) -> Trapping<Option<u8>> {
        if let Source::Stream(file) = self.source
            && let stream = self.host.state.files.stream(file)?
            && let Some(&byte) = stream.unread().first()
        {
            if !test(byte) {
                return Ok(None);
            }
            self.consumed += 1;
            return stream.consume(1, self.host.tab).map(|()| Some(byte));
        }
        let Some(byte) = self.peek()?.filter(|&byte| test(byte)) else { return Ok(None) };
        if let Source::Stream(file) = self.source {
            self.host.state.files.stream(file)?.consume(1, self.host.tab)?;
        }
        self.consumed += 1;
        Ok(Some(byte))
    }

    #[inline(always)]
    fn peek(&mut self) -> Trapping<Option<u8>> {
        let host = &mut *self.host;
        match self.source {
            Source::Stream(file) => {
                let stream = host.state.files.filled(file, host.tab);
                let byte = stream.map(|stream| stream.unread().first().copied());
                Ok(host.recover(byte)?.flatten())
            }
            Source::String(start) => {
                let byte = host.memory.load(Access::U8, start + self.consumed)? as u8;
                Ok((byte != 0).then_some(byte))
            }
        }
    }
}
