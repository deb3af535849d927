//! One `FILE`: the buffers in front of a descriptor.
//!
//! A stream holds unread input or unwritten output, never both, so the fast path of each direction
//! is one comparison.

use std::io::SeekFrom;

use super::Flags;
use super::descriptor::Descriptors;
use crate::library::errno::{Errno, Fallible};
use crate::library::host::Trapping;
use crate::library::tab::Tab;

const BUFFER_SIZE: usize = 16 << 10;
/// The most that the buffers of a stream hold, with all the input that can be pushed back.
pub(super) const STREAM_COST: u64 = 3 * BUFFER_SIZE as u64;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::library) enum Buffering {
    Full,
    Line,
    None,
}

pub(in crate::library) struct Stream {
    pub descriptor: i32,
    pub at_end: bool,
    pub has_failed: bool,
    flags: Flags,
    buffering: Buffering,
    input: Vec<u8>,
    /// The first unread byte of `input`.
    next: usize,
    output: Vec<u8>,
    /// How long `output` may grow on the fast path: zero unless fully buffered and writing.
    output_limit: usize,
}

impl Stream {
    pub(super) fn new(descriptor: i32, flags: Flags, buffering: Buffering) -> Self {
        Self {
            descriptor,
            at_end: false,
            has_failed: false,
            flags,
            buffering,
            input: Vec::new(),
            next: 0,
            output: Vec::new(),
            output_limit: 0,
        }
    }

    /// A stream without a file, on which every read and write fails.
    pub(super) fn closed() -> Self {
        Self::new(-1, Flags(Flags::READ_WRITE), Buffering::None)
    }

    pub(in crate::library) fn set_buffering(&mut self, buffering: Buffering) {
        self.buffering = buffering;
        self.output_limit = 0;
    }

    #[inline]
    pub(in crate::library) fn unread(&self) -> &[u8] {
        &self.input[self.next..]
    }

    /// Input is paid for here and not as it arrives, so that the fuel does not depend on timing.
    #[inline]
    pub(in crate::library) fn consume(&mut self, count: usize, tab: &Tab) -> Trapping<()> {
        self.next += count;
        tab.charge_bytes(count as u64)
    }

    /// Consumes one byte of the unread input, if there is any.
    #[inline(always)]
    pub(in crate::library) fn next_byte(&mut self, tab: &Tab) -> Trapping<Option<u8>> {
        let Some(&byte) = self.unread().first() else { return Ok(None) };
        self.consume(1, tab).map(|()| Some(byte))
    }

    /// Reads more, once all earlier input is consumed. At the end of the file there is none.
    pub(super) fn refill(&mut self, descriptors: &mut Descriptors, tab: &Tab) -> Fallible<()> {
        self.begin_reading(descriptors)?;
        if self.at_end {
            return Ok(());
        }
        self.next = 0;
        self.input.resize(if self.buffering == Buffering::None { 1 } else { BUFFER_SIZE }, 0);
        let count = descriptors.read(self.descriptor, &mut self.input, tab);
        self.input.truncate(*count.as_ref().unwrap_or(&0));
        self.at_end = self.noting_failure(count)? == 0;
        Ok(())
    }

    pub(in crate::library) fn push_back(
        &mut self,
        descriptors: &mut Descriptors,
        byte: u8,
    ) -> Fallible<()> {
        self.begin_reading(descriptors)?;
        if self.next > 0 {
            self.next -= 1;
            self.input[self.next] = byte;
        } else if self.input.len() < 2 * BUFFER_SIZE {
            self.input.insert(0, byte);
        } else {
            return Err(Errno::ENOMEM.into());
        }
        self.at_end = false;
        Ok(())
    }

    fn begin_reading(&mut self, descriptors: &mut Descriptors) -> Fallible<()> {
        self.require(self.flags.reads())?;
        self.output_limit = 0;
        self.write_out(descriptors)
    }

    /// Buffers `bytes` if nothing else needs doing.
    #[inline(always)]
    pub(super) fn try_write(&mut self, bytes: &[u8]) -> bool {
        let fits = self.output.len() + bytes.len() <= self.output_limit;
        if fits {
            self.output.extend_from_slice(bytes);
        }
        fits
    }

    pub(super) fn write(&mut self, descriptors: &mut Descriptors, bytes: &[u8]) -> Fallible<()> {
        self.require(self.flags.writes())?;
        self.return_input(descriptors);
        if self.output.len() + bytes.len() > BUFFER_SIZE {
            self.write_out(descriptors)?;
        }
        if bytes.len() > BUFFER_SIZE {
            return self.noting_failure(descriptors.write(self.descriptor, bytes));
        }
        self.output.extend_from_slice(bytes);
        match self.buffering {
            Buffering::Full => self.output_limit = BUFFER_SIZE,
            Buffering::Line if !bytes.contains(&b'\n') => {}
            Buffering::Line | Buffering::None => self.write_out(descriptors)?,
        }
        Ok(())
    }

    /// Brings the descriptor up to date with the stream.
    pub(in crate::library) fn flush(&mut self, descriptors: &mut Descriptors) -> Fallible<()> {
        self.return_input(descriptors);
        self.write_out(descriptors)
    }

    /// Seeks back over the unread input. Where that cannot be done, the input stays to be read.
    fn return_input(&mut self, descriptors: &mut Descriptors) {
        let unread = self.unread().len() as i64;
        if unread > 0 && descriptors.seek(self.descriptor, SeekFrom::Current(-unread)).is_ok() {
            self.next = self.input.len();
        }
    }

    fn write_out(&mut self, descriptors: &mut Descriptors) -> Fallible<()> {
        if self.output.is_empty() {
            return Ok(());
        }
        let written = descriptors.write(self.descriptor, &self.output);
        self.output.clear();
        self.noting_failure(written)
    }

    pub(super) fn discard_output(&mut self) {
        self.output.clear();
    }

    pub(in crate::library) fn seek(
        &mut self,
        descriptors: &mut Descriptors,
        to: SeekFrom,
    ) -> Fallible<()> {
        self.write_out(descriptors)?;
        let to = match to {
            SeekFrom::Current(offset) => {
                SeekFrom::Current(offset.saturating_sub(self.unread().len() as i64))
            }
            absolute => absolute,
        };
        descriptors.seek(self.descriptor, to)?;
        self.next = self.input.len();
        self.at_end = false;
        Ok(())
    }

    pub(in crate::library) fn position(&mut self, descriptors: &mut Descriptors) -> Fallible<i64> {
        let appends = self.flags.has(Flags::APPEND) && !self.output.is_empty();
        let origin = if appends { SeekFrom::End(0) } else { SeekFrom::Current(0) };
        let base = descriptors.seek(self.descriptor, origin)?;
        Ok((base as i64).wrapping_add(self.output.len() as i64 - self.unread().len() as i64))
    }

    fn require(&mut self, is_allowed: bool) -> Fallible<()> {
        self.noting_failure(if is_allowed { Ok(()) } else { Err(Errno::EBADF.into()) })
    }

    fn noting_failure<T>(&mut self, result: Fallible<T>) -> Fallible<T> {
        self.has_failed |= result.is_err();
        result
    }
}
