//! Checking what a host function or an intrinsic did, by replaying its log.

use std::collections::BTreeMap;
use std::ops::Range;

use super::model::{Finding, Model};
use super::objects::{Kind, Site, Tag};
use super::shadow::Shadow;
use crate::memory::{Event, Memory};
use crate::scalar::Access;

/// One call of the host.
pub(super) struct Replay<'a> {
    model: &'a mut Model,
    memory: &'a Memory,
    site: Option<Site>,
    /// The tagged pointers that the host has come by: as arguments, from memory, or by allocating.
    pointers: BTreeMap<u64, Tag>,
}

impl<'a> Replay<'a> {
    pub(super) fn new(model: &'a mut Model, memory: &'a Memory, site: Option<Site>) -> Self {
        Self { model, memory, site, pointers: BTreeMap::new() }
    }

    /// Notes that the host has seen a value.
    pub(super) fn learn(&mut self, bits: u64, shadow: Shadow) {
        if let tag @ Tag::Object { .. } = shadow.pointee() {
            // An address that was seen with two tags gets none, so whatever lies there decides.
            self.pointers
                .entry(bits)
                .and_modify(|seen| *seen = if *seen == tag { tag } else { Tag::None })
                .or_insert(tag);
        }
    }

    pub(super) fn apply(&mut self, event: Event) -> Result<(), Finding> {
        match event {
            Event::Read { address, size } => {
                let Some((bytes, source)) = self.access("read", address, size)? else {
                    return Ok(());
                };
                if let Some(undefined) = self.model.shadows.first_undefined(bytes.clone()) {
                    let value = undefined.loaded_from(source);
                    return self.model.require_defined(value, "a result or an output");
                }
                if let (8, Ok(bits)) = (size, self.memory.load_unlogged(Access::I64, address)) {
                    self.learn(bits, self.model.shadows.load(bytes));
                }
            }
            Event::Write { address, size } => {
                if let Some((bytes, _)) = self.access("write", address, size)? {
                    self.model.shadows.fill(bytes, Shadow::DEFINED);
                }
            }
            Event::Copy { to, from, size } => {
                let (source, target) =
                    (self.access("read", from, size)?, self.access("write", to, size)?);
                if let Some(((_, source), _)) = source.zip(target) {
                    self.model.shadows.copy(to, from, size, source);
                }
            }
            Event::Allocate { address, size } => {
                let tag = self.model.allocate(address..address + size, Kind::Heap(self.site));
                self.pointers.insert(address, tag);
            }
            Event::Free { address } => self.model.free(address, self.tag_of(address), self.site)?,
        }
        Ok(())
    }

    /// The object that a result points into, if the host came by a pointer into it.
    pub(super) fn pointee(&self, result: u64) -> Tag {
        let nearest = self.pointers.range(..=result).next_back().map(|(_, &tag)| tag);
        nearest.filter(|&tag| self.model.objects.reaches(tag, result)).unwrap_or(Tag::None)
    }

    fn tag_of(&self, address: u64) -> Tag {
        self.pointers.get(&address).copied().unwrap_or(Tag::None)
    }

    /// Checks an access. Unless it is empty or has trapped, gives its bytes and their object.
    fn access(
        &self,
        action: &str,
        address: u64,
        size: u64,
    ) -> Result<Option<(Range<u64>, Tag)>, Finding> {
        if size == 0 {
            return Ok(None);
        }
        let bytes = address..address.saturating_add(size);
        let object = self.model.access(action, &bytes, self.tag_of(address), self.memory)?;
        Ok(object.map(|tag| (bytes, tag)))
    }
}
