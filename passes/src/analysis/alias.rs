//! The one place that answers "may this instruction change, or read, that memory?".
//!
//! Two accesses are apart only if they lie in different objects, or in disjoint bytes from one
//! base, or if one goes through an unknown pointer and the other to an object whose address never
//! escapes. A call touches what its callee's summary says. Types play no part.

use super::origins::{Origins, is_bulk_write};
use crate::ir::{
    Access, Address, Body, Call, Callee, Declarations, Effects, Footprint, Inst, InstKind,
    Intrinsic, Operand, Rvalue,
};

/// What is known of the memory that one function touches.
pub struct Aliasing<'a> {
    decls: &'a Declarations,
    origins: Origins,
}

/// The bytes `start..end` from a base that has no offset of its own.
#[derive(Clone, Copy)]
struct Region {
    base: Operand,
    start: i64,
    end: i64,
}

impl Region {
    fn new(address: Address, size: u32) -> Self {
        let (base, offset) = address.base.split_offset();
        let start = i64::from(offset) + i64::from(address.offset);
        Self { base, start, end: start + i64::from(size) }
    }

    /// The bytes at one of the pointers of a copy or fill.
    fn of_bulk(call: &Call, pointer: usize) -> Self {
        // No object is as large as the size that stands for an unknown one.
        let size = call.args[2].as_int().and_then(|size| size.try_into().ok());
        Self::new(Address { base: call.args[pointer], offset: 0 }, size.unwrap_or(u32::MAX))
    }
}

/// The memory that an instruction reads or writes.
enum Touch<'a> {
    Region(Region),
    /// What a callee can reach: all of that, if it has no summary.
    Call(Option<&'a Footprint>),
}

impl<'a> Aliasing<'a> {
    /// Follows the function's pointers, and finds the objects whose address escapes.
    pub fn new(body: &Body, decls: &'a Declarations) -> Self {
        Self { decls, origins: Origins::of(body) }
    }

    /// Whether an instruction may write any memory at all.
    #[inline]
    pub fn writes_memory(&self, inst: &Inst) -> bool {
        !matches!(inst.kind, InstKind::Assign(..)) && self.write_of(inst).is_some()
    }

    /// Whether `inst` may change what a load gives. A variable that both mention is taken to have
    /// the same value in both.
    pub fn may_change(&self, inst: &Inst, access: Access, address: Address) -> bool {
        let is_constant = matches!(self.origins.object(address.base),
            Some(Operand::Global(global, _)) if self.decls.globals[global].constant);
        !is_constant && self.may_touch(self.write_of(inst), Region::new(address, access.size()))
    }

    /// Whether `inst` may see what a store wrote, on the terms of [`may_change`](Self::may_change).
    pub fn may_read(&self, inst: &Inst, access: Access, address: Address) -> bool {
        self.may_touch(self.read_of(inst), Region::new(address, access.size()))
    }

    /// Whether `inst` may change anything that a callee could read.
    pub fn may_change_shared(&self, inst: &Inst) -> bool {
        match self.write_of(inst) {
            Some(Touch::Region(written)) => self.may_touch(Some(Touch::Call(None)), written),
            other => other.is_some(),
        }
    }

    /// The slot or global that a pointer surely points into.
    pub(crate) fn object(&self, pointer: Operand) -> Option<Operand> {
        self.origins.object(pointer)
    }

    /// Whether any callee could reach what a pointer points to.
    pub(crate) fn is_shared(&self, pointer: Operand) -> bool {
        self.may_reach(None, self.origins.object(pointer))
    }

    /// Whether the answers stay right if this instruction is added to the function.
    pub(crate) fn allows(&self, inst: &Inst) -> bool {
        self.origins.allows(inst)
    }

    /// Whether a pointer surely points into a slot, and so to nothing once the call returns.
    pub(crate) fn is_in_frame(&self, pointer: Operand) -> bool {
        matches!(self.origins.object(pointer), Some(Operand::Slot(..)))
    }

    /// Whether a callee could come by the address of one of the slots.
    pub(crate) fn has_escaping_slot(&self) -> bool {
        self.origins.escaping().any(|object| matches!(object, Operand::Slot(..)))
    }

    fn may_touch(&self, touch: Option<Touch<'_>>, region: Region) -> bool {
        match touch {
            None => false,
            Some(Touch::Region(other)) => self.may_overlap(region, other),
            Some(Touch::Call(footprint)) => {
                self.may_reach(footprint, self.origins.object(region.base))
            }
        }
    }

    fn may_overlap(&self, a: Region, b: Region) -> bool {
        if a.base == b.base {
            return a.start < b.end && b.start < a.end;
        }
        match (self.origins.object(a.base), self.origins.object(b.base)) {
            (Some(a), Some(b)) => a == b,
            (Some(object), None) | (None, Some(object)) => self.escapes(object),
            (None, None) => true,
        }
    }

    /// Whether a callee may touch an object, or, for `None`, any that escapes.
    fn may_reach(&self, footprint: Option<&Footprint>, object: Option<Operand>) -> bool {
        let through_pointers = footprint.is_none_or(Footprint::goes_through_pointers);
        let named = footprint.and_then(Footprint::globals);
        match object {
            Some(object @ Operand::Global(global, _)) => {
                named.is_none_or(|named| named.binary_search(&global).is_ok())
                    || through_pointers && self.escapes(object)
            }
            Some(slot) => through_pointers && self.escapes(slot),
            None => {
                let escapes = |&global| self.escapes(Operand::Global(global, 0));
                through_pointers || named.is_none_or(|named| named.iter().any(escapes))
            }
        }
    }

    fn escapes(&self, object: Operand) -> bool {
        matches!(object, Operand::Global(global, _) if self.decls.globals[global].may_escape)
            || self.origins.escapes(object)
    }

    fn write_of(&self, inst: &Inst) -> Option<Touch<'a>> {
        match &inst.kind {
            InstKind::Assign(..) => None,
            InstKind::Store(access, to, _) => Some(Touch::Region(Region::new(*to, access.size()))),
            InstKind::Call(call) if is_bulk_write(call) => {
                Some(Touch::Region(Region::of_bulk(call, 0)))
            }
            InstKind::Call(call) if self.decls.effects_of(&call.callee) != Effects::Any => None,
            InstKind::Call(call) => Some(Touch::Call(match call.callee {
                Callee::Direct(function) => self.decls.functions[function].writes.as_ref(),
                _ => None,
            })),
        }
    }

    fn read_of(&self, inst: &Inst) -> Option<Touch<'a>> {
        match &inst.kind {
            InstKind::Assign(_, Rvalue::Load(access, from)) => {
                Some(Touch::Region(Region::new(*from, access.size())))
            }
            InstKind::Assign(..) | InstKind::Store(..) => None,
            InstKind::Call(call) => match call.callee {
                Callee::Intrinsic(Intrinsic::FillMemory) => None,
                Callee::Intrinsic(Intrinsic::CopyMemory) => {
                    Some(Touch::Region(Region::of_bulk(call, 1)))
                }
                // No summary helps: a callee may leave by `long_jump` for code that reads anything.
                _ => {
                    self.decls.effects_of(&call.callee).reads_memory().then_some(Touch::Call(None))
                }
            },
        }
    }
}
