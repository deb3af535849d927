//! A pipe of which the program holds both ends. It lives in memory.
//!
//! Nobody else could fill or drain it, so what would have to wait fails with `EAGAIN` instead.

use std::collections::VecDeque;
use std::io::Read;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::{BROKEN, HUNG_UP, READABLE, WRITABLE};
use crate::ledger::{Ledger, Share};
use crate::library::errno::Errno;

const CAPACITY: usize = 64 << 10;
/// A write of up to this many bytes is never split: `PIPE_BUF`.
const ATOMIC_SIZE: usize = 4096;

/// One end.
pub(in crate::library) struct Pipe(Arc<(Mutex<VecDeque<u8>>, Share)>);

impl Pipe {
    pub(super) fn pair(ledger: &Ledger) -> Result<[Self; 2], Errno> {
        let mut share = ledger.lasting_share();
        share.grow(CAPACITY as u64).map_err(|_| Errno::ENOMEM)?;
        let shared = Arc::new((Mutex::new(VecDeque::with_capacity(CAPACITY)), share));
        Ok([Self(shared.clone()), Self(shared)])
    }

    fn bytes(&self) -> MutexGuard<'_, VecDeque<u8>> {
        self.0.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn has_other_end(&self) -> bool {
        Arc::strong_count(&self.0) > 1
    }

    fn room(&self) -> usize {
        CAPACITY - self.bytes().len()
    }

    pub(super) fn read(&self, buffer: &mut [u8]) -> Result<usize, Errno> {
        let mut bytes = self.bytes();
        if bytes.is_empty() && !buffer.is_empty() && self.has_other_end() {
            return Err(Errno::EAGAIN);
        }
        let count = buffer.len().min(bytes.len());
        bytes.read_exact(&mut buffer[..count])?;
        Ok(count)
    }

    /// How much of a write of this size to attempt, if it need not be complete.
    pub(super) fn portion(&self, size: u64) -> u64 {
        size.min(self.room().max(ATOMIC_SIZE) as u64)
    }

    /// Writes all of `bytes`, or none.
    pub(super) fn write(&self, bytes: &[u8]) -> Result<(), Errno> {
        if !self.has_other_end() {
            return Err(Errno::EPIPE);
        }
        if bytes.len() > self.room() {
            return Err(Errno::EAGAIN);
        }
        self.bytes().extend(bytes);
        Ok(())
    }

    /// The events of `poll`.
    pub(super) fn events(&self, is_reading_end: bool) -> u16 {
        let (is_ready, ready, alone) = if is_reading_end {
            (self.room() < CAPACITY, READABLE, HUNG_UP)
        } else {
            (self.room() >= ATOMIC_SIZE, WRITABLE, BROKEN)
        };
        (if is_ready { ready } else { 0 }) | if self.has_other_end() { 0 } else { alone }
    }
}
