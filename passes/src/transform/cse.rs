//! Global common subexpression elimination.
//!
//! ```text
//! a = p + q           a = p + q
//! b = a * 4           b = a * 4
//! c = p + q      =>   c = a
//! d = c * 4           d = b
//! ```
//!
//! An expression is *available* where every path has computed it and changed none of its operands
//! since, nor, for a load, the memory. Computing it again gives the same value and cannot trap, so
//! a copy will do: from the variable that still holds the value or, if no one variable does, from a
//! new temporary that is set wherever the expression is computed.

use cranelift_entity::SecondaryMap;
use hashbrown::HashMap;
use smallvec::SmallVec;

use crate::analysis::{Available, Expr, FactId, Facts, solve};
use crate::collections::IdSet;
use crate::ir::{Body, Edits, Inst, InstKind, Location, Rvalue, UnOp, Var};
use crate::pass::Context;

/// How many of the latest assignments of an expression are tried as its holder.
const CANDIDATE_LIMIT: usize = 4;

pub(super) fn run(body: &mut Body, cx: &mut Context<'_>) {
    let facts = Facts::for_reuse(body, cx.decls);
    // Every chain of redundancies starts with an expression that is spelled the same way twice.
    if body.insts().all(|(at, _)| facts.computed_at(at).is_none()) {
        return;
    }
    let mut holders = Holders::new(&facts);
    let mut temporaries = SecondaryMap::<FactId, Option<Var>>::new();
    solve(Available(&facts), body).rewrite(body, |body, at, state| {
        // `i = i + 1` is as cheap as a copy, and marks an induction variable.
        let Some(inst) = body.inst(at).filter(|inst| inst.as_step().is_none()) else { return };
        let (Some(dest), Some(expr)) = (inst.def(), Expr::of(inst, cx.decls)) else { return };
        let is_free = matches!(expr, Expr::Value(Rvalue::Unary(UnOp::Sext, ..)));
        let source = holders.find_or_record(expr, at, state).or_else(|| {
            let available = facts.computed_at(at).filter(|&id| !is_free && state.contains(id))?;
            let ty = body.locals.vars[dest].ty;
            Some(*temporaries[available].get_or_insert_with(|| body.locals.add_temp(ty)))
        });
        if let Some(source) = source {
            body.replace(at, InstKind::Assign(dest, Rvalue::Copy(source.into())));
            let source = &body.locals.vars[source];
            cx.rewrote(body.stmt(at), format_args!("reused the value in `{source}`"));
        }
    });
    fill_temporaries(body, &facts, &temporaries);
}

fn fill_temporaries(
    body: &mut Body,
    facts: &Facts,
    temporaries: &SecondaryMap<FactId, Option<Var>>,
) {
    let mut edits = Edits::default();
    for (at, inst) in body.insts() {
        if let Some(temporary) = facts.computed_at(at).and_then(|id| temporaries[id])
            && let Some(dest) = inst.def()
            && inst.kind != InstKind::Assign(dest, Rvalue::Copy(temporary.into()))
        {
            edits.insert_after(at, Inst::assign(temporary, Rvalue::Copy(dest.into()), inst.stmt));
        }
    }
    edits.apply(body);
}

/// Finds the variable that holds an expression, seeing through the copies that this run has made.
///
/// Each assignment has a fact of its own, so it dominates wherever that holds. If `c = p + q` was
/// found to repeat `a = p + q`, then wherever both facts hold the second assignment ran last and
/// neither variable has changed since: `c` equals `a`.
struct Holders<'a> {
    facts: &'a Facts<'a>,
    /// The earlier assignment that an assignment repeats.
    originals: SecondaryMap<FactId, Option<FactId>>,
    latest: HashMap<Expr, FactId>,
    candidates: SecondaryMap<FactId, Candidate>,
}

/// An assignment that was not redundant.
#[derive(Clone, Default)]
struct Candidate {
    /// The originals whose variables replaced operands in its key, and so must still hold.
    premises: SmallVec<[FactId; 2]>,
    /// The one before it with the same key.
    previous: Option<FactId>,
}

impl<'a> Holders<'a> {
    fn new(facts: &'a Facts<'a>) -> Self {
        let (originals, latest, candidates) = Default::default();
        Self { facts, originals, latest, candidates }
    }

    fn find_or_record(&mut self, expr: Expr, at: Location, state: &IdSet<FactId>) -> Option<Var> {
        let mut premises = SmallVec::new();
        let key = expr.map_vars(|var| {
            let original = self.facts.held_by(var, state).and_then(|id| self.originals[id]);
            let original = original.filter(|&id| state.contains(id));
            premises.extend(original);
            original.and_then(|id| self.facts[id].holder).unwrap_or(var)
        });
        let key = key.canonical();
        let previous = self.latest.get(&key).copied();
        let holds = |&id: &FactId| {
            state.contains(id) && self.candidates[id].premises.iter().all(|&id| state.contains(id))
        };
        let candidates = std::iter::successors(previous, |&id| self.candidates[id].previous);
        let original = candidates.take(CANDIDATE_LIMIT).find(holds);
        match self.facts.established_at(at) {
            Some(own) if original.is_some() => self.originals[own] = original,
            Some(own) => {
                self.latest.insert(key, own);
                self.candidates[own] = Candidate { premises, previous };
            }
            None => {}
        }
        self.facts[original?].holder
    }
}
