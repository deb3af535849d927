//! The one place that answers "may this instruction change that memory?".
//!
//! Two accesses are apart only if they name different objects, or disjoint bytes from one base, or
//! if one goes through a pointer and the other names a slot whose address never escapes. Types play
//! no part.

use cranelift_entity::EntityRef;

use crate::ir::{
    Access, Address, Body, Call, Callee, Declarations, Effects, Inst, InstKind, Intrinsic, Operand,
    Rvalue,
};

/// What is known of the memory that one function touches.
pub struct Aliasing<'a> {
    decls: &'a Declarations,
    /// By slot: whether its address is used for anything but naming the place of an access.
    escapes: Vec<bool>,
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
}

enum Write {
    Region(Region),
    /// Anything whose address has escaped.
    Escaped,
}

impl<'a> Aliasing<'a> {
    /// Finds the slots whose address escapes.
    pub fn new(body: &Body, decls: &'a Declarations) -> Self {
        let mut escapes = vec![false; body.locals.slots.len()];
        if !escapes.is_empty() {
            let mut escape = |operand| {
                if let Operand::Slot(slot, _) = operand {
                    escapes[slot.index()] = true;
                }
            };
            for (_, inst) in body.insts() {
                match &inst.kind {
                    InstKind::Assign(_, Rvalue::Load(..)) => {}
                    InstKind::Store(_, _, value) => escape(*value),
                    InstKind::Call(call) if is_bulk_write(call) => {}
                    _ => inst.for_each_operand(&mut escape),
                }
            }
        }
        Self { decls, escapes }
    }

    /// Whether an instruction may write any memory at all.
    #[inline]
    pub fn writes_memory(&self, inst: &Inst) -> bool {
        !matches!(inst.kind, InstKind::Assign(..)) && self.write_of(inst).is_some()
    }

    /// Whether `inst` may change what a load gives. A variable that both mention is taken to have
    /// the same value in both.
    pub fn may_change(&self, inst: &Inst, access: Access, address: Address) -> bool {
        let read = Region::new(address, access.size());
        match (self.write_of(inst), read.base) {
            (None, _) => false,
            (_, Operand::Global(global, _)) if self.decls.globals[global].constant => false,
            (Some(Write::Escaped), _) => !self.is_private(read.base),
            (Some(Write::Region(written)), _) => self.may_overlap(written, read),
        }
    }

    fn may_overlap(&self, a: Region, b: Region) -> bool {
        let is_object = |base| matches!(base, Operand::Slot(..) | Operand::Global(..));
        if a.base == b.base {
            return a.start < b.end && b.start < a.end;
        }
        !(is_object(a.base) && is_object(b.base)
            || self.is_private(a.base)
            || self.is_private(b.base))
    }

    fn is_private(&self, base: Operand) -> bool {
        matches!(base, Operand::Slot(slot, _) if !self.escapes[slot.index()])
    }

    fn write_of(&self, inst: &Inst) -> Option<Write> {
        match &inst.kind {
            InstKind::Assign(..) => None,
            InstKind::Store(access, to, _) => Some(Write::Region(Region::new(*to, access.size()))),
            InstKind::Call(call) if is_bulk_write(call) => {
                // No object is as large as the size that stands for an unknown one.
                let size = call.args[2].as_int().and_then(|size| size.try_into().ok());
                let to = Address { base: call.args[0], offset: 0 };
                Some(Write::Region(Region::new(to, size.unwrap_or(u32::MAX))))
            }
            InstKind::Call(call) => {
                (self.decls.effects_of(&call.callee) == Effects::Any).then_some(Write::Escaped)
            }
        }
    }
}

fn is_bulk_write(call: &Call) -> bool {
    matches!(call.callee, Callee::Intrinsic(Intrinsic::CopyMemory | Intrinsic::FillMemory))
}
