//! Lets objects that never exist together share a slot, where the stack could otherwise run out.
//!
//! gcc overlays the locals of sibling blocks, so a recursive function with a buffer in each of many
//! cases runs there. But an object with a slot of its own is easier to optimize and to check. So
//! slots are shared only if that halves a frame which recursion may repeat, or saves very much.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};
use std::mem;
use std::ops::Range;

use cranelift_entity::{EntitySet, SecondaryMap};
use weir_passes::ir::{Body, Callee, FuncId, Operand, Slot};

use crate::c::budget::{Budget, STEP_COST};
use crate::c::object::Object;

/// The least size of a variable or struct value that shares its slot, as in gcc at `-O0`.
pub(super) const MIN_SHARED_SIZE: u32 = 32;
/// A frame this small is left as it is.
const SMALL_FRAME: u64 = 128;
/// A saving that is worth having without recursion.
const LARGE_SAVING: u64 = 1 << 20;

/// When the slots of a function that may be shared are in use.
#[derive(Default)]
pub(super) struct Lifetimes {
    /// By the numbers of blocks.
    pub locals: Vec<(Range<u32>, Slot)>,
    /// By the numbers of full expressions.
    pub temporaries: Vec<(Range<u32>, Slot)>,
}

/// Slots that could be shared: each with the one that would take its place.
pub(super) struct Sharing {
    hosts: Vec<(Slot, Slot)>,
    saving: u64,
}

impl Lifetimes {
    /// How to share slots, if that halves the frame.
    pub(super) fn sharing(self, body: &Body) -> Option<Sharing> {
        let whole: u64 = body.locals.slots.values().map(|slot| u64::from(slot.size)).sum();
        if whole <= SMALL_FRAME {
            return None;
        }
        let mut sharing = Sharing { hosts: Vec::new(), saving: 0 };
        sharing.overlay(self.locals, body);
        sharing.overlay(self.temporaries, body);
        (sharing.saving >= (whole / 2).min(LARGE_SAVING)).then_some(sharing)
    }
}

impl Sharing {
    /// Gives each object in turn the free slot that fits it best, which grows if it must.
    fn overlay(&mut self, mut objects: Vec<(Range<u32>, Slot)>, body: &Body) {
        let size_of = |slot: Slot| body.locals.slots[slot].size;
        objects.sort_by_key(|(life, slot)| (life.start, Reverse(size_of(*slot))));
        let (mut free, mut busy) = (BTreeSet::new(), BinaryHeap::new());
        for (life, slot) in objects {
            while let Some(&Reverse((end, room))) = busy.peek()
                && end <= life.start
            {
                busy.pop();
                free.insert(room);
            }
            let size = size_of(slot);
            let mut room = (size, slot);
            let large_enough = free.range((size, Slot::from_u32(0))..).next();
            if let Some(&(capacity, host)) = large_enough.or(free.last()) {
                free.remove(&(capacity, host));
                self.hosts.push((slot, host));
                self.saving += u64::from(size.min(capacity));
                room = (size.max(capacity), host);
            }
            busy.push(Reverse((life.end, room)));
        }
    }

    /// Shares the slots of `function`, if it needs that. All of the object must be lowered.
    pub(super) fn apply(self, function: FuncId, object: &mut Object, budget: &Budget) {
        if (self.saving >= LARGE_SAVING || may_recurse(function, object, budget))
            && let Some(body) = &mut object.functions[function].body
        {
            self.merge(body);
        }
    }

    fn merge(self, body: &mut Body) {
        let mut host_of = SecondaryMap::<Slot, Option<Slot>>::new();
        for (slot, host) in self.hosts {
            host_of[slot] = Some(host);
            let guest = body.locals.slots[slot].clone();
            let host = &mut body.locals.slots[host];
            (host.size, host.align) = (host.size.max(guest.size), host.align.max(guest.align));
            host.name = mem::take(&mut host.name).filter(|name| guest.name.as_ref() == Some(name));
        }
        body.edit_all_operands(|operand| {
            if let Operand::Slot(slot, _) = operand {
                *slot = host_of[*slot].unwrap_or(*slot);
            }
        });
        body.remove_unused_locals();
    }
}

/// Whether a function calls itself, or code of the program that this unit cannot see.
fn may_recurse(function: FuncId, object: &Object, budget: &Budget) -> bool {
    let is_called_elsewhere = &*object.functions[function].identity.name != "main";
    let (mut seen, mut pending) = (EntitySet::new(), vec![function]);
    while let Some(caller) = pending.pop() {
        let caller = &object.functions[caller];
        let Some(body) = &caller.body else {
            if is_called_elsewhere && !caller.identity.span.file.is_built_in() {
                return true;
            }
            continue;
        };
        budget.spend(STEP_COST + body.size());
        for (_, call) in body.calls() {
            match call.callee {
                Callee::Direct(callee) if callee == function => return true,
                Callee::Direct(callee) => pending.extend(seen.insert(callee).then_some(callee)),
                Callee::Indirect(..) if is_called_elsewhere => return true,
                _ => {}
            }
        }
    }
    false
}
