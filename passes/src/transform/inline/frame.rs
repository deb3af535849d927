//! Keeps inlining from filling the stack.
//!
//! A callee's frame lasts as long as its call, but once inlined it is part of every frame of its
//! caller, and a function in a cycle of calls may have a million of those. So such a function may
//! double its frame, and take a little more.

use cranelift_entity::SecondaryMap;

use crate::analysis::{CallGraph, Universe};
use crate::ir::{Body, Callee, Declarations, FuncId, Program};
use crate::pass::{Context, Rewrites};
use crate::transform::{const_prop, dead_assign, sroa};

/// What a function in a cycle may take beyond doubling.
const ALLOWANCE: Frame = Frame { slot_bytes: 16, variables: 32 };

/// What a call takes of each of the two stacks.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    slot_bytes: u64,
    /// Those that outlive a block. The others share their storage.
    variables: usize,
}

impl Frame {
    pub(super) fn of(body: &Body) -> Self {
        let is_crossing = Universe::Crossing.members(body);
        let variables = body.locals.vars.keys().filter(|&var| is_crossing[var]).count();
        Self { slot_bytes: slot_bytes(body), variables }
    }

    /// How much a function in a cycle may add to this frame.
    pub(super) fn room(self) -> Self {
        Self {
            slot_bytes: self.slot_bytes + ALLOWANCE.slot_bytes,
            variables: self.variables + ALLOWANCE.variables,
        }
    }

    pub(super) fn checked_sub(self, other: Self) -> Option<Self> {
        Some(Self {
            slot_bytes: self.slot_bytes.checked_sub(other.slot_bytes)?,
            variables: self.variables.checked_sub(other.variables)?,
        })
    }
}

pub(super) fn slot_bytes(body: &Body) -> u64 {
    body.locals.slots.values().map(|slot| u64::from(slot.size)).sum()
}

/// The body without the slots that can live in variables. Small structs are most of the slots of
/// small functions, and should not keep them from being inlined.
pub(super) fn slimmed(body: &Body, decls: &Declarations, function: FuncId) -> Body {
    let mut body = body.clone();
    if !body.locals.slots.is_empty() {
        let mut cx = Context { decls, function, rewrites: &mut Rewrites::default() };
        for pass in [const_prop::run, dead_assign::run, sroa::run] {
            pass(&mut body, &mut cx);
        }
    }
    body
}

/// The functions that may be entered again before they return, by direct calls or by pointers.
pub(super) fn in_cycles(program: &Program, graph: &CallGraph) -> SecondaryMap<FuncId, bool> {
    let mut leads_to_pointer = SecondaryMap::<FuncId, bool>::new();
    for component in graph.bottom_up() {
        let leads = component.iter().any(|&function| {
            let mut calls = program.bodies[function].iter().flat_map(Body::calls);
            calls.any(|(_, call)| matches!(call.callee, Callee::Indirect(..)))
                || graph.callees(function).iter().any(|&callee| leads_to_pointer[callee])
        });
        component.iter().for_each(|&function| leads_to_pointer[function] = leads);
    }
    let mut follows_pointer = SecondaryMap::<FuncId, bool>::new();
    for component in graph.bottom_up().iter().rev() {
        let follows = component.iter().any(|&function| {
            graph.is_address_taken(function)
                || graph.callers(function).iter().any(|&caller| follows_pointer[caller])
        });
        component.iter().for_each(|&function| follows_pointer[function] = follows);
    }
    let is_in_cycle = |id| graph.is_recursive(id) || follows_pointer[id] && leads_to_pointer[id];
    program.decls.functions.keys().map(|id| (id, is_in_cycle(id))).collect()
}
