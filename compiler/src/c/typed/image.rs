//! The initial contents of an object with static storage.

use std::collections::BTreeMap;
use std::ops::Range;

use weir_passes::ir::Value;

use super::SymbolId;
use super::types::Bits;
use crate::c::budget::Budget;

const POINTER_SIZE: u32 = 8;
/// What a byte and an address take here, in the IR and in the bytecode together.
const BYTE_COST: usize = 2;
const POINTER_COST: usize = 128;

/// An address that the loader works out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Pointer {
    pub symbol: SymbolId,
    pub offset: i64,
}

/// Bytes and addresses. Trailing zeros are not stored, so a huge array costs what is written to it.
pub(crate) struct Image {
    pub bytes: Vec<u8>,
    pub pointers: BTreeMap<u32, Pointer>,
    /// The end of the furthest write, which a flexible array member puts past the type's size.
    pub extent: u32,
    budget: Budget,
}

impl Image {
    pub(crate) fn new(budget: &Budget) -> Self {
        Self { bytes: Vec::new(), pointers: BTreeMap::new(), extent: 0, budget: budget.clone() }
    }

    pub(crate) fn write(&mut self, offset: u32, bytes: &[u8]) {
        self.clear(offset..offset + bytes.len() as u32);
        let Some(last) = bytes.iter().rposition(|&byte| byte != 0) else { return };
        let start = offset as usize;
        self.stored_mut(start..start + last + 1).copy_from_slice(&bytes[..=last]);
    }

    /// Writes `count` copies of a scalar, at least one.
    pub(crate) fn write_repeated(&mut self, offset: u32, scalar: &[u8], count: u32) {
        let last = offset + scalar.len() as u32 * (count - 1);
        self.clear(offset..last);
        if scalar.iter().any(|&byte| byte != 0) {
            let places = self.stored_mut(offset as usize..last as usize).iter_mut();
            places.zip(scalar.iter().cycle()).for_each(|(place, &byte)| *place = byte);
        }
        self.write(last, scalar);
    }

    pub(crate) fn write_pointer(&mut self, offset: u32, pointer: Pointer) {
        self.clear(offset..offset + POINTER_SIZE);
        self.add_pointer(offset, pointer);
    }

    /// Writes a number to `size` bytes, or to a bit-field.
    pub(crate) fn write_word(&mut self, offset: u32, size: u32, bits: Option<Bits>, value: Value) {
        match bits {
            Some(bits) => self.write_bits(offset, bits, value.bits()),
            None => self.write(offset, &value.bits().to_le_bytes()[..size as usize]),
        }
    }

    fn write_bits(&mut self, offset: u32, bits: Bits, value: u64) {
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
            self.add_pointer(offset + at - range.start, *pointer);
        }
    }

    pub(crate) fn clear(&mut self, range: Range<u32>) {
        if range.start < self.extent {
            let stored = self.stored(range.clone());
            self.budget.spend(stored.len());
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

    fn add_pointer(&mut self, offset: u32, pointer: Pointer) {
        self.budget.spend(POINTER_COST);
        self.pointers.insert(offset, pointer);
    }

    /// The bytes of a range, which are stored from now on.
    fn stored_mut(&mut self, range: Range<usize>) -> &mut [u8] {
        if self.bytes.len() < range.end {
            self.budget.spend((range.end - self.bytes.len()) * BYTE_COST);
            self.bytes.resize(range.end, 0);
        }
        &mut self.bytes[range]
    }

    fn stored(&self, range: Range<u32>) -> Range<usize> {
        let clip = |offset: u32| (offset as usize).min(self.bytes.len());
        clip(range.start)..clip(range.end)
    }
}
