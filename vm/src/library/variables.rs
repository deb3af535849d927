//! The environment variables. The host holds their names, and the guest's memory their values.

use std::collections::BTreeMap;

use super::errno::Errno;
use crate::ledger::{Ledger, Share};

/// What a variable takes in the map, apart from its name.
const ENTRY_COST: u64 = 128;

pub(super) struct Variables {
    /// The address of each value.
    values: BTreeMap<Box<[u8]>, u64>,
    share: Share,
}

impl Variables {
    pub(super) fn new(ledger: &Ledger) -> Self {
        Self { values: BTreeMap::new(), share: ledger.lasting_share() }
    }

    pub(super) fn get(&self, name: &[u8]) -> Option<u64> {
        self.values.get(name).copied()
    }

    pub(super) fn set(&mut self, name: &[u8], value: u64) -> Result<(), Errno> {
        if self.get(name).is_none() {
            self.share.grow(ENTRY_COST + name.len() as u64).map_err(|_| Errno::ENOMEM)?;
        }
        self.values.insert(name.into(), value);
        Ok(())
    }

    pub(super) fn remove(&mut self, name: &[u8]) {
        if self.values.remove(name).is_some() {
            self.share.shrink(ENTRY_COST + name.len() as u64);
        }
    }

    /// Each name and the address of its value, in order of name.
    pub(super) fn iter(&self) -> impl ExactSizeIterator<Item = (&[u8], u64)> {
        self.values.iter().map(|(name, &value)| (&**name, value))
    }
}
