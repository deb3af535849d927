//! Small blocks: pages cut into blocks of one size, and a stack of the free blocks of each size.

use super::ALIGN;
use crate::ledger::Share;

/// The size and alignment of a page.
pub(super) const PAGE: u64 = 16 << 10;
pub(super) const LARGEST: u64 = SIZES[SIZES.len() - 1] as u64;

/// The size of each class. Past 256 bytes, rounding up wastes at most a fifth.
#[rustfmt::skip]
const SIZES: [u16; 32] = [
    16, 32, 48, 64, 80, 96, 112, 128, 144, 160, 176, 192, 208, 224, 240, 256,
    320, 384, 448, 512, 640, 768, 896, 1024, 1280, 1536, 1792, 2048, 2560, 3072, 3584, 4096,
];

/// The class for each size, in units of [`ALIGN`].
const CLASSES: [u8; (LARGEST / ALIGN) as usize + 1] = {
    let (mut classes, mut units) = ([0; _], 1);
    while units < classes.len() {
        let class = classes[units - 1];
        classes[units] = class + (units as u64 * ALIGN > SIZES[class as usize] as u64) as u8;
        units += 1;
    }
    classes
};

const UNITS_PER_PAGE: usize = (PAGE / ALIGN) as usize;

#[derive(Clone, Default)]
struct Page {
    /// One bit for each unit, set where an allocated block starts.
    live: [u64; UNITS_PER_PAGE / 64],
    /// The class of its blocks, if it is in use for small blocks.
    class: Option<u8>,
}

/// Blocks are numbered by their distance from `base`, in units of [`ALIGN`].
pub(super) struct SmallBlocks {
    base: u64,
    pages: Vec<Page>,
    free: [Vec<u32>; SIZES.len()],
}

/// The class for a size of at most [`LARGEST`].
#[inline]
pub(super) fn class_of(size: u64) -> u8 {
    CLASSES[size.div_ceil(ALIGN) as usize]
}

/// What the blocks of one page take in the stack of their class, when all are free.
pub(super) fn list_size(class: u8) -> u64 {
    PAGE / u64::from(SIZES[usize::from(class)]) * size_of::<u32>() as u64
}

impl SmallBlocks {
    pub(super) fn new(heap_start: u64) -> Self {
        Self { base: heap_start - heap_start % PAGE, pages: Vec::new(), free: Default::default() }
    }

    #[inline]
    pub(super) fn take(&mut self, class: u8) -> Option<u64> {
        let unit = self.free[usize::from(class)].pop()? as usize;
        let (page, word, bit) = place_of(unit);
        self.pages[page].live[word] |= bit;
        Some(self.base + unit as u64 * ALIGN)
    }

    /// Frees the block at `address`, if there is one.
    #[inline]
    pub(super) fn give_back(&mut self, address: u64) -> Option<()> {
        let (unit, class) = self.find(address)?;
        let (page, word, bit) = place_of(unit);
        self.pages[page].live[word] &= !bit;
        self.free[usize::from(class)].push(unit as u32);
        Some(())
    }

    /// The size of the block at `address`, if there is one.
    #[inline]
    pub(super) fn size_of(&self, address: u64) -> Option<u64> {
        self.find(address).map(|(_, class)| SIZES[usize::from(class)].into())
    }

    #[inline(always)]
    fn find(&self, address: u64) -> Option<(usize, u8)> {
        let unit = usize::try_from(address.wrapping_sub(self.base) / ALIGN).ok()?;
        let (page, word, bit) = place_of(unit);
        let page = self.pages.get(page)?;
        (address.is_multiple_of(ALIGN) && page.live[word] & bit != 0).then_some((unit, page.class?))
    }

    /// Cuts the page at `address` into free blocks, unless their numbers would be too large or
    /// `records` cannot pay for a longer table of pages.
    pub(super) fn add_page(&mut self, address: u64, class: u8, records: &mut Share) -> Option<()> {
        let first = u32::try_from((address - self.base) / ALIGN).ok()?;
        let page = first as usize / UNITS_PER_PAGE;
        if self.pages.len() <= page {
            records.grow(((page + 1 - self.pages.len()) * size_of::<Page>()) as u64).ok()?;
            self.pages.resize(page + 1, Page::default());
        }
        self.pages[page].class = Some(class);
        let stride = u32::from(SIZES[usize::from(class)]) / ALIGN as u32;
        let blocks = (0..UNITS_PER_PAGE as u32 / stride).map(|index| first + index * stride);
        self.free[usize::from(class)].extend(blocks.rev());
        Some(())
    }

    /// The bytes in free blocks.
    pub(super) fn idle_size(&self) -> u64 {
        self.free.iter().zip(SIZES).map(|(free, size)| free.len() as u64 * u64::from(size)).sum()
    }

    /// The bytes that a search for empty pages goes through.
    pub(super) fn records_size(&self) -> u64 {
        let lists = self.free.iter().map(|free| size_of_val(&free[..]));
        (size_of_val(&self.pages[..]) + lists.sum::<usize>()) as u64
    }

    /// Gives up the pages that hold no allocated block, passing the address and class of each.
    pub(super) fn release_empty_pages(&mut self, mut release: impl FnMut(u64, u8)) {
        for (index, page) in self.pages.iter_mut().enumerate() {
            if let Some(class) = page.class.take_if(|_| page.live.iter().all(|&word| word == 0)) {
                release(self.base + index as u64 * PAGE, class);
            }
        }
        for free in &mut self.free {
            free.retain(|&unit| self.pages[place_of(unit as usize).0].class.is_some());
            free.shrink_to_fit();
        }
    }
}

/// The page of a unit, and the word and bit for it there.
#[inline(always)]
fn place_of(unit: usize) -> (usize, usize, u64) {
    (unit / UNITS_PER_PAGE, unit % UNITS_PER_PAGE / 64, 1 << (unit % 64))
}
