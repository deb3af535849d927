//! Where formatted text goes.
//!
//! Text gathers in a reused buffer and goes to its target in pieces, so no width is too large, and
//! the buffer never holds more than a piece.

use std::ops::Range;

use crate::library::errno::{Errno, Failure, Fallible};
use crate::library::host::Host;

/// How much text gathers before it is sent on.
const PIECE_SIZE: usize = 64 << 10;
/// The longest output: its length must fit an `int`.
const LENGTH_LIMIT: u64 = i32::MAX as u64;

#[derive(Clone, Copy)]
pub(super) enum Target {
    /// A `FILE *`.
    Stream(u64),
    /// A file descriptor.
    Descriptor(i32),
    /// Guest memory, with room for this many bytes, terminator included.
    Buffer { address: u64, room: u64 },
}

/// The text of one call, on its way to a target.
pub(super) struct Output<'a, 'h, 'm> {
    pub host: &'a mut Host<'h, 'm>,
    target: Target,
    /// What has not been sent yet.
    text: &'a mut Vec<u8>,
    sent: u64,
}

impl<'a, 'h, 'm> Output<'a, 'h, 'm> {
    pub(super) fn new(host: &'a mut Host<'h, 'm>, target: Target, text: &'a mut Vec<u8>) -> Self {
        text.clear();
        Self { host, target, text, sent: 0 }
    }

    /// The bytes printed so far, with those that the target had no room for.
    pub(super) fn length(&self) -> u64 {
        self.sent + self.text.len() as u64
    }

    /// Prints bytes of guest memory.
    #[inline]
    pub(super) fn copy(&mut self, address: u64, length: usize) -> Fallible<()> {
        self.in_pieces(length, |out, part| {
            let bytes = out.host.memory.read(address + part.start as u64, part.len() as u64)?;
            out.text.extend_from_slice(bytes);
            Ok(())
        })
    }

    /// Most parts of most fields are empty or one byte, and need no call to `memcpy`.
    #[inline(always)]
    pub(super) fn put(&mut self, bytes: &[u8]) -> Fallible<()> {
        match *bytes {
            [] => {}
            [byte] if self.text.len() < PIECE_SIZE => self.text.push(byte),
            _ => self.put_many(bytes)?,
        }
        Ok(())
    }

    fn put_many(&mut self, bytes: &[u8]) -> Fallible<()> {
        self.in_pieces(bytes.len(), |out, part| {
            out.text.extend_from_slice(&bytes[part]);
            Ok(())
        })
    }

    #[inline]
    pub(super) fn repeat(&mut self, byte: u8, count: usize) -> Fallible<()> {
        self.in_pieces(count, |out, part| {
            out.text.resize(out.text.len() + part.len(), byte);
            Ok(())
        })
    }

    /// Has `add` print `length` bytes, as many at a time as the buffer has room for.
    #[inline(always)]
    fn in_pieces(
        &mut self,
        length: usize,
        add: impl Fn(&mut Self, Range<usize>) -> Fallible<()>,
    ) -> Fallible<()> {
        let mut start = 0;
        while start < length {
            if self.text.len() == PIECE_SIZE {
                self.send()?;
            }
            let end = length.min(start + PIECE_SIZE - self.text.len());
            add(self, start..end)?;
            start = end;
        }
        Ok(())
    }

    pub(super) fn send(&mut self) -> Fallible<()> {
        let (host, size) = (&mut *self.host, self.text.len() as u64);
        host.tab.charge_bytes(size)?;
        let outcome = match self.target {
            _ if self.sent + size > LENGTH_LIMIT => Err(Errno::EOVERFLOW.into()),
            Target::Stream(file) => host.state.files.write(file, self.text),
            Target::Descriptor(descriptor) => {
                host.state.files.write_descriptor(descriptor, self.text)
            }
            Target::Buffer { address, room } if self.sent < room => {
                let fitting = &self.text[..size.min(room - 1 - self.sent) as usize];
                host.write_string(address + self.sent, fitting).map(drop).map_err(Failure::Stop)
            }
            Target::Buffer { .. } => Ok(()),
        };
        self.sent += size;
        self.text.clear();
        outcome
    }
}
