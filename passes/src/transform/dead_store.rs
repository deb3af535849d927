//! Dead store elimination.
//!
//! ```text
//! i32[p] = a; i32[p] = b; i32[$s] = c; return    =>    i32[p] = b; return
//! ```
//!
//! A place is *dead* where every path overwrites it, or ends the life of its slot, before anything
//! may read it. A store to a dead place can go: no load, call or caller can tell.

use cranelift_entity::{PrimaryMap, entity_impl};
use hashbrown::HashMap;

use crate::analysis::{Aliasing, Analysis, Direction, solve};
use crate::collections::IdSet;
use crate::ir::{Access, Address, Body, Edits, Inst, InstKind, Location, Rvalue};
use crate::pass::Context;

/// Each load is compared with every dead place, so only this many are tracked.
const MAX_PLACES: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq)]
struct Place(u32);
entity_impl!(Place);

struct DeadPlaces<'a> {
    aliasing: Aliasing<'a>,
    places: PrimaryMap<Place, (Access, Address)>,
    ids: HashMap<(u32, Address), Place>,
}

pub(super) fn run(body: &mut Body, cx: &mut Context<'_>) {
    if !body.insts().any(|(_, inst)| matches!(inst.kind, InstKind::Store(..))) {
        return;
    }
    let analysis = DeadPlaces::new(body, Aliasing::new(body, cx.decls));
    if analysis.places.is_empty() {
        return;
    }
    let (solution, mut edits) = (solve(analysis, body), Edits::default());
    solution.rewrite(body, |body, at, dead| {
        let place = body.inst(at).and_then(|inst| solution.analysis.written_by(inst));
        if place.is_some_and(|place| dead.contains(place)) {
            edits.remove(at);
            cx.rewrote(body.stmt(at), "removed a store that nothing reads");
        }
    });
    edits.apply(body);
}

impl<'a> DeadPlaces<'a> {
    /// Tracks the places that could be dead at a store: those in slots, and those stored to twice.
    fn new(body: &Body, aliasing: Aliasing<'a>) -> Self {
        let (mut places, mut ids) = (PrimaryMap::new(), HashMap::new());
        let mut counts = HashMap::<_, u32>::new();
        for (_, inst) in body.insts() {
            let InstKind::Store(access, address, _) = inst.kind else { continue };
            let key = (access.size(), address.canonical());
            let count = counts.entry(key).and_modify(|count| *count += 1).or_insert(1);
            if (*count > 1 || aliasing.is_in_frame(address.base)) && places.len() < MAX_PLACES {
                ids.entry(key).or_insert_with(|| places.push((access, address)));
            }
        }
        Self { aliasing, places, ids }
    }

    fn written_by(&self, inst: &Inst) -> Option<Place> {
        let InstKind::Store(access, address, _) = inst.kind else { return None };
        self.ids.get(&(access.size(), address.canonical())).copied()
    }
}

impl Analysis for DeadPlaces<'_> {
    type State = IdSet<Place>;

    const DIRECTION: Direction = Direction::Backward;

    fn boundary(&self) -> Self::State {
        let is_in_frame = |&place: &Place| self.aliasing.is_in_frame(self.places[place].1.base);
        self.places.keys().filter(is_in_frame).collect()
    }

    fn seed(&self) -> Option<Self::State> {
        Some(self.places.keys().collect())
    }

    fn join(&self, state: &mut Self::State, other: &Self::State) -> bool {
        state.intersect_with(other)
    }

    fn apply_inst(&self, state: &mut Self::State, inst: &Inst, _: Location) {
        if let Some(place) = self.written_by(inst) {
            state.insert(place);
        }
        let dest = inst.def().map(Into::into);
        let reads = matches!(inst.kind, InstKind::Call(_) | InstKind::Assign(_, Rvalue::Load(..)));
        for place in state.clone().iter() {
            let (access, address) = self.places[place];
            if dest == Some(address.base) || reads && self.aliasing.may_read(inst, access, address)
            {
                state.remove(place);
            }
        }
    }
}
