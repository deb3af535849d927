//! Merges the two variables of a copy, so that the copy disappears.
//!
//! ```text
//! t = x + 1; f(t); x = t    =>    x = x + 1; f(x)
//! ```
//!
//! Sound because variables merge only if neither is written where the other is live, apart from the
//! copy between them (Chaitin's interference). The entry counts as a write of everything live
//! there.

use std::cmp::Reverse;

use cranelift_entity::{EntityRef, SecondaryMap};

use crate::analysis::Liveness;
use crate::collections::{IdSet, UnionFind};
use crate::ir::{Body, Var};
use crate::pass::Context;

/// Only the copies in the deepest loops are tried, so that huge functions stay cheap.
const MAX_COPIES: usize = 1024;

/// A set of the variables of one family.
type Mask = u64;

/// Where a variable stands among those that copies connect. Only these could merge, so interference
/// matters only within a family, and fits a word.
#[derive(Clone, Copy)]
struct Member {
    family: usize,
    bit: Mask,
    conflicts: Mask,
}

type Members = SecondaryMap<Var, Option<Member>>;

pub(super) fn run(body: &mut Body, cx: &mut Context<'_>) {
    let copies = copies_by_depth(body);
    if copies.is_empty() {
        return;
    }
    let mut members = families(body, &copies);
    note_conflicts(body, &mut members);
    let mut merged = UnionFind::new(body.locals.vars.len());
    for (dest, source) in copies {
        let mut pair = [dest, source].map(|var| Var::new(merged.find(var.index())));
        pair.sort_by_key(|&var| body.locals.vars[var].name.is_none());
        if let [Some(a), Some(b)] = pair.map(|var| members[var])
            && a.family == b.family
            && a.conflicts & b.bit == 0
            && b.conflicts & a.bit == 0
        {
            merged.union(pair[0].index(), pair[1].index());
            members[pair[0]] =
                Some(Member { bit: a.bit | b.bit, conflicts: a.conflicts | b.conflicts, ..a });
        }
    }
    let names: Vec<_> =
        body.locals.vars.keys().map(|var| Var::new(merged.find(var.index()))).collect();
    body.rename_locals(|var| names[var.index()], |slot| slot);
    for block in body.blocks().keys() {
        for removed in body.insts_mut(block).extract_if(.., |inst| inst.is_self_copy()) {
            cx.rewrote(removed.stmt, "merged the variables of a copy");
        }
    }
}

fn copies_by_depth(body: &Body) -> Vec<(Var, Var)> {
    let mut copies: Vec<_> =
        body.insts().filter_map(|(at, inst)| Some((at.block, inst.as_copy()?))).collect();
    if copies.len() > 1 {
        let loops = body.loops();
        copies.sort_by_key(|&(block, _)| Reverse(loops.depth(block)));
    }
    copies.into_iter().take(MAX_COPIES).map(|(_, copy)| copy).collect()
}

fn families(body: &Body, copies: &[(Var, Var)]) -> Members {
    let mut related = UnionFind::new(body.locals.vars.len());
    let mut sizes = vec![1; body.locals.vars.len()];
    for (dest, source) in copies {
        let (a, b) = (related.find(dest.index()), related.find(source.index()));
        if sizes[a] + sizes[b] <= Mask::BITS && related.union(a, b) {
            sizes[a] += sizes[b];
        }
    }
    let mut members = Members::new();
    for var in copies.iter().flat_map(|&(dest, source)| [dest, source]) {
        members[var].get_or_insert_with(|| {
            let family = related.find(var.index());
            sizes[family] -= 1;
            Member { family, bit: 1 << sizes[family], conflicts: 0 }
        });
    }
    members
}

/// Walks each block backward with the live members of every family.
fn note_conflicts(body: &Body, members: &mut Members) {
    let liveness = Liveness::compute(body);
    let candidates: IdSet<_> = members.keys().filter(|&var| members[var].is_some()).collect();
    let mut live = LiveMembers { masks: vec![0; body.locals.vars.len()], touched: Vec::new() };
    for (block, data) in body.blocks() {
        let mut live_out = liveness.live_out(block).clone();
        live_out.intersect_with(&candidates);
        live_out.iter().for_each(|var| live.add(members[var]));
        data.terminator.for_each_use(|var| live.add(members[var]));
        for inst in data.insts.iter().rev() {
            let source = inst.as_copy().and_then(|(_, source)| members[source]);
            if let Some(written) = inst.def().and_then(|dest| members[dest].as_mut()) {
                let same_value = source
                    .filter(|source| source.family == written.family)
                    .map_or(0, |source| source.bit);
                live.masks[written.family] &= !written.bit;
                written.conflicts |= live.masks[written.family] & !same_value;
            }
            inst.for_each_use(|var| live.add(members[var]));
        }
        if block == body.entry() {
            body.locals.params.iter().for_each(|&param| live.add(members[param]));
            for member in members.values_mut().flatten() {
                let family = live.masks[member.family];
                if family & member.bit != 0 {
                    member.conflicts |= family & !member.bit;
                }
            }
        }
        live.touched.drain(..).for_each(|family| live.masks[family] = 0);
    }
}

struct LiveMembers {
    /// By family.
    masks: Vec<Mask>,
    touched: Vec<usize>,
}

impl LiveMembers {
    fn add(&mut self, member: Option<Member>) {
        if let Some(Member { family, bit, .. }) = member {
            self.masks[family] |= bit;
            self.touched.push(family);
        }
    }
}
