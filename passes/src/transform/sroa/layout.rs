//! Cuts slots into fields, by the way that they are read and written.
//!
//! A slot that is copied to or from another takes over that one's fields. Bytes that are only ever
//! copied, such as padding, become integer fields.

use cranelift_entity::SecondaryMap;

use crate::ir::{
    Access, Address, Body, Callee, Inst, InstKind, Intrinsic, Location, Operand, Rvalue, Slot, Var,
};

const MAX_FIELDS: usize = 16;
/// The most fields that one copy to or from real memory turns into.
const MAX_COPIED_FIELDS: usize = 6;
pub(in crate::transform) const MAX_SLOT_SIZE: u32 = 8 * MAX_FIELDS as u32;

/// A scalar at a fixed offset.
#[derive(Clone, Copy)]
pub(super) struct Field {
    pub offset: i32,
    pub access: Access,
}

impl Field {
    fn end(self) -> i32 {
        self.offset + self.access.size() as i32
    }

    fn moved(self, distance: i32) -> Self {
        Self { offset: self.offset + distance, ..self }
    }
}

/// What a [`Bulk`] writes.
#[derive(Clone, Copy)]
pub(super) enum Source {
    Memory(Address),
    Byte(u8),
}

/// A copy or fill of known size: an intrinsic, or a load that only feeds the store after it.
pub(super) struct Bulk {
    pub at: Location,
    /// Its number of instructions.
    pub length: usize,
    pub to: Address,
    pub from: Source,
    size: i32,
}

impl Bulk {
    fn sides(&self) -> impl Iterator<Item = Address> + use<> {
        let from = if let Source::Memory(from) = self.from { Some(from) } else { None };
        [self.to].into_iter().chain(from)
    }
}

pub(super) struct Layouts {
    /// By ascending offset; `None` for a slot that must stay in memory.
    fields: SecondaryMap<Slot, Option<Vec<Field>>>,
    pub bulks: Vec<Bulk>,
    changed: bool,
}

impl Layouts {
    pub(super) fn of(body: &Body) -> Self {
        let mut layouts = Self { fields: SecondaryMap::new(), bulks: Vec::new(), changed: false };
        for (slot, data) in &body.locals.slots {
            layouts.fields[slot] = (data.size <= MAX_SLOT_SIZE).then(Vec::new);
        }
        let reads = body.read_counts();
        for (block, data) in body.blocks() {
            let mut at = body.start_of(block);
            while let Some(inst) = body.inst(at) {
                match as_bulk(at, &data.insts[at.index..], &reads) {
                    Some(bulk) => {
                        at.index += bulk.length - 1;
                        layouts.bulks.push(bulk);
                    }
                    None => layouts.note(inst),
                }
                at.index += 1;
            }
            data.terminator.for_each_operand(|operand| layouts.keep_in_memory(operand));
        }
        layouts.settle();
        layouts
    }

    /// The slots that can be replaced.
    pub(super) fn slots(&self) -> impl Iterator<Item = (Slot, &[Field])> {
        self.fields.iter().filter_map(|(slot, fields)| Some((slot, fields.as_deref()?)))
    }

    /// The fields of a copy or fill, from its start, if it touches a slot that can be replaced.
    pub(super) fn fields_moved_by(&self, bulk: &Bulk) -> Option<Vec<Field>> {
        bulk.sides().find_map(|side| self.fields_within(side, bulk.size))
    }

    /// The fields that overlap some bytes, from the start of those.
    fn fields_within(&self, address: Address, size: i32) -> Option<Vec<Field>> {
        let (slot, start) = in_slot(address)?;
        let fields = self.fields[slot].as_ref()?.iter().map(|field| field.moved(-start));
        Some(fields.filter(|field| field.offset < size && field.end() > 0).collect())
    }

    fn note(&mut self, inst: &Inst) {
        match inst.kind {
            InstKind::Assign(_, Rvalue::Load(access, from)) => {
                self.add(from, Field { offset: 0, access })
            }
            InstKind::Store(access, to, value) => {
                self.add(to, Field { offset: 0, access });
                self.keep_in_memory(value);
            }
            _ => inst.for_each_operand(|operand| self.keep_in_memory(operand)),
        }
    }

    fn keep_in_memory(&mut self, operand: Operand) {
        if let Operand::Slot(slot, _) = operand {
            self.changed |= self.fields[slot].take().is_some();
        }
    }

    /// Adds a field at its offset from an address, unless the slot has it already.
    fn add(&mut self, address: Address, field: Field) {
        let Some((slot, start)) = in_slot(address) else {
            return self.keep_in_memory(address.base);
        };
        let (Some(fields), field) = (&mut self.fields[slot], field.moved(start)) else { return };
        let index = fields.partition_point(|other| other.end() <= field.offset);
        match fields.get(index).filter(|other| other.offset < field.end()) {
            Some(same) if (same.offset, same.end()) == (field.offset, field.end()) => {}
            None if fields.len() < MAX_FIELDS => {
                fields.insert(index, field);
                self.changed = true;
            }
            _ => self.keep_in_memory(address.base),
        }
    }

    /// Ends when both sides of every copy have the same fields, and these cover it exactly.
    fn settle(&mut self) {
        let bulks = std::mem::take(&mut self.bulks);
        self.changed = true;
        while std::mem::take(&mut self.changed) {
            bulks.iter().chain(bulks.iter().rev()).for_each(|bulk| self.share_fields(bulk));
            if !self.changed {
                for bulk in &bulks {
                    self.fill_gaps(bulk);
                    self.share_fields(bulk);
                }
            }
        }
        self.bulks = bulks;
    }

    fn share_fields(&mut self, bulk: &Bulk) {
        let replaced = bulk.sides().filter(|&side| self.fields_within(side, 0).is_some()).count();
        let limit = if replaced == bulk.sides().count() { MAX_FIELDS } else { MAX_COPIED_FIELDS };
        for side in bulk.sides() {
            let fits = |field: &Field| field.offset >= 0 && field.end() <= bulk.size;
            match self.fields_within(side, bulk.size) {
                Some(fields) if fields.len() <= limit && fields.iter().all(fits) => {
                    for other in bulk.sides() {
                        fields.iter().for_each(|&field| self.add(other, field));
                    }
                }
                _ => self.keep_in_memory(side.base),
            }
        }
    }

    fn fill_gaps(&mut self, bulk: &Bulk) {
        for side in bulk.sides() {
            let Some(fields) = self.fields_within(side, bulk.size) else { continue };
            let mut offset = 0;
            for (start, end) in fields.iter().map(|f| (f.offset, f.end())).chain([(bulk.size, 0)]) {
                while let Some(access) = widest_integer(offset, start - offset) {
                    self.add(side, Field { offset, access });
                    offset += access.size() as i32;
                }
                offset = end;
            }
        }
    }
}

fn widest_integer(offset: i32, room: i32) -> Option<Access> {
    [Access::I64, Access::I32, Access::U16, Access::U8].into_iter().find(|access| {
        let size = access.size() as i32;
        size <= room && offset % size == 0
    })
}

/// The slot that an address names and the offset there, if that is small.
fn in_slot(address: Address) -> Option<(Slot, i32)> {
    match address.canonical() {
        Address { base: Operand::Slot(slot, 0), offset } if offset as u32 <= MAX_SLOT_SIZE => {
            Some((slot, offset))
        }
        _ => None,
    }
}

fn as_bulk(at: Location, insts: &[Inst], reads: &SecondaryMap<Var, u32>) -> Option<Bulk> {
    let start = |base| Address { base, offset: 0 };
    let (length, to, from, size) = match (&insts[0].kind, insts.get(1).map(|next| &next.kind)) {
        (InstKind::Call(call), _) => {
            let from = match call.callee {
                Callee::Intrinsic(Intrinsic::CopyMemory) => Source::Memory(start(call.args[1])),
                Callee::Intrinsic(Intrinsic::FillMemory) => {
                    Source::Byte(call.args[1].as_int()? as u8)
                }
                _ => return None,
            };
            (1, start(call.args[0]), from, call.args[2].as_int()?)
        }
        (
            &InstKind::Assign(var, Rvalue::Load(loaded, from)),
            Some(&InstKind::Store(stored, to, value)),
        ) if value == var.into() && reads[var] == 1 && loaded == stored && loaded.ty().is_int() => {
            (2, to, Source::Memory(from), loaded.size().into())
        }
        _ => return None,
    };
    let size = i32::try_from(size).ok().filter(|size| (1..=MAX_SLOT_SIZE as i32).contains(size))?;
    let bulk = Bulk { at, length, to, from, size };
    bulk.sides().all(|side| side.offset.checked_add(size).is_some()).then_some(bulk)
}
