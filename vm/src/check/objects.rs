//! The objects of a running program, their lifetimes, and how to name them to the user.

use std::collections::{BTreeMap, VecDeque};
use std::ops::Range;

use crate::backtrace::Place;
use crate::bytecode::Module;

/// How many dead objects stay described. Pointers to older ones are still known to dangle.
const REMEMBERED: usize = 1 << 14;

/// A function, and an instruction in it.
pub(super) type Site = (u32, u32);

/// The object that a value has to do with.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Tag {
    /// None that is known.
    None,
    /// The value derives from a distance between objects, so adding it to a pointer may lead
    /// anywhere.
    Distance,
    /// An entry of the table, for as long as that has this generation.
    Object { index: u32, generation: u16 },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    Global(u32),
    Slot {
        function: u32,
        slot: u32,
    },
    /// Made by `alloca`, or a variable-length array.
    Dynamic(Option<Site>),
    Heap(Option<Site>),
    Argument(&'static str),
}

pub(super) struct Object {
    pub bytes: Range<u64>,
    pub kind: Kind,
    pub is_live: bool,
    /// Where a heap block was freed.
    pub freed_at: Option<Site>,
    generation: u16,
}

#[derive(Default)]
pub(super) struct Objects {
    table: Vec<Object>,
    /// The entries of dead objects, oldest first.
    dead: VecDeque<u32>,
    /// The live globals and heap blocks, by address.
    lasting: BTreeMap<u64, Tag>,
    /// The live objects of the stack, by falling address.
    stacked: Vec<(u64, Tag)>,
}

impl Objects {
    /// Adds an object. One on the stack must lie below all others there.
    pub(super) fn add(&mut self, bytes: Range<u64>, kind: Kind) -> Tag {
        let start = bytes.start;
        let mut object = Object { bytes, kind, is_live: true, freed_at: None, generation: 0 };
        let reused = if self.dead.len() > REMEMBERED { self.dead.pop_front() } else { None };
        let index = reused.unwrap_or(self.table.len() as u32);
        object.generation = reused.map_or(0, |index| self.table[index as usize].generation + 1);
        let tag = Tag::Object { index, generation: object.generation };
        match self.table.get_mut(index as usize) {
            Some(entry) => *entry = object,
            None => self.table.push(object),
        }
        match kind {
            Kind::Global(_) | Kind::Heap(_) => _ = self.lasting.insert(start, tag),
            Kind::Slot { .. } | Kind::Dynamic(_) | Kind::Argument(_) => {
                self.stacked.push((start, tag))
            }
        }
        tag
    }

    /// The object, unless it died so long ago that it is forgotten.
    pub(super) fn get(&self, tag: Tag) -> Option<&Object> {
        let Tag::Object { index, generation } = tag else { return None };
        Some(&self.table[index as usize]).filter(|object| object.generation == generation)
    }

    /// The live object that holds `address`, or starts there.
    pub(super) fn at(&self, address: u64) -> Tag {
        let stacked = self.stacked.get(self.stacked.partition_point(|&(start, _)| start > address));
        let lasting = self.lasting.range(..=address).next_back();
        let mut nearest =
            stacked.map(|&(_, tag)| tag).into_iter().chain(lasting.map(|(_, &tag)| tag));
        let holds =
            |object: &Object| object.bytes.start == address || object.bytes.contains(&address);
        nearest.find(|&tag| self.get(tag).is_some_and(holds)).unwrap_or(Tag::None)
    }

    /// Whether `address` lies in the object or just past it.
    pub(super) fn reaches(&self, tag: Tag, address: u64) -> bool {
        self.get(tag)
            .is_some_and(|object| (object.bytes.start..=object.bytes.end).contains(&address))
    }

    /// Ends the heap block that starts at `address`.
    pub(super) fn free(&mut self, address: u64, site: Option<Site>) {
        if let Some(tag) = self.lasting.remove(&address) {
            self.end(tag, site);
        }
    }

    /// Ends the objects of the stack that start below `pointer`.
    pub(super) fn pop_stack(&mut self, pointer: u64) {
        while let Some((_, tag)) = self.stacked.pop_if(|(start, _)| *start < pointer) {
            self.end(tag, None);
        }
    }

    fn end(&mut self, tag: Tag, site: Option<Site>) {
        let Tag::Object { index, generation } = tag else { return };
        let object = &mut self.table[index as usize];
        (object.is_live, object.freed_at) = (false, site);
        // An entry whose generations have run out is not used again.
        self.dead.extend((generation < u16::MAX).then_some(index));
    }
}

impl Object {
    pub(super) fn describe(&self, module: &Module) -> String {
        let size = byte_count(self.bytes.end - self.bytes.start);
        match self.kind {
            Kind::Global(global) => match module.globals[global as usize].name.as_str() {
                "" => format!("an unnamed static object ({size})"),
                name => format!("the global `{name}` ({size})"),
            },
            Kind::Slot { function, slot } => {
                let function = &module.functions[function as usize];
                match function.code.as_ref().map_or("", |code| &code.slots[slot as usize].name) {
                    "" => format!("a temporary of `{}` ({size})", function.name),
                    name => format!("the local `{name}` of `{}` ({size})", function.name),
                }
            }
            Kind::Dynamic(site) => {
                format!("a stack block of {size}{}", mention(module, " allocated", site))
            }
            Kind::Heap(site) => {
                let freed = mention(module, " and freed", self.freed_at);
                format!("a heap block of {size}{}{freed}", mention(module, " allocated", site))
            }
            Kind::Argument(name) => format!("`{name}` ({size})"),
        }
    }
}

pub(super) fn byte_count(size: u64) -> String {
    if size == 1 { "1 byte".into() } else { format!("{size} bytes") }
}

/// Says where something happened, if that is known.
fn mention(module: &Module, event: &str, site: Option<Site>) -> String {
    let place = site.and_then(|(function, pc)| Place::of_instruction(module, function, pc));
    place.map_or_else(String::new, |place| format!("{event} at {place}"))
}
