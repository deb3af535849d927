//! Bytes that a library function gathers on the host's side.

use std::ops::{Deref, DerefMut};

use super::host::Trapping;
use super::tab::Tab;
use crate::ledger::{Charged, Ledger};

/// Before it grows, it pays fuel for the bytes and memory for their room.
pub(super) struct Buffer<'a, 'm> {
    bytes: Charged<u8>,
    tab: &'a Tab<'m>,
}

impl<'a, 'm> Buffer<'a, 'm> {
    pub(super) fn new(ledger: &Ledger, tab: &'a Tab<'m>) -> Self {
        Self { bytes: Charged::new(ledger), tab }
    }

    pub(super) fn add(&mut self, bytes: &[u8]) -> Trapping<()> {
        self.tab.charge_bytes(bytes.len() as u64)?;
        Ok(self.bytes.extend_from_slice(bytes)?)
    }

    pub(super) fn repeat(&mut self, byte: u8, count: usize) -> Trapping<()> {
        self.tab.charge_bytes(count as u64)?;
        Ok(self.bytes.resize(self.bytes.len().saturating_add(count), byte)?)
    }
}

impl Deref for Buffer<'_, '_> {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        &self.bytes
    }
}

impl DerefMut for Buffer<'_, '_> {
    fn deref_mut(&mut self) -> &mut [u8] {
        &mut self.bytes
    }
}
