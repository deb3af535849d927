//! Reads from where a copy came from, or uses the byte of a fill, so that temporaries die.
//!
//! ```text
//! copy($t, p, 80); copy(q, $t, 80)    =>    copy(q, p, 80)
//! fill(p, 0, 80); x = i32[p + 8]      =>    fill(p, 0, 80); x = 0
//! ```
//!
//! Sound because nothing in between, within one block, changes either pointer or either range, and
//! a copy is defined even if its ranges overlap. Then a slot that is only written needs no writes.

use std::cell::LazyCell;

use cranelift_entity::SecondaryMap;

use crate::analysis::Aliasing;
use crate::ir::{
    Address, Block, Body, Call, Callee, Edits, Inst, InstKind, Intrinsic, Location, Operand,
    Rvalue, Slot,
};
use crate::pass::Context;

/// Each instruction is held against this many of the latest copies and fills.
const MAX_OPEN: usize = 4;

/// A copy or a fill of a known size.
#[derive(Clone, Copy)]
struct Bulk {
    to: Address,
    from: Source,
    size: u32,
}

#[derive(Clone, Copy)]
enum Source {
    Memory(Address),
    Byte(u8),
}

pub(super) fn run(body: &mut Body, cx: &mut Context<'_>) {
    let aliasing = LazyCell::new(|| Aliasing::new(body, cx.decls));
    let mut rewrites = Vec::new();
    for (block, data) in body.blocks() {
        if data.insts.iter().any(|inst| Bulk::of(&inst.kind).is_some()) {
            forward(body, block, &aliasing, &mut rewrites);
        }
    }
    drop(aliasing);
    for (at, kind) in rewrites {
        body.replace(at, kind);
        cx.rewrote(body.stmt(at), "used what was copied or filled in");
    }
    remove_unread(body, cx);
}

fn forward(
    body: &Body,
    block: Block,
    aliasing: &Aliasing<'_>,
    out: &mut Vec<(Location, InstKind)>,
) {
    let mut open = Vec::<Bulk>::new();
    for (index, inst) in body[block].insts.iter().enumerate() {
        let better = open.iter().rev().find_map(|bulk| bulk.serve(&inst.kind));
        let new = Bulk::of(better.as_ref().unwrap_or(&inst.kind));
        open.retain(|bulk| bulk.survives(inst, aliasing));
        open.extend(new.filter(|bulk| bulk.is_worth_knowing(inst, aliasing)));
        if open.len() > MAX_OPEN {
            open.remove(0);
        }
        out.extend(better.map(|kind| (Location { block, index }, kind)));
    }
}

impl Bulk {
    fn of(kind: &InstKind) -> Option<Self> {
        let InstKind::Call(call) = kind else { return None };
        let Call { callee: Callee::Intrinsic(intrinsic), args, .. } = &**call else { return None };
        let from = match intrinsic {
            Intrinsic::CopyMemory => Source::Memory(Address::at(args[1])),
            Intrinsic::FillMemory => Source::Byte(args[1].as_int()? as u8),
            _ => return None,
        };
        let size = u32::try_from(args[2].as_int()?).ok().filter(|&size| size > 0)?;
        Some(Self { to: Address::at(args[0]), from, size })
    }

    /// Reading the source pays only if the copy may then die, and needs the copy to leave it alone.
    fn is_worth_knowing(&self, own: &Inst, aliasing: &Aliasing<'_>) -> bool {
        let Source::Memory(from) = self.from else { return true };
        matches!(self.to.base, Operand::Slot(..))
            && !aliasing.may_change_bytes(own, from, self.size)
    }

    fn survives(&self, inst: &Inst, aliasing: &Aliasing<'_>) -> bool {
        let keeps = |place: Address| {
            // Without writing, a call can give back the stack that a pointer leads to.
            let may_end =
                !place.base.is_address() && inst.is_call() && Self::of(&inst.kind).is_none();
            !may_end
                && inst.def().map(Operand::Var) != Some(place.base)
                && !aliasing.may_change_bytes(inst, place, self.size)
        };
        keeps(self.to) && !matches!(self.from, Source::Memory(from) if !keeps(from))
    }

    /// Where some bytes came from, if this wrote them all.
    fn source_of(&self, place: Address, size: u32) -> Option<Source> {
        let place = Some(place.canonical()).filter(|place| place.base == self.to.base)?;
        let distance = place.offset.checked_sub(self.to.offset)?;
        if u32::try_from(distance).ok()?.checked_add(size)? > self.size {
            return None;
        }
        Some(match self.from {
            Source::Memory(from) => {
                Source::Memory(Address { offset: from.offset.checked_add(distance)?, ..from })
            }
            byte => byte,
        })
    }

    /// A load or a copy that does without the bytes that this wrote.
    fn serve(&self, kind: &InstKind) -> Option<InstKind> {
        if let InstKind::Assign(dest, Rvalue::Load(access, place)) = *kind {
            let value = match self.source_of(place, access.size())? {
                Source::Memory(from) => Rvalue::Load(access, from),
                Source::Byte(byte) => Rvalue::Copy(Operand::repeated_byte(access, byte)),
            };
            return Some(InstKind::Assign(dest, value));
        }
        let (InstKind::Call(call), Self { from: Source::Memory(place), size, .. }) =
            (kind, Self::of(kind)?)
        else {
            return None;
        };
        let mut call = call.clone();
        match self.source_of(place, size)? {
            Source::Memory(Address { base, offset: 0 }) => call.args[1] = base,
            Source::Memory(from) => call.args[1] = from.base.offset_by(from.offset.into())?,
            Source::Byte(byte) => {
                call.callee = Callee::Intrinsic(Intrinsic::FillMemory);
                call.args[1] = Operand::int(Intrinsic::FillMemory.params()[1], byte.into());
            }
        }
        Some(InstKind::Call(call))
    }
}

/// Removes the copies and fills into slots that nothing else mentions.
fn remove_unread(body: &mut Body, cx: &mut Context<'_>) {
    let mut other_uses = SecondaryMap::<Slot, usize>::new();
    let mut count = |operand| {
        if let Operand::Slot(slot, _) = operand {
            other_uses[slot] += 1;
        }
    };
    body.insts().for_each(|(_, inst)| inst.for_each_operand(&mut count));
    body.blocks().values().for_each(|data| data.terminator.for_each_operand(&mut count));
    let writes = body.insts().filter_map(|(at, inst)| match Bulk::of(&inst.kind)?.to.base {
        Operand::Slot(slot, _) => Some((at, slot)),
        _ => None,
    });
    let (writes, mut edits) = (Vec::from_iter(writes), Edits::default());
    writes.iter().for_each(|&(_, slot)| other_uses[slot] -= 1);
    for (at, _) in writes.into_iter().filter(|&(_, slot)| other_uses[slot] == 0) {
        edits.remove(at);
        cx.rewrote(body.stmt(at), "removed a copy that nothing reads");
    }
    edits.apply(body);
}
