//! The initial contents of an object with static storage.

use std::collections::BTreeMap;
use std::ops::Range;

use super::SymbolId;
use super::types::Bits;

const POINTER_SIZE: u32 = 8;

/// An address that the loader works out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Pointer {
    pub symbol: SymbolId,
    pub offset: i64,
}

/// Bytes and addresses. Trailing zeros are not stored, so a huge array costs what is written to it.
#[derive(Default)]
pub(crate) struct Image {
    pub bytes: Vec<u8>,
    pub pointers: BTreeMap<u32, Pointer>,
    /// The end of the furthest write, which a flexible array member puts past the type's size.
    pub extent: u32,
}

impl Image {
    pub(crate) fn write(&mut self, offset: u32, bytes: &[u8]) {
        self.clear(offset..offset + bytes.len() as u32);
        let Some(last) = bytes.iter().rposition(|&byte| byte != 0) else { return };
        let (start, end) = (offset as usize, offset as usize + last + 1);
        if self.bytes.len() < end {
            self.bytes.resize(end, 0);
        }
        self.bytes[start..end].copy_from_slice(&bytes[..=last]);
    }

    pub(crate) fn write_pointer(&mut self, offset: u32, pointer: Pointer) {
        self.clear(offset..offset + POINTER_SIZE);
        self.pointers.insert(offset, pointer);
    }

    pub(crate) fn write_bits(&mut self, offset: u32, bits: Bits, value: u64) {
        let size = (bits.shift + bits.width).div_ceil(8);
        let mask = ((1u128 << bits.width) - 1) << bits.shift;
        let merged =
            self.read(offset, size.into()) & !mask | u128::from(value) << bits.shift & mask;
        self.write(offset, &merged.to_le_bytes()[..size.into()]);
    }

    /// Writes the part `range` of another image at `offset`.
    pub(crate) fn copy(&mut self, offset: u32, from: &Image, range: Range<u32>) {
        self.clear(offset..offset + range.len() as u32);
        self.write(offset, &from.bytes[from.stored(range.clone())]);
        for (at, pointer) in from.pointers.range(range.clone()) {
            self.pointers.insert(offset + at - range.start, *pointer);
        }
    }

    pub(crate) fn clear(&mut self, range: Range<u32>) {
        if range.start < self.extent {
            let stored = self.stored(range.clone());
            self.bytes[stored].fill(0);
            let overlapping = range.start.saturating_sub(POINTER_SIZE - 1)..range.end;
            while let Some((&at, _)) = self.pointers.range(overlapping.clone()).next() {
                self.pointers.remove(&at);
            }
        }
        self.extent = self.extent.max(range.end);
    }

    /// Up to 16 bytes as a little-endian number.
    pub(crate) fn read(&self, offset: u32, size: u32) -> u128 {
        let bytes = &self.bytes[self.stored(offset..offset + size)];
        bytes.iter().rev().fold(0, |number, &byte| number << 8 | u128::from(byte))
    }

    /// Whether any of these bytes belongs to an address.
    pub(crate) fn has_pointer_in(&self, range: Range<u32>) -> bool {
        let overlapping = range.start.saturating_sub(POINTER_SIZE - 1)..range.end;
        self.pointers.range(overlapping).next().is_some()
    }

    fn stored(&self, range: Range<u32>) -> Range<usize> {
        let clip = |offset: u32| (offset as usize).min(self.bytes.len());
        clip(range.start)..clip(range.end)
    }
}
