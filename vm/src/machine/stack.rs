//! The guest's stack, which holds the local objects whose addresses are taken. It grows downward.

use crate::trap::{Stop, TrapKind};

/// The part of guest memory from `limit` to `top`, in use from `pointer` up.
#[derive(Clone, Copy)]
pub(crate) struct Stack {
    pub pointer: u64,
    /// The lowest that the pointer has been.
    pub lowest: u64,
    pub limit: u64,
    top: u64,
}

impl Stack {
    pub(super) fn new(limit: u64, top: u64) -> Self {
        Self { pointer: top, lowest: top, limit, top }
    }

    #[inline(always)]
    pub(crate) fn pointer(&self) -> u64 {
        self.pointer
    }

    pub(super) fn limit(&self) -> u64 {
        self.limit
    }

    /// The most bytes that have been in use.
    pub(super) fn peak(&self) -> u64 {
        self.top - self.lowest
    }

    /// Takes `size` bytes at a multiple of `align`, a power of two, or gives `None` on overflow.
    #[inline(always)]
    pub(crate) fn push(&mut self, size: u64, align: u64) -> Option<u64> {
        let base = self.pointer.saturating_sub(size) & align.wrapping_neg();
        if base < self.lowest {
            std::hint::cold_path();
            if base < self.limit {
                return None;
            }
            self.lowest = base;
        }
        self.pointer = base;
        Some(base)
    }

    /// Goes back to an earlier value of [`pointer`](Self::pointer).
    #[inline(always)]
    pub(crate) fn pop_to(&mut self, pointer: u64) {
        self.pointer = pointer;
    }

    pub(super) fn clear(&mut self) {
        self.pointer = self.top;
    }

    /// Goes back to a mark that the guest kept, and so may have forged.
    pub(super) fn restore(&mut self, mark: u64) -> Result<(), Stop> {
        if !(self.limit..=self.top).contains(&mark) {
            return Err(Stop::trap_with(
                TrapKind::InvalidAccess,
                "the saved stack pointer is corrupt",
            ));
        }
        self.pointer = mark;
        Ok(())
    }
}
