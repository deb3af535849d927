//! What the checker knows of each value, and of each word of guest memory.

use std::ops::Range;

use super::objects::Tag;

const WORD: u64 = 8;
const PAGE: u64 = 4096;

/// What is known of a value beyond its bits.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Shadow {
    /// The bits that derive from uninitialized memory.
    pub undefined: u64,
    /// If any do, the object that they came from. If none do, the object that the value points
    /// into.
    pub tag: Tag,
}

impl Shadow {
    pub(super) const DEFINED: Self = Self::pointer(Tag::None);
    pub(super) const UNDEFINED: Self = Self { undefined: u64::MAX, tag: Tag::None };

    pub(super) const fn pointer(tag: Tag) -> Self {
        Self { undefined: 0, tag }
    }

    pub(super) fn is_defined(self) -> bool {
        self.undefined == 0
    }

    /// The object that the value points into.
    pub(super) fn pointee(self) -> Tag {
        if self.is_defined() { self.tag } else { Tag::None }
    }

    /// Blames `source` for undefined bits that have no origin yet.
    pub(super) fn loaded_from(self, source: Tag) -> Self {
        if !self.is_defined() && self.tag == Tag::None {
            Self { tag: source, ..self }
        } else {
            self
        }
    }
}

/// Large objects cost little until the program uses them.
#[derive(Clone)]
enum Page {
    Uniform(Shadow),
    Mixed(Box<[Shadow]>),
}

/// A shadow for each aligned word. Only a pointer that fills such a word keeps its tag.
#[derive(Default)]
pub(super) struct ShadowMemory {
    /// Memory past these is defined.
    pages: Vec<Page>,
}

impl ShadowMemory {
    /// The shadow of one to eight bytes.
    pub(super) fn load(&self, bytes: Range<u64>) -> Shadow {
        let mut loaded = Shadow::DEFINED;
        for piece in pieces(bytes.clone()) {
            let word = self.word(piece.start);
            let undefined = (word.undefined & mask(&piece)) >> shift(piece.start);
            if undefined != 0 || mask(&piece) == u64::MAX {
                loaded.tag = word.tag;
            }
            loaded.undefined |= undefined << shift(piece.start - bytes.start);
        }
        loaded
    }

    /// Sets the shadow of one to eight bytes.
    pub(super) fn store(&mut self, bytes: Range<u64>, value: Shadow) {
        for piece in pieces(bytes.clone()) {
            let mask = mask(&piece);
            let undefined =
                (value.undefined >> shift(piece.start - bytes.start) << shift(piece.start)) & mask;
            let tag = if undefined != 0 || mask == u64::MAX { value.tag } else { Tag::None };
            let old = self.word(piece.start);
            let new = Shadow { undefined: (old.undefined & !mask) | undefined, tag };
            if new != old {
                *self.word_mut(piece.start) = new;
            }
        }
    }

    /// Makes bytes wholly defined or wholly undefined.
    pub(super) fn fill(&mut self, bytes: Range<u64>, value: Shadow) {
        let mut start = bytes.start;
        while start < bytes.end {
            let end = bytes.end.min((start + 1).next_multiple_of(PAGE));
            if end - start == PAGE {
                *self.page_mut(start) = Page::Uniform(value);
            } else {
                pieces(start..end).for_each(|piece| self.store(piece, value));
            }
            start = end;
        }
    }

    /// Copies the shadows of bytes of the object `source`. The ranges may overlap.
    pub(super) fn copy(&mut self, to: u64, from: u64, size: u64, source: Tag) {
        let copy_piece = |piece: Range<u64>| {
            let value = self.load(piece.start - to + from..piece.end - to + from);
            self.store(piece, value.loaded_from(source));
        };
        let pieces = pieces(to..to + size);
        if to <= from { pieces.for_each(copy_piece) } else { pieces.rev().for_each(copy_piece) }
    }

    /// The shadow of the first undefined part of a range.
    pub(super) fn first_undefined(&self, bytes: Range<u64>) -> Option<Shadow> {
        pieces(bytes).map(|piece| self.load(piece)).find(|shadow| !shadow.is_defined())
    }

    fn word(&self, address: u64) -> Shadow {
        match self.pages.get((address / PAGE) as usize) {
            Some(Page::Mixed(words)) => words[(address % PAGE / WORD) as usize],
            Some(&Page::Uniform(shadow)) => shadow,
            None => Shadow::DEFINED,
        }
    }

    fn word_mut(&mut self, address: u64) -> &mut Shadow {
        let page = self.page_mut(address);
        if let Page::Uniform(shadow) = *page {
            *page = Page::Mixed(vec![shadow; (PAGE / WORD) as usize].into());
        }
        let Page::Mixed(words) = page else { unreachable!("the page was just made mixed") };
        &mut words[(address % PAGE / WORD) as usize]
    }

    fn page_mut(&mut self, address: u64) -> &mut Page {
        let index = (address / PAGE) as usize;
        if index >= self.pages.len() {
            self.pages.resize(index + 1, Page::Uniform(Shadow::DEFINED));
        }
        &mut self.pages[index]
    }
}

/// A range that is not empty, cut at the boundaries of words.
fn pieces(bytes: Range<u64>) -> impl DoubleEndedIterator<Item = Range<u64>> {
    let words = bytes.start / WORD..bytes.end.div_ceil(WORD);
    words.map(move |word| bytes.start.max(word * WORD)..bytes.end.min((word + 1) * WORD))
}

/// The position of a byte within its word, in bits.
fn shift(address: u64) -> u64 {
    address % WORD * 8
}

/// The bits of its word that a piece covers.
fn mask(piece: &Range<u64>) -> u64 {
    u64::MAX >> (64 - 8 * (piece.end - piece.start)) << shift(piece.start)
}
