//! The allocator behind `malloc`.
//!
//! Blocks have no headers: all bookkeeping is on the host's side. So they pack tightly, an overrun
//! cannot mislead the allocator, and every invalid `free` is noticed.

mod ranges;
mod small;

use std::collections::BTreeMap;

use ranges::FreeRanges;
use small::{PAGE, SmallBlocks};

use super::guest::Guest;
use crate::ledger::Share;
use crate::memory::Event;
use crate::trap::{Stop, TrapKind};

/// The alignment of every block.
pub(super) const ALIGN: u64 = 16;
/// Larger than any memory, and small enough for sums of sizes and addresses not to overflow.
const SIZE_LIMIT: u64 = 1 << 56;
/// The unused bytes after each block while memory is checked, which catch an overrun.
const RED_ZONE: u64 = 16;
/// The least growth in idle small blocks that is worth a search for empty pages.
const LEAST_RECLAIM: u64 = 1 << 20;
/// What the maps take for a large block or a page, and for the free range that may follow it.
const RECORD_COST: u64 = 128;

pub(super) struct Heap {
    /// Pays for all the records below, but for those of checked memory.
    records: Share,
    small: SmallBlocks,
    /// The size of each block that is not in a page of small ones.
    large: BTreeMap<u64, u64>,
    free: FreeRanges,
    /// The lowest that the bytes in idle small blocks were seen to be since the last reclaim.
    least_idle: u64,
    /// While memory is checked, the size that the program asked for.
    requested: BTreeMap<u64, u64>,
}

impl Heap {
    pub(super) fn new(memory: &Guest) -> Self {
        Self {
            records: memory.ledger().lasting_share(),
            small: SmallBlocks::new(memory.heap_start()),
            large: BTreeMap::new(),
            free: FreeRanges::default(),
            least_idle: 0,
            requested: BTreeMap::new(),
        }
    }

    /// A block at a multiple of `align`, which is a power of two; or `None` past the memory limit.
    #[inline]
    pub(super) fn allocate(&mut self, memory: &mut Guest, size: u64, align: u64) -> Option<u64> {
        if size <= small::LARGEST
            && align <= ALIGN
            && !memory.is_logged()
            && let Some(address) = self.small.take(small::class_of(size))
        {
            return Some(address);
        }
        self.allocate_slowly(memory, size, align.max(ALIGN))
    }

    #[inline(never)]
    fn allocate_slowly(&mut self, memory: &mut Guest, size: u64, align: u64) -> Option<u64> {
        if size.max(align) > SIZE_LIMIT {
            return None;
        }
        let padded = size + if memory.is_logged() { RED_ZONE } else { 0 };
        let is_small = padded <= small::LARGEST && align == ALIGN;
        let small =
            if is_small { self.allocate_small(memory, small::class_of(padded)) } else { None };
        let address = small.or_else(|| self.allocate_large(memory, padded, align))?;
        if memory.is_logged() {
            memory.note(Event::Allocate { address, size });
            self.requested.insert(address, size);
        }
        Some(address)
    }

    fn allocate_small(&mut self, memory: &mut Guest, class: u8) -> Option<u64> {
        self.small.take(class).or_else(|| {
            let page = self.take_range(memory, PAGE, PAGE, page_cost(class))?;
            if self.small.add_page(page, class, &mut self.records).is_none() {
                self.free.add(page, page + PAGE);
                self.records.shrink(page_cost(class));
            }
            self.small.take(class)
        })
    }

    fn allocate_large(&mut self, memory: &mut Guest, size: u64, align: u64) -> Option<u64> {
        let size = size.max(1).next_multiple_of(ALIGN);
        let address = self.take_range(memory, size, align, RECORD_COST)?;
        self.large.insert(address, size);
        Some(address)
    }

    /// Prefers free ranges, then empty pages of small blocks, then a larger heap. It pays `cost`
    /// for the records of the range.
    fn take_range(&mut self, memory: &mut Guest, size: u64, align: u64, cost: u64) -> Option<u64> {
        if self.records.grow(cost).is_err() {
            self.reclaim(memory, 1);
            self.records.grow(cost).ok()?;
        }
        // Reclaiming visits the whole heap, so it waits until a fixed share of that may come back.
        let worthwhile = LEAST_RECLAIM.max((memory.end() - memory.heap_start()) / 8);
        let address = [worthwhile, 1].into_iter().find_map(|least_gain| {
            (self.free.take(size, align))
                .or_else(|| {
                    self.reclaim(memory, least_gain).then(|| self.free.take(size, align))?
                })
                .or_else(|| self.free.take_top(memory, size, align))
        });
        if address.is_none() {
            self.records.shrink(cost);
        }
        address
    }

    /// Frees the empty pages, if the idle small blocks have grown by `least_gain` bytes.
    fn reclaim(&mut self, memory: &Guest, least_gain: u64) -> bool {
        let idle = self.small.idle_size();
        self.least_idle = self.least_idle.min(idle);
        if idle - self.least_idle < least_gain {
            return false;
        }
        memory.tab().owe(self.small.records_size());
        self.small.release_empty_pages(|page, class| {
            self.free.add(page, page + PAGE);
            self.records.shrink(page_cost(class));
        });
        self.least_idle = self.small.idle_size();
        true
    }

    #[inline]
    pub(super) fn free(&mut self, memory: &Guest, address: u64) -> Result<(), Stop> {
        memory.note(Event::Free { address });
        if !self.requested.is_empty() {
            self.requested.remove(&address);
        }
        self.small.give_back(address).map_or_else(|| self.free_large(address), Ok)
    }

    #[inline(never)]
    fn free_large(&mut self, address: u64) -> Result<(), Stop> {
        let size = self.large.remove(&address).ok_or_else(|| not_a_block(address))?;
        self.free.add(address, address + size);
        self.records.shrink(RECORD_COST);
        Ok(())
    }

    /// How many bytes of a block the program may use.
    pub(super) fn size_of(&self, address: u64) -> Result<u64, Stop> {
        let size = self.small.size_of(address).or_else(|| self.large.get(&address).copied());
        let size = size.ok_or_else(|| not_a_block(address))?;
        Ok(self.requested.get(&address).copied().unwrap_or(size))
    }

    /// Resizes a block of `old` usable bytes in place, if that is possible and wastes little.
    ///
    /// Checked memory always moves, which exposes pointers that the program kept to the old block.
    pub(super) fn resize(&mut self, memory: &mut Guest, address: u64, old: u64, new: u64) -> bool {
        if self.requested.contains_key(&address) || new > SIZE_LIMIT {
            return false;
        }
        let Some(size) = self.large.get_mut(&address) else {
            return new <= old && new + ALIGN > old / 2;
        };
        let new = new.max(1).next_multiple_of(ALIGN);
        if new < old {
            self.free.add(address + new, address + old);
        } else if new > old
            && self.free.take_exactly(memory, address + old, address + new).is_none()
        {
            return false;
        }
        *size = new;
        true
    }
}

fn page_cost(class: u8) -> u64 {
    RECORD_COST + small::list_size(class)
}

#[cold]
fn not_a_block(address: u64) -> Stop {
    let problem = "was freed already, or does not come from `malloc`";
    Stop::trap_with(TrapKind::InvalidFree, format!("invalid free: {address:#x} {problem}"))
}

#[cfg(test)]
mod tests;
