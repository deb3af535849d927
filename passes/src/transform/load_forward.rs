//! Store-to-load forwarding.
//!
//! ```text
//! i32[p] = v; ...; x = i32[p]    =>    i32[p] = v; ...; x = v
//! ```
//!
//! Sound because every path to the load has passed that store, and has changed neither `p`, nor
//! `v`, nor, as far as aliasing can tell, those bytes. A narrow load still cuts the value down.

use hashbrown::{HashMap, HashSet};

use crate::analysis::{Available, FactId, Facts, solve};
use crate::ir::{Access, Address, Body, InstKind, Operand, Rvalue};
use crate::pass::Context;

/// How many of the latest stores to a place are tried.
const CANDIDATE_LIMIT: usize = 4;

pub(super) fn run(body: &mut Body, cx: &mut Context<'_>) {
    let loaded: HashSet<_> = body
        .insts()
        .filter_map(|(_, inst)| match inst.kind {
            InstKind::Assign(_, Rvalue::Load(_, address)) => Some(address.canonical()),
            _ => None,
        })
        .collect();
    let facts = Facts::stores(body, cx.decls, |address| loaded.contains(&address.canonical()));
    if facts.all().is_empty() {
        return;
    }
    let mut stores = HashMap::<Address, Vec<(FactId, Access, Operand)>>::new();
    solve(Available(&facts), body).rewrite(body, |body, at, state| {
        match body.inst(at).map(|inst| &inst.kind) {
            Some(&InstKind::Store(access, address, value)) => {
                if let Some(id) = facts.established_at(at) {
                    stores.entry(address.canonical()).or_default().push((id, access, value));
                }
            }
            Some(&InstKind::Assign(dest, Rvalue::Load(access, address))) => {
                let earlier = stores.get(&address.canonical()).into_iter().flatten().rev();
                let held = earlier
                    .take(CANDIDATE_LIMIT)
                    .find(|store| state.contains(store.0) && store.1.size() == access.size());
                if let Some(&(_, stored, value)) = held {
                    let value = Rvalue::reloaded(access, stored.ty(), value);
                    body.replace(at, InstKind::Assign(dest, value));
                    cx.rewrote(body.stmt(at), "used the value that was stored");
                }
            }
            _ => {}
        }
    });
}
