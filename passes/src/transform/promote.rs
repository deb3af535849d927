//! Keeps a global or a member in a variable while an innermost loop changes it.
//!
//! ```text
//! L: t = i32[p]; i32[p] = t + x; if c goto L    =>    v = i32[p]; L: v = v + x; if c goto L; i32[p] = v
//! ```
//!
//! Sound because nothing else in the loop can read or write those bytes, and each way out stores the
//! latest value. The new load and stores are valid: the place is in a known object, or else the first
//! iteration was sure to store there.

use crate::analysis::{Aliasing, FirstIteration, LoopWrites};
use crate::ir::{Access, Address, Body, Inst, InstKind, Location, Loop, Loops, Rvalue, Var};
use crate::pass::Context;

/// Each place is compared with each instruction, so both are bounded.
const MAX_PLACES: usize = 8;
const MAX_SIZE: usize = 300;

/// A place, as its first store names it, and all the loads and stores of it in a loop.
struct Promotion {
    within: Loop,
    access: Access,
    address: Address,
    uses: Vec<Location>,
}

pub(super) fn run(body: &mut Body, cx: &mut Context<'_>) {
    let (loops, writes) = (body.loops(), LoopWrites::of(body));
    let stores: Vec<_> =
        loops.leaves().flat_map(|id| fixed_stores(body, &loops, &writes, id)).collect();
    if stores.is_empty() {
        return;
    }
    let aliasing = Aliasing::new(body, cx.decls);
    let is_valid = |it: &Promotion| {
        let first = FirstIteration::of(body, it.within);
        let is_store = |at| body.inst(at).is_some_and(|inst| inst.def().is_none());
        aliasing.is_variable(body, it.address, it.access.size())
            || it.uses.iter().any(|&at| is_store(at) && first.reaches(at))
    };
    let plans = stores.into_iter().filter_map(|it| find_uses(body, &loops, &aliasing, it));
    let plans: Vec<_> = plans.filter(is_valid).collect();
    body.with_preheaders(plans.iter().map(|plan| plan.within), |body, preheaders| {
        for plans in plans.chunk_by(|a, b| a.within == b.within) {
            let mut stores = Vec::new();
            for plan @ &Promotion { within, access, address, .. } in plans {
                let (stmt, var) = (body.stmt(plan.uses[0]), body.locals.add_temp(access.ty()));
                cx.rewrote(stmt, "kept this in a variable during the loop");
                body.assign(preheaders[&within], var, Rvalue::Load(access, address));
                plan.uses.iter().for_each(|&at| use_variable(body, at, var));
                stores.push(Inst { kind: InstKind::Store(access, address, var.into()), stmt });
            }
            on_each_exit(body, &loops, plans[0].within, &stores);
        }
    });
}

fn insts_of<'a>(
    body: &'a Body,
    loops: &'a Loops,
    id: Loop,
) -> impl Iterator<Item = (Location, &'a Inst)> {
    loops.blocks(id).iter().flat_map(move |&block| {
        body[block]
            .insts
            .iter()
            .enumerate()
            .map(move |(index, inst)| (Location { block, index }, inst))
    })
}

/// The places that a loop stores to, and that stay where they are.
fn fixed_stores(body: &Body, loops: &Loops, writes: &LoopWrites, within: Loop) -> Vec<Promotion> {
    let mut found = Vec::<Promotion>::new();
    if loops.blocks(within).iter().map(|&block| body[block].weight()).sum::<usize>() > MAX_SIZE {
        return found;
    }
    for (_, inst) in insts_of(body, loops, within) {
        if let InstKind::Store(access, address, _) = inst.kind
            && writes.is_invariant(address.base, within)
            && found.len() < MAX_PLACES
            && found.iter().all(|other| other.address != address.canonical())
        {
            found.push(Promotion {
                within,
                access,
                address: address.canonical(),
                uses: Vec::new(),
            });
        }
    }
    found
}

/// Gives up if anything else may touch the place.
fn find_uses(
    body: &Body,
    loops: &Loops,
    aliasing: &Aliasing<'_>,
    mut plan: Promotion,
) -> Option<Promotion> {
    let Promotion { access, address, .. } = plan;
    for (at, inst) in insts_of(body, loops, plan.within) {
        let is_use = inst.as_access().is_some_and(|(own, place)| {
            (own.size(), own.ty(), place.canonical()) == (access.size(), access.ty(), address)
        });
        if is_use {
            plan.uses.push(at);
        } else if aliasing.may_change(inst, access, address)
            || aliasing.may_read(inst, access, address)
        {
            return None;
        }
    }
    Some(plan)
}

fn use_variable(body: &mut Body, at: Location, var: Var) {
    let kind = match body[at.block].insts[at.index].kind {
        InstKind::Store(_, _, value) => InstKind::Assign(var, Rvalue::Copy(value)),
        InstKind::Assign(dest, Rvalue::Load(access, _)) => {
            InstKind::Assign(dest, Rvalue::reloaded(access, access.ty(), var.into()))
        }
        _ => unreachable!("a use is a load or a store"),
    };
    body.replace(at, kind);
}

fn on_each_exit(body: &mut Body, loops: &Loops, id: Loop, insts: &[Inst]) {
    for &block in loops.blocks(id) {
        let mut targets = body[block].terminator.kind.targets();
        targets.sort_unstable();
        targets.dedup();
        for outside in targets.into_iter().filter(|&target| !loops.contains(id, target)) {
            let exit = body.split_edge(block, outside);
            body.insts_mut(exit).extend_from_slice(insts);
        }
    }
}
