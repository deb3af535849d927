//! The account of the memory that a run takes, in the guest's heap and on the host's side.
//!
//! Whatever a guest can make the host keep is held in a [`Charged`] list or paid for with a
//! [`Share`]. Both ask before they grow, and give back what they took when they are dropped.

use std::ops::{Deref, DerefMut};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::trap::{Stop, TrapKind};

/// What [lasting shares](Ledger::lasting_share) leave free.
const SPARED: u64 = 256 << 10;

/// The memory limit has no room for what was asked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Exhausted;

impl From<Exhausted> for Stop {
    fn from(_: Exhausted) -> Self {
        Self::trap_with(TrapKind::OutOfMemory, "out of memory: the memory limit is reached")
    }
}

/// One instance's account. Clones share it.
#[derive(Clone)]
pub(crate) struct Ledger(Arc<Totals>);

/// One thread at a time uses these. They are atomic so that an instance can move between threads.
struct Totals {
    limit: u64,
    used: AtomicU64,
    peak: AtomicU64,
}

impl Ledger {
    pub(crate) fn new(limit: u64) -> Self {
        Self(Arc::new(Totals { limit, used: 0.into(), peak: 0.into() }))
    }

    /// A share of no bytes so far.
    pub(crate) fn share(&self) -> Share {
        Share { ledger: self.clone(), size: 0, limit: self.0.limit }
    }

    /// A share for what a program can pile up. Those leave the last of the memory to the others, so
    /// that a program which has run out can still print.
    pub(crate) fn lasting_share(&self) -> Share {
        Share { ledger: self.clone(), size: 0, limit: self.0.limit.saturating_sub(SPARED) }
    }

    pub(crate) fn limit(&self) -> u64 {
        self.0.limit
    }

    /// The most that all shares have held at once.
    pub(crate) fn peak(&self) -> u64 {
        self.0.peak.load(Relaxed)
    }
}

/// Bytes that are taken from a [`Ledger`] for as long as this lives.
pub(crate) struct Share {
    ledger: Ledger,
    size: u64,
    /// It grows only while all shares together stay within this.
    limit: u64,
}

impl Share {
    /// Takes or gives back the difference. Shrinking never fails.
    pub(crate) fn resize(&mut self, size: u64) -> Result<(), Exhausted> {
        let Totals { used, peak, .. } = &*self.ledger.0;
        let total = (used.load(Relaxed) - self.size).checked_add(size);
        let total =
            total.filter(|&total| total <= self.limit || size <= self.size).ok_or(Exhausted)?;
        used.store(total, Relaxed);
        peak.store(total.max(peak.load(Relaxed)), Relaxed);
        self.size = size;
        Ok(())
    }

    pub(crate) fn grow(&mut self, size: u64) -> Result<(), Exhausted> {
        self.resize(self.size.saturating_add(size))
    }

    pub(crate) fn shrink(&mut self, size: u64) {
        _ = self.resize(self.size - size);
    }
}

impl Drop for Share {
    fn drop(&mut self) {
        self.shrink(self.size);
    }
}

/// A list that pays for its capacity.
pub(crate) struct Charged<T> {
    items: Vec<T>,
    share: Share,
}

impl<T> Charged<T> {
    pub(crate) fn new(ledger: &Ledger) -> Self {
        Self { items: Vec::new(), share: ledger.share() }
    }

    #[inline]
    pub(crate) fn push(&mut self, item: T) -> Result<(), Exhausted> {
        self.reserve(1)?;
        self.items.push(item);
        Ok(())
    }

    #[inline]
    pub(crate) fn extend_from_slice(&mut self, items: &[T]) -> Result<(), Exhausted>
    where
        T: Clone,
    {
        self.reserve(items.len())?;
        self.items.extend_from_slice(items);
        Ok(())
    }

    #[inline]
    pub(crate) fn resize(&mut self, length: usize, filler: T) -> Result<(), Exhausted>
    where
        T: Clone,
    {
        self.reserve(length.saturating_sub(self.items.len()))?;
        self.items.resize(length, filler);
        Ok(())
    }

    /// Drops the items past `length`, and keeps their room.
    #[inline]
    pub(crate) fn truncate(&mut self, length: usize) {
        self.items.truncate(length);
    }

    #[inline]
    fn reserve(&mut self, more: usize) -> Result<(), Exhausted> {
        if more <= self.items.capacity() - self.items.len() { Ok(()) } else { self.grow(more) }
    }

    /// Doubles the room, or near the limit, takes as large a step as there is memory for.
    #[cold]
    fn grow(&mut self, more: usize) -> Result<(), Exhausted> {
        let (length, old) = (self.items.len(), self.items.capacity());
        let mut step = more.max(length);
        while self.share.resize(Self::size_of(length.saturating_add(step))).is_err() {
            if step == more {
                return Err(Exhausted);
            }
            step = more.max(step / 2);
        }
        self.items.try_reserve_exact(step).map_err(|_| {
            _ = self.share.resize(Self::size_of(old));
            Exhausted
        })
    }

    fn size_of(count: usize) -> u64 {
        (count as u64).saturating_mul(size_of::<T>() as u64)
    }
}

impl<T> Deref for Charged<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        &self.items
    }
}

impl<T> DerefMut for Charged<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.items
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shares_divide_the_limit_and_come_back() {
        let ledger = Ledger::new(100);
        let (mut first, mut second) = (ledger.share(), ledger.share());
        assert_eq!((first.resize(60), second.resize(41)), (Ok(()), Err(Exhausted)));
        assert_eq!(second.grow(u64::MAX), Err(Exhausted));
        drop(first);
        assert_eq!((second.resize(41), ledger.peak()), (Ok(()), 60));
    }

    #[test]
    fn a_list_fills_the_limit_and_no_more() {
        let ledger = Ledger::new(4000);
        let mut list = Charged::new(&ledger);
        while list.push(0u32).is_ok() {}
        assert_eq!((list.len(), list.items.capacity()), (1000, 1000));
        assert_eq!(list.resize(usize::MAX, 0), Err(Exhausted));
        drop(list);
        assert_eq!(ledger.share().resize(4000), Ok(()));
    }

    #[test]
    fn lasting_shares_leave_room_for_the_others() {
        let ledger = Ledger::new(SPARED + 100);
        let (mut lasting, mut brief) = (ledger.lasting_share(), ledger.share());
        assert_eq!((lasting.resize(101), lasting.resize(100)), (Err(Exhausted), Ok(())));
        assert_eq!((brief.resize(SPARED), lasting.resize(50)), (Ok(()), Ok(())));
    }
}
