//! Where formatted text goes.
//!
//! Text gathers in a reused buffer and goes to its target in pieces, so no width is too large.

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
pub(super) struct Output<'a, 'h> {
    pub host: &'a mut Host<'h>,
    target: Target,
    /// What has not been sent yet.
    text: &'a mut Vec<u8>,
    sent: u64,
}

impl<'a, 'h> Output<'a, 'h> {
    pub(super) fn new(host: &'a mut Host<'h>, target: Target, text: &'a mut Vec<u8>) -> Self {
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
        for start in (0..length).step_by(PIECE_SIZE) {
            let size = PIECE_SIZE.min(length - start) as u64;
            self.text.extend_from_slice(self.host.memory.read(address + start as u64, size)?);
            self.send_if_full()?;
        }
        Ok(())
    }

    /// Most parts of most fields are empty or one byte, and need no call to `memcpy`.
    #[inline(always)]
    pub(super) fn put(&mut self, bytes: &[u8]) {
        match *bytes {
            [] => {}
            [byte] => self.text.push(byte),
            _ => self.text.extend_from_slice(bytes),
        }
    }

    #[inline]
    pub(super) fn repeat(&mut self, byte: u8, mut count: usize) -> Fallible<()> {
        while count > 0 {
            let step = count.min(PIECE_SIZE);
            self.text.resize(self.text.len() + step, byte);
            count -= step;
            self.send_if_full()?;
        }
        Ok(())
    }

    #[inline]
    pub(super) fn send_if_full(&mut self) -> Fallible<()> {
        if self.text.len() < PIECE_SIZE { Ok(()) } else { self.send() }
    }

    pub(super) fn send(&mut self) -> Fallible<()> {
        let (host, size) = (&mut *self.host, self.text.len() as u64);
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
        host.charge(size)?;
        outcome
    }
}
