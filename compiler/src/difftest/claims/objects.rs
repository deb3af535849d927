//! The objects of a running program, by address.

use std::collections::BTreeMap;
use std::ops::Range;

use weir_passes::analysis::claims::{Mode, Object, Reach};
use weir_passes::ir::{FuncId, GlobalId, Program, Slot};

use crate::difftest::probe::{Place, body_of};

/// When something began. Each call and each block has a moment of its own.
pub(super) type Moment = u64;

/// One life of some memory. Another at the same address has another moment.
pub(super) struct Live {
    pub bytes: Range<u64>,
    pub born: Moment,
    pub kind: Kind,
}

pub(super) enum Kind {
    Global(GlobalId),
    Slot(FuncId, Slot),
    /// With the calls that were under way, innermost first, and whether those are all.
    Block(Box<[Place]>, bool),
    /// What the host has put there, such as the program's arguments.
    Other,
}

static OTHER: Live = Live { bytes: 0..0, born: 0, kind: Kind::Other };

/// An object stays until another takes its place, since a valid program leaves it alone.
#[derive(Default)]
pub(super) struct Objects(BTreeMap<u64, Live>);

impl Objects {
    pub(super) fn add(&mut self, bytes: Range<u64>, born: Moment, kind: Kind) {
        if bytes.is_empty() {
            return;
        }
        while let Some((&start, old)) = self.0.range(..bytes.end).next_back()
            && old.bytes.end > bytes.start
        {
            self.0.remove(&start);
        }
        self.0.insert(bytes.start, Live { bytes, born, kind });
    }

    pub(super) fn at(&self, address: u64) -> &Live {
        let nearest = self.0.range(..=address).next_back().map(|entry| entry.1);
        nearest.filter(|object| address < object.bytes.end).unwrap_or(&OTHER)
    }
}

impl Live {
    /// Whether an analysis means this object, in a claim about the call that began at `call`.
    pub(super) fn is(&self, object: Object, call: Moment, program: &Program) -> bool {
        match (object, &self.kind) {
            (Object::Global(named), &Kind::Global(global)) => named == global,
            (Object::Constant, &Kind::Global(global)) => program.decls.globals[global].constant,
            (Object::OwnSlot(named), &Kind::Slot(_, slot)) => named == slot && self.born == call,
            (Object::Slot(owner, named), &Kind::Slot(function, slot)) => {
                (owner, named) == (function, slot)
            }
            (Object::Allocated(function, at), Kind::Block(calls, is_complete)) => {
                !is_complete || calls.contains(&(function, at))
            }
            (Object::Unnamed, Kind::Block(..) | Kind::Other) => true,
            _ => false,
        }
    }

    pub(super) fn is_within(&self, reach: &Reach, mode: Mode, program: &Program) -> bool {
        let through_pointers = reach.footprint.goes_through_pointers();
        let Kind::Global(global) = self.kind else { return through_pointers };
        mode == Mode::Read && program.decls.globals[global].constant
            || reach.footprint.globals().is_none_or(|named| named.binary_search(&global).is_ok())
            || through_pointers && reach.escaping.binary_search(&global).is_ok()
    }

    pub(super) fn describe(&self, program: &Program) -> String {
        match self.kind {
            Kind::Global(global) => describe(Object::Global(global), None, program),
            Kind::Slot(function, slot) => describe(Object::Slot(function, slot), None, program),
            Kind::Block(ref calls, _) => {
                describe(Object::Allocated(calls[0].0, calls[0].1), None, program)
            }
            Kind::Other => "memory of the host's".into(),
        }
    }
}

/// An object in words, in a claim about some function.
pub(super) fn describe(object: Object, within: Option<FuncId>, program: &Program) -> String {
    let slot_name = |function, slot: Slot| match &body_of(program, function).locals.slots[slot].name
    {
        Some(name) => format!("`{name}`"),
        None => "a temporary".into(),
    };
    match (object, within) {
        (Object::Global(global), _) => format!("`{}`", program.decls.globals[global].name),
        (Object::OwnSlot(slot), Some(function)) => {
            format!("{} of this call", slot_name(function, slot))
        }
        (Object::Slot(function, slot), _) => {
            format!("{} of `{}`", slot_name(function, slot), program.decls.functions[function].name)
        }
        (Object::Allocated(function, at), _) => {
            format!("a block from line {}", line_of((function, at), program))
        }
        (Object::Constant, _) => "a constant".into(),
        _ => "no named object".into(),
    }
}

pub(super) fn line_of((function, at): Place, program: &Program) -> u32 {
    program.decls.statements[body_of(program, function).stmt(at)].line
}
