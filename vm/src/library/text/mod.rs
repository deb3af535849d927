//! Numbers and formats as text, apart from where the text comes from or goes.

pub(super) mod directive;
pub(super) mod float;
pub(super) mod number;

use std::ops::Range;

/// C's `isspace`, which unlike Rust's takes the vertical tab.
#[inline]
pub(super) fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t'..=b'\r')
}

/// The length of the prefix of `text` whose bytes all pass `test`.
#[inline]
pub(super) fn span(text: &[u8], test: impl Fn(u8) -> bool) -> usize {
    text.iter().position(|&byte| !test(byte)).unwrap_or(text.len())
}

/// A set of bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct ByteSet([u64; 4]);

impl ByteSet {
    #[inline]
    pub(super) fn contains(&self, byte: u8) -> bool {
        self.0[usize::from(byte / 64)] >> (byte % 64) & 1 != 0
    }

    pub(super) fn with(mut self, bytes: impl IntoIterator<Item = u8>) -> Self {
        bytes.into_iter().for_each(|byte| self.0[usize::from(byte / 64)] |= 1 << (byte % 64));
        self
    }

    /// Takes the same short time for any range, since a format can hold millions of them.
    pub(super) fn with_range(self, range: Range<u8>) -> Self {
        let below = |end: u8, word: usize| {
            ((1u128 << usize::from(end).saturating_sub(64 * word).min(64)) - 1) as u64
        };
        Self(std::array::from_fn(|it| self.0[it] | below(range.end, it) & !below(range.start, it)))
    }

    pub(super) fn complement(self) -> Self {
        Self(self.0.map(|word| !word))
    }
}
