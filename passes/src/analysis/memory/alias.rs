//! The one place that answers "may this instruction change, or read, that memory?" for a pass.
//!
//! Two accesses are apart only if they lie in different objects, or in disjoint bytes from one
//! base, or if one goes through an unknown pointer and the other to an object that is not exposed.
//! A call touches what the library's description or the callee's summary says. Types play no part.

use weir_vm::library::description::{Description, Ending};

use super::origins::Origins;
use super::provenance::Root;
use super::touch::{Interface, Touch};
use crate::ir::{
    Access, Address, Body, Call, Callee, Declarations, Effects, Footprint, Inst, InstKind,
    Intrinsic, Operand, Rvalue, Slot,
};

/// What is known of the memory that one function touches.
pub struct Aliasing<'a> {
    decls: &'a Declarations,
    pub(in crate::analysis) origins: Origins,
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

/// The memory that an instruction reads, or that it writes.
#[derive(Clone, Copy)]
enum Reach<'a> {
    Region(Region),
    /// What a call of the library touches in this way.
    Library(&'a Call, &'a Description, Touch),
    /// What a callee can reach: all of that, if it has no summary.
    Callee(Option<&'a Footprint>),
}

impl<'a> Aliasing<'a> {
    /// Follows the function's pointers, and finds the objects whose address escapes.
    pub fn new(body: &Body, decls: &'a Declarations) -> Self {
        Self { decls, origins: Origins::within(body, decls) }
    }

    /// Whether an instruction may write any memory at all.
    #[inline]
    pub fn writes_memory(&self, inst: &Inst) -> bool {
        !matches!(inst.kind, InstKind::Assign(..)) && self.write_of(inst).is_some()
    }

    /// Whether `inst` may change what a load gives. A variable that both mention is taken to have
    /// the same value in both.
    pub fn may_change(&self, inst: &Inst, access: Access, address: Address) -> bool {
        self.may_change_bytes(inst, address, access.size())
    }

    pub(crate) fn may_change_bytes(&self, inst: &Inst, address: Address, size: u32) -> bool {
        let is_constant =
            |root| matches!(root, Root::Global(id) if self.decls.globals[id].constant);
        self.may_touch(self.write_of(inst), Region::new(address, size))
            && !self.origins.roots(address.base).all(is_constant)
    }

    /// Whether `inst` may see what a store wrote, on the terms of [`may_change`](Self::may_change).
    pub fn may_read(&self, inst: &Inst, access: Access, address: Address) -> bool {
        self.may_touch(self.read_of(inst), Region::new(address, access.size()))
    }

    /// Whether `inst` may change anything that a callee could read.
    pub fn may_change_shared(&self, inst: &Inst) -> bool {
        match self.write_of(inst) {
            Some(Reach::Region(written)) => self.is_shared(written.base),
            other => other.is_some(),
        }
    }

    /// Whether any callee could reach what a pointer points to.
    pub(crate) fn is_shared(&self, pointer: Operand) -> bool {
        let is_shared = |it| self.may_reach(None, it) || self.origins.sharing(it).accesses();
        self.origins.roots(pointer).any(is_shared)
    }

    /// Whether some bytes lie within a slot or global that is named, so that they can be read.
    pub(crate) fn is_in_bounds(&self, body: &Body, address: Address, size: u32) -> bool {
        let Region { base, start, end } = Region::new(address, size);
        let object_size = match base {
            Operand::Slot(slot, _) => body.locals.slots[slot].size,
            Operand::Global(global, _) => self.decls.globals[global].size,
            _ => return false,
        };
        0 <= start && end <= object_size.into()
    }

    /// Whether they can also be written.
    pub(crate) fn is_variable(&self, body: &Body, address: Address, size: u32) -> bool {
        self.is_in_bounds(body, address, size)
            && !matches!(address.base, Operand::Global(id, _) if self.decls.globals[id].constant)
    }

    /// Whether the answers stay right if this instruction is added to the function.
    pub(crate) fn allows(&self, inst: &Inst) -> bool {
        let is_plain = |operand| !self.origins.roots(operand).any(Root::is_object);
        let mut allows = inst.def().is_none_or(|dest| is_plain(dest.into()));
        inst.for_each_operand(|operand| allows &= is_plain(operand));
        allows
    }

    /// Whether a pointer surely points into a slot, and so to nothing once the call returns.
    pub(crate) fn is_in_frame(&self, pointer: Operand) -> bool {
        self.origins.roots(pointer).all(|root| matches!(root, Root::Slot(_)))
    }

    /// The slot that a pointer surely points into, if no call is given its address.
    pub(crate) fn private_slot(&self, pointer: Operand) -> Option<Slot> {
        let mut roots = self.origins.roots(pointer);
        let (Some(Root::Slot(slot)), None) = (roots.next(), roots.next()) else { return None };
        (!self.is_shared(pointer)).then_some(slot)
    }

    /// Whether a function of the program's could come by the address of one of the slots.
    pub(crate) fn has_escaping_slot(&self) -> bool {
        self.origins.exposed().any(|root| matches!(root, Root::Slot(_)))
    }

    fn may_touch(&self, reach: Option<Reach<'_>>, region: Region) -> bool {
        let holds = |other| self.origins.roots(region.base).any(|own| self.may_be_one(own, other));
        let is_reached = |by| self.origins.roots(region.base).any(|own| self.may_reach(by, own));
        match reach {
            None => false,
            Some(Reach::Region(other)) if other.base == region.base => {
                other.start < region.end && region.start < other.end
            }
            Some(Reach::Region(other)) => self.origins.roots(other.base).any(holds),
            Some(Reach::Callee(footprint)) => is_reached(footprint),
            Some(Reach::Library(call, description, how)) => {
                // A call that leaves goes on to code that may read anything.
                let leaves = description.ending != Ending::Returns && how == Touch::READ;
                let mut found = leaves && is_reached(None);
                let callee = Interface::of(description, call.args.len());
                self.origins.for_each_touch_by(call, &callee, &mut |root, touch| {
                    found = found || touch.has(how) && holds(root);
                });
                found
            }
        }
    }

    fn may_be_one(&self, a: Root, b: Root) -> bool {
        match (a.is_object(), b.is_object()) {
            (true, true) => a == b,
            (true, false) => b != Root::Errno && self.is_exposed(a),
            (false, true) => self.is_exposed(b),
            (false, false) => true,
        }
    }

    /// Whether a function of the program's may touch a root.
    fn may_reach(&self, footprint: Option<&Footprint>, root: Root) -> bool {
        let through_pointers = footprint.is_none_or(Footprint::goes_through_pointers);
        let named = footprint.and_then(Footprint::globals);
        match root {
            Root::Global(global) if named.is_none_or(|it| it.binary_search(&global).is_ok()) => {
                true
            }
            _ if root.is_object() => through_pointers && self.is_exposed(root),
            _ => {
                let is_exposed = |&global| self.is_exposed(Root::Global(global));
                through_pointers || named.is_none_or(|named| named.iter().any(is_exposed))
            }
        }
    }

    fn is_exposed(&self, object: Root) -> bool {
        matches!(object, Root::Global(global) if self.decls.globals[global].may_escape)
            || self.origins.sharing(object).keeps()
    }

    fn write_of<'i>(&'i self, inst: &'i Inst) -> Option<Reach<'i>> {
        let call = match &inst.kind {
            InstKind::Assign(..) => return None,
            InstKind::Store(access, to, _) => {
                return Some(Reach::Region(Region::new(*to, access.size())));
            }
            InstKind::Call(call) => call,
        };
        Some(match (&call.callee, self.decls.description_of(&call.callee)) {
            (Callee::Intrinsic(Intrinsic::CopyMemory | Intrinsic::FillMemory), _) => {
                Reach::Region(Region::of_bulk(call, 0))
            }
            (callee, _) if self.decls.effects_of(callee) != Effects::Any => return None,
            (_, Some(description)) => Reach::Library(call, description, Touch::WRITE),
            (&Callee::Direct(id), _) => Reach::Callee(self.decls.functions[id].writes.as_ref()),
            _ => Reach::Callee(None),
        })
    }

    fn read_of<'i>(&'i self, inst: &'i Inst) -> Option<Reach<'i>> {
        if let InstKind::Assign(_, Rvalue::Load(access, from)) = inst.kind {
            return Some(Reach::Region(Region::new(from, access.size())));
        }
        let call = inst.as_call().filter(|it| self.decls.effects_of(&it.callee).reads_memory())?;
        Some(match (&call.callee, self.decls.description_of(&call.callee)) {
            (Callee::Intrinsic(Intrinsic::CopyMemory), _) => {
                Reach::Region(Region::of_bulk(call, 1))
            }
            (_, Some(description)) => Reach::Library(call, description, Touch::READ),
            // No summary helps: a callee may leave by `long_jump` for code that reads anything.
            _ => Reach::Callee(None),
        })
    }
}
