//! Does a loop's index arithmetic at 64 bits, where it joins the address arithmetic around it.
//!
//! ```text
//! t = row + j; u = sext t    =>    d = sext(row + j) - sext j; ...loop...: w = sext j; u = w + d
//! ```
//!
//! A signed counter widens for free. An unsigned one that only indexes and ends the loop is
//! replaced by a 64-bit counter. Sound because the [induction analysis](crate::analysis::induction)
//! has shown that neither the counter nor the index wraps, so their wide values keep a constant
//! distance.

use crate::analysis::induction::{Chain, Counter, Derived, Induction, Link, is_signed_order};
use crate::ir::{BinOp, Block, Body, Edits, Inst, InstKind, Operand, Rvalue, Stmt, Ty, UnOp, Var};
use crate::pass::Context;

enum Plan {
    /// Compute this widened index from the widened counter.
    Index(Var, Derived),
    /// Replace this unsigned counter.
    Counter(Counter),
}

pub(super) fn run(body: &mut Body, cx: &mut Context<'_>) {
    let loops = body.loops();
    let plans_of =
        |id| plans(body, &Induction::of(body, id)).into_iter().map(move |plan| (id, plan));
    let plans: Vec<_> = loops.leaves().flat_map(plans_of).collect();
    body.with_preheaders(plans.iter().map(|plan| plan.0), |body, preheaders| {
        let mut edits = Edits::default();
        for (id, plan) in &plans {
            let stmt = body[loops[*id].header].terminator.stmt;
            let mut rewriter =
                Rewriter { body, edits: &mut edits, preheader: preheaders[id], stmt };
            let widened = match plan {
                Plan::Index(counter, index) => {
                    rewriter.index(*counter, index);
                    index.at
                }
                Plan::Counter(counter) => {
                    rewriter.counter(counter);
                    counter.steps[0].at
                }
            };
            cx.rewrote(body.stmt(widened), "widened an index of the loop to 64 bits");
        }
        edits.apply(body);
    });
}

fn plans(body: &Body, induction: &Induction) -> Vec<Plan> {
    let mut plans = Vec::new();
    let is_narrow = |counter: &&Counter| body.locals.vars[counter.var].ty == Ty::I32;
    for counter in induction.counters.iter().filter(is_narrow) {
        let is_linear =
            |links: &[Link], at| induction.is_linear(body, counter, &Chain(links.into()), at);
        let is_bounded = |guard| induction.is_bounded_by(body, counter, guard, false);
        if is_only_unsigned_index(counter) && counter.guards.iter().any(is_bounded) {
            plans.push(Plan::Counter(counter.clone()));
        } else {
            let is_index = |index: &&Derived| {
                is_widened_sum(&index.chain)
                    && is_linear(&[Link::Widen(UnOp::Sext)], index.at)
                    && is_linear(&index.chain.0, index.at)
            };
            let indices = counter.derived.iter().filter(is_index);
            plans.extend(indices.map(|index| Plan::Index(counter.var, index.clone())));
        }
    }
    plans
}

/// Whether the loop reads a counter only in its guards and through `zext`.
fn is_only_unsigned_index(counter: &Counter) -> bool {
    let is_unsigned = |value: &Derived| value.chain.0.first() == Some(&Link::Widen(UnOp::Zext));
    counter.other_reads == counter.guards.len()
        && !counter.derived.is_empty()
        && counter.derived.iter().all(is_unsigned)
}

/// Whether it is `sext(i + a - b ...)`.
fn is_widened_sum(chain: &Chain) -> bool {
    let [terms @ .., Link::Widen(UnOp::Sext)] = &chain.0[..] else { return false };
    !terms.is_empty() && terms.iter().all(|link| matches!(link, Link::Add(_) | Link::Sub(_)))
}

struct Rewriter<'a> {
    body: &'a mut Body,
    edits: &'a mut Edits,
    preheader: Block,
    stmt: Stmt,
}

impl Rewriter<'_> {
    fn index(&mut self, counter: Var, index: &Derived) {
        let widened = Rvalue::Unary(UnOp::Sext, Ty::I32, counter.into());
        let apply = |value: Var, link: &Link| self.before_loop(link.apply(Ty::I32, value.into()));
        let first_index = index.chain.0.iter().fold(counter, apply).into();
        let first_count = self.before_loop(widened).into();
        let distance =
            self.before_loop(Rvalue::Binary(BinOp::Sub, Ty::I64, first_index, first_count));
        let count = self.edits.compute(self.body, index.at, widened, self.body.stmt(index.at));
        let sum = Rvalue::Binary(BinOp::Add, Ty::I64, count.into(), distance.into());
        self.body.replace(index.at, InstKind::Assign(index.var, sum));
    }

    /// The narrow counter stays for `dead-assign` to remove, since code after the loop may read it.
    fn counter(&mut self, counter: &Counter) {
        let zero_extended = |value: Operand| Rvalue::Unary(UnOp::Zext, Ty::I32, value);
        let wide = self.before_loop(zero_extended(counter.var.into()));
        for (step, stride) in counter.steps.iter().filter_map(|step| Some((step, step.stride()?))) {
            let moved =
                Rvalue::Binary(BinOp::Add, Ty::I64, wide.into(), Operand::int(Ty::I64, stride));
            self.edits.insert_before(step.at, Inst::assign(wide, moved, self.body.stmt(step.at)));
        }
        for value in counter.derived.iter().filter(|value| value.chain.0.len() == 1) {
            self.body.replace(value.at, InstKind::Assign(value.var, Rvalue::Copy(wide.into())));
        }
        for guard in counter.guards.iter().filter(|guard| !is_signed_order(guard.stays_if.op)) {
            let bound = self.before_loop(zero_extended(guard.stays_if.rhs));
            self.body.edit_comparison(guard.block, |test| {
                let is_on_left = test.lhs == counter.var.into();
                (test.lhs, test.rhs) = if is_on_left {
                    (wide.into(), bound.into())
                } else {
                    (bound.into(), wide.into())
                };
                test.ty = Ty::I64;
            });
        }
    }

    fn before_loop(&mut self, value: Rvalue) -> Var {
        let at = self.body.end_of(self.preheader);
        self.edits.compute(self.body, at, value, self.stmt)
    }
}
