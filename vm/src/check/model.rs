//! The checker's model of guest memory, and its verdicts on what a program does there.

use std::ops::Range;
use std::sync::Arc;

use super::objects::{Kind, Objects, Site, Tag, byte_count};
use super::shadow::{Shadow, ShadowMemory};
use crate::bytecode::{Module, Slot};
use crate::memory::{Memory, NULL_GUARD};

/// A fault of the program, in words.
pub(super) type Finding = String;

pub(super) struct Model {
    pub module: Arc<Module>,
    pub objects: Objects,
    pub shadows: ShadowMemory,
}

impl Model {
    /// Adds an object that holds nothing yet.
    pub(super) fn allocate(&mut self, bytes: Range<u64>, kind: Kind) -> Tag {
        self.shadows.fill(bytes.clone(), Shadow::UNDEFINED);
        self.objects.add(bytes, kind)
    }

    /// Checks an access through a pointer into `pointee`, and gives the object that it reaches.
    ///
    /// An untagged pointer outside guest memory reaches none, and the engine traps on it by itself.
    pub(super) fn access(
        &self,
        action: &str,
        bytes: &Range<u64>,
        pointee: Tag,
        memory: &Memory,
    ) -> Result<Option<Tag>, Finding> {
        let tag = self.resolve(pointee, bytes.start);
        let size = || byte_count(bytes.end - bytes.start);
        let Some(object) = self.objects.get(tag) else {
            return match tag {
                Tag::Object { .. } => {
                    Err(format!("use after free or return: {action} of {}", size()))
                }
                _ if !(NULL_GUARD..memory.end()).contains(&bytes.start) => Ok(None),
                _ => Err(format!(
                    "out-of-bounds {action} of {} at {:#x}, in no live object",
                    size(),
                    bytes.start
                )),
            };
        };
        let is_inside = object.bytes.start <= bytes.start && bytes.end <= object.bytes.end;
        let fault = match object.kind {
            _ if object.is_live && is_inside => return Ok(Some(tag)),
            _ if object.is_live => "out-of-bounds",
            Kind::Heap(_) => "use after free:",
            Kind::Dynamic(_) => "use after scope:",
            _ => "use after return:",
        };
        let offset = bytes.start.wrapping_sub(object.bytes.start) as i64;
        Err(format!(
            "{fault} {action} of {} at offset {offset} of {}",
            size(),
            object.describe(&self.module)
        ))
    }

    /// Checks and carries out the freeing of a pointer into `pointee`.
    pub(super) fn free(
        &mut self,
        address: u64,
        pointee: Tag,
        site: Option<Site>,
    ) -> Result<(), Finding> {
        let tag = self.resolve(pointee, address);
        let Some(object) = self.objects.get(tag) else {
            return Err(format!(
                "invalid or double free of {address:#x}, which is in no live object"
            ));
        };
        let offset = address.wrapping_sub(object.bytes.start) as i64;
        let name = || object.describe(&self.module);
        match object.kind {
            Kind::Heap(_) if !object.is_live => Err(format!("double free of {}", name())),
            Kind::Heap(_) if offset != 0 => {
                Err(format!("invalid free at offset {offset} of {}", name()))
            }
            Kind::Heap(_) => {
                self.objects.free(address, site);
                Ok(())
            }
            _ => Err(format!("invalid free of {}", name())),
        }
    }

    /// Checks that a value that decides something is wholly defined.
    pub(super) fn require_defined(&self, value: Shadow, role: &str) -> Result<(), Finding> {
        if value.is_defined() {
            return Ok(());
        }
        let object = self.objects.get(value.tag);
        if let Some(Kind::Slot { function, slot }) = object.map(|object| object.kind)
            && self.module.code(function).slots[slot as usize].name == Slot::MISSING_RESULT
        {
            let name = &self.module.functions[function as usize].name;
            return Err(format!(
                "{role} depends on the result of `{name}`, which did not `return` a value"
            ));
        }
        let origin = object.map(|object| format!(" of {}", object.describe(&self.module)));
        Err(format!("{role} depends on uninitialized memory{}", origin.unwrap_or_default()))
    }

    /// The object that a pointer came from if that is known, or else the one at its address.
    fn resolve(&self, pointee: Tag, address: u64) -> Tag {
        match pointee {
            Tag::Object { .. } => pointee,
            Tag::None | Tag::Distance => self.objects.at(address),
        }
    }
}
