//! A set for every byte of guest memory.
//!
//! Each page keeps one set for each aligned granule, and its granules are only as small as the
//! writes to it have made necessary.

use std::ops::Range;

use smallvec::{SmallVec, smallvec};

use super::sets::Set;

const PAGE_BITS: u32 = 12;
const PAGE_SIZE: u64 = 1 << PAGE_BITS;

#[derive(Clone)]
struct Page {
    /// The logarithm of a granule's size.
    shift: u32,
    sets: SmallVec<[Set; 1]>,
}

#[derive(Default)]
pub(super) struct Shadow {
    pages: Vec<Page>,
}

impl Page {
    fn uniform(set: Set) -> Self {
        Self { shift: PAGE_BITS, sets: smallvec![set] }
    }

    #[inline]
    fn fill(&mut self, bytes: Range<usize>, set: Set) {
        let shift = (bytes.start | bytes.end).trailing_zeros();
        if shift >= PAGE_BITS {
            return *self = Self::uniform(set);
        }
        if shift < self.shift {
            let repeats = 1 << (self.shift - shift);
            let sets = self.sets.iter().flat_map(|&set| std::iter::repeat_n(set, repeats));
            *self = Self { shift, sets: sets.collect() };
        }
        self.sets[bytes.start >> self.shift..bytes.end >> self.shift].fill(set);
    }
}

/// The pages of some bytes, each with the offsets in it.
#[inline]
fn by_page(mut bytes: Range<u64>) -> impl Iterator<Item = (usize, Range<usize>)> {
    std::iter::from_fn(move || {
        let (page, offset) = (bytes.start >> PAGE_BITS, bytes.start % PAGE_SIZE);
        let size = bytes.end.saturating_sub(bytes.start).min(PAGE_SIZE - offset);
        bytes.start += size;
        (size > 0).then_some((page as usize, offset as usize..(offset + size) as usize))
    })
}

impl Shadow {
    /// The bytes must be valid memory.
    #[inline]
    pub(super) fn fill(&mut self, bytes: Range<u64>, set: Set) {
        for (page, offsets) in by_page(bytes) {
            if page >= self.pages.len() {
                self.pages.resize(page + 1, Page::uniform(Set::EMPTY));
            }
            self.pages[page].fill(offsets, set);
        }
    }

    /// Visits the sets of some bytes in order, each with the number of bytes that have it.
    #[inline]
    pub(super) fn read(&self, bytes: Range<u64>, mut visit: impl FnMut(Set, u64)) {
        for (page, mut offsets) in by_page(bytes) {
            let Some(Page { shift, sets }) = self.pages.get(page) else {
                visit(Set::EMPTY, offsets.len() as u64);
                continue;
            };
            while !offsets.is_empty() {
                let granule = offsets.start >> shift;
                let end = offsets.end.min((granule + 1) << shift);
                visit(sets[granule], (end - offsets.start) as u64);
                offsets.start = end;
            }
        }
    }

    /// Copies sets as `memmove` copies bytes, and changes each on the way.
    pub(super) fn copy(
        &mut self,
        mut to: u64,
        from: Range<u64>,
        mut change: impl FnMut(Set) -> Set,
    ) {
        let mut runs: SmallVec<[(Set, u64); 8]> = SmallVec::new();
        self.read(from, |set, size| match runs.last_mut() {
            Some(last) if last.0 == set => last.1 += size,
            _ => runs.push((set, size)),
        });
        for (set, size) in runs {
            self.fill(to..to + size, change(set));
            to += size;
        }
    }

    pub(super) fn sets(&self) -> impl Iterator<Item = Set> {
        self.pages.iter().flat_map(|page| &page.sets).copied()
    }
}

#[cfg(test)]
mod tests {
    use cranelift_entity::EntityRef;

    use super::*;

    #[test]
    fn behaves_like_one_set_for_each_byte() {
        let (mut shadow, mut model) = (Shadow::default(), vec![Set::EMPTY; 5 << PAGE_BITS]);
        let mut seed = 1u64;
        let mut random = |bound: u64| {
            seed = seed.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
            (seed >> 33) % bound
        };
        for round in 1..150 {
            let unit = 1 << random(13);
            let [start, to, size] = [3, 3, 2].map(|pages| random(pages * PAGE_SIZE / unit) * unit);
            let bytes = start as usize..(start + size) as usize;
            if round % 3 == 0 {
                shadow.copy(to, start..start + size, |set| set);
                model.copy_within(bytes, to as usize);
            } else {
                shadow.fill(start..start + size, Set::new(round));
                model[bytes].fill(Set::new(round));
            }
            let mut seen = Vec::new();
            shadow.read(0..model.len() as u64, |set, size| {
                seen.resize(seen.len() + size as usize, set)
            });
            assert!(seen == model, "round {round}");
        }
    }
}
