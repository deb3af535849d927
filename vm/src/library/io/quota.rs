//! The limit on what a program writes.

use crate::trap::{Stop, TrapKind};

/// How many bytes may still be written, to all streams and files together.
pub(super) struct Quota {
    limit: u64,
    left: u64,
}

impl Quota {
    pub(super) fn new(limit: Option<u64>) -> Self {
        let limit = limit.unwrap_or(u64::MAX);
        Self { limit, left: limit }
    }

    pub(super) fn is_limited(&self) -> bool {
        self.limit < u64::MAX
    }

    pub(super) fn used(&self) -> u64 {
        self.limit - self.left
    }

    /// Takes `count` if that much is left and `write` then succeeds.
    #[inline(always)]
    pub(super) fn take_if(&mut self, count: u64, write: impl FnOnce() -> bool) -> bool {
        let Some(left) = self.left.checked_sub(count).filter(|_| write()) else { return false };
        self.left = left;
        true
    }

    /// Takes all of `count`, or traps.
    pub(super) fn take(&mut self, count: u64) -> Result<(), Stop> {
        self.left = self.left.checked_sub(count).ok_or_else(|| self.exceeded())?;
        Ok(())
    }

    /// Takes all that is left, and gives how much that was.
    pub(super) fn take_rest(&mut self) -> usize {
        std::mem::take(&mut self.left) as usize
    }

    #[cold]
    fn exceeded(&self) -> Stop {
        let message = format!("too much output: the limit is {} bytes", self.limit);
        Stop::trap_with(TrapKind::OutputLimit, message)
    }
}
