//! The free parts of the heap: best fit, with neighbours merged.

use std::collections::{BTreeMap, BTreeSet};

use crate::library::guest::Guest;

/// Disjoint ranges of addresses, no two of which touch.
#[derive(Default)]
pub(super) struct FreeRanges {
    /// The end of each range, by its start.
    ends: BTreeMap<u64, u64>,
    /// The size and start of each range.
    by_size: BTreeSet<(u64, u64)>,
}

impl FreeRanges {
    /// Adds a range that is not yet free.
    pub(super) fn add(&mut self, mut start: u64, mut end: u64) {
        if let Some(earlier) = self.start_of_range_ending_at(start) {
            self.remove(earlier);
            start = earlier;
        }
        end = self.remove(end).unwrap_or(end);
        self.insert(start, end);
    }

    /// Takes `size` bytes at a multiple of `align` from the smallest range that surely holds them.
    pub(super) fn take(&mut self, size: u64, align: u64) -> Option<u64> {
        let fitting = |least| {
            let &(length, start) = self.by_size.range((least, 0)..).next()?;
            (start.next_multiple_of(align) + size <= start + length).then_some(start)
        };
        let start = fitting(size).or_else(|| fitting(size + align))?;
        let end = self.remove(start)?;
        let address = start.next_multiple_of(align);
        self.insert(start, address);
        self.insert(address + size, end);
        Some(address)
    }

    /// Takes `size` bytes at a multiple of `align` from the top of the heap, which grows as needed.
    pub(super) fn take_top(&mut self, memory: &mut Guest, size: u64, align: u64) -> Option<u64> {
        let start = self.start_of_range_ending_at(memory.end()).unwrap_or(memory.end());
        let address = start.next_multiple_of(align);
        self.take_exactly(memory, start, address + size)?;
        self.insert(start, address);
        Some(address)
    }

    /// Takes all from the end of a block at `start` to `end`, if it is free or the heap can grow.
    pub(super) fn take_exactly(&mut self, memory: &mut Guest, start: u64, end: u64) -> Option<()> {
        let free_end = self.ends.get(&start).copied().unwrap_or(start);
        if free_end < end {
            if free_end != memory.end() {
                return None;
            }
            memory.grow(end - free_end)?;
        }
        self.remove(start);
        self.insert(end, free_end);
        Some(())
    }

    fn start_of_range_ending_at(&self, address: u64) -> Option<u64> {
        let (&start, &end) = self.ends.range(..address).next_back()?;
        (end == address).then_some(start)
    }

    fn insert(&mut self, start: u64, end: u64) {
        if start < end {
            self.ends.insert(start, end);
            self.by_size.insert((end - start, start));
        }
    }

    /// Removes the range that begins at `start`, and gives its end.
    fn remove(&mut self, start: u64) -> Option<u64> {
        let end = self.ends.remove(&start)?;
        self.by_size.remove(&(end - start, start));
        Some(end)
    }
}
