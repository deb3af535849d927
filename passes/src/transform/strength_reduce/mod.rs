//! Strength reduction of induction variables.
//!
//! ```text
//!     i = 0                          p = a; end = a + sext(n) * 4
//! b1: if i < n goto b2 else b3   b1: if p < end goto b2 else b3
//! b2: t = a + sext(i) * 4     => b2: i32[p] = 0
//!     i32[t] = 0                     p = p + 4
//!     i = i + 1                      goto b1
//!     goto b1
//! ```
//!
//! A value `f(i)` that is linear in a counter gets a *follower*: a variable that starts as `f(i)`
//! before the loop and moves at every step of `i`. Wrapping arithmetic is a ring, so the follower
//! stays equal to `f(i)`; where `f` widens, that needs a proof that the narrow value does not wrap.
//! If the counter is then left with nothing to do but end the loop, and `f` keeps order, a follower
//! takes over the test and the counter goes.

mod plan;

use cranelift_entity::SecondaryMap;

use self::plan::{Plan, Planner, Policy};
use crate::analysis::evaluate;
use crate::analysis::induction::{Chain, Guard, Induction};
use crate::ir::{
    BinOp, Block, Body, Comparison, Declarations, Edits, Inst, InstKind, Loop, Operand, Rvalue,
    Stmt, TerminatorKind, Var,
};
use crate::pass::Context;

/// Loops with more levels of loops inside them are left alone, which keeps the time linear.
const HEIGHT_LIMIT: u32 = 4;

/// Reduces every product that it can.
pub(super) fn run(body: &mut Body, cx: &mut Context<'_>) {
    reduce(body, cx, Policy::Always);
}

/// Reduces only where that saves dispatches.
pub(super) fn run_where_it_pays(body: &mut Body, cx: &mut Context<'_>) {
    reduce(body, cx, Policy::WhereItPays);
}

/// Goes from the inside out. Loops of one height are disjoint, so they are planned together.
fn reduce(body: &mut Body, cx: &mut Context<'_>, policy: Policy) {
    for height in 0..=HEIGHT_LIMIT {
        let wave = loops_of_height(body, height);
        if wave.is_empty() {
            return;
        }
        let planner = Planner::new(body, policy);
        let wave = wave.into_iter().filter(|&id| has_product(body, id));
        let plans_of =
            |id| planner.plan(&Induction::of(body, id)).into_iter().map(move |plan| (id, plan));
        let plans: Vec<_> = wave.flat_map(plans_of).collect();
        carry_out(body, &plans, cx);
    }
}

fn loops_of_height(body: &Body, height: u32) -> Vec<Loop> {
    let loops = body.loops();
    let mut heights = SecondaryMap::<Loop, u32>::new();
    for id in loops.ids() {
        if let Some(parent) = loops[id].parent {
            heights[parent] = heights[parent].max(heights[id] + 1);
        }
    }
    loops.ids().filter(|&id| heights[id] == height).collect()
}

fn has_product(body: &Body, id: Loop) -> bool {
    body.loops().blocks(id).iter().flat_map(|&block| &body[block].insts).any(|inst| {
        match inst.kind {
            InstKind::Assign(_, Rvalue::Binary(BinOp::Mul | BinOp::Shl, ty, ..)) => ty.is_int(),
            _ => false,
        }
    })
}

fn carry_out(body: &mut Body, plans: &[(Loop, Plan)], cx: &mut Context<'_>) {
    body.with_preheaders(plans.iter().map(|plan| plan.0), |body, preheaders| {
        let mut edits = Edits::default();
        for (id, plan) in plans {
            let (preheader, stmt) = (preheaders[id], body.stmt(plan.counter.steps[0].at));
            Rewriter { body, edits: &mut edits, decls: cx.decls, preheader, stmt }.apply(plan, cx);
        }
        edits.apply(body);
    });
}

/// Rewrites the uses of one counter.
struct Rewriter<'a> {
    body: &'a mut Body,
    edits: &'a mut Edits,
    decls: &'a Declarations,
    preheader: Block,
    /// The statement that the code before the loop is put down to.
    stmt: Stmt,
}

impl Rewriter<'_> {
    fn apply(&mut self, plan: &Plan, cx: &mut Context<'_>) {
        let counter = &plan.counter;
        let followers: Vec<_> =
            plan.chains.iter().map(|chain| self.add_follower(plan, chain)).collect();
        let name = self.body.locals.vars[counter.var].clone();
        for value in &counter.derived {
            if let Some(index) = plan.chains.iter().position(|chain| *chain == value.chain) {
                self.body.replace(
                    value.at,
                    InstKind::Assign(value.var, Rvalue::Copy(followers[index].into())),
                );
                cx.rewrote(
                    self.body.stmt(value.at),
                    format_args!("turned a product of `{name}` into a sum"),
                );
            } else if plan.new_test.is_some() {
                self.edits.remove(value.at);
            }
        }
        if let Some((index, op)) = plan.new_test {
            let guard = counter.guards[0];
            self.replace_test(guard, op, followers[index], &plan.chains[index]);
            counter.steps.iter().for_each(|step| self.edits.remove(step.at));
            let stmt = self.body[guard.block].terminator.stmt;
            cx.rewrote(stmt, format_args!("replaced the loop's test, and dropped `{name}`"));
        }
    }

    /// Compares a follower with its chain's value at the bound.
    fn replace_test(&mut self, guard: Guard, op: BinOp, follower: Var, chain: &Chain) {
        let rhs = self.compute(chain, guard.stays_if.rhs);
        let test = Comparison { op, ty: self.body.locals.ty(rhs), lhs: follower.into(), rhs };
        // The targets are read afresh, as one may have become the preheader of another loop.
        if let TerminatorKind::Branch(_, a, b) = self.body[guard.block].terminator.kind {
            let outside = if a == guard.inside { b } else { a };
            let branch = TerminatorKind::Branch(test, guard.inside, outside);
            self.body.set_terminator(guard.block, branch);
        }
    }

    fn add_follower(&mut self, plan: &Plan, chain: &Chain) -> Var {
        let start = self.compute(chain, plan.counter.var.into());
        let ty = self.body.locals.ty(start);
        let follower = self.assign_before_loop(Rvalue::Copy(start));
        for step in &plan.counter.steps {
            let amount = self.compute(&chain.derivative(), step.amount);
            let op = if step.is_downward { BinOp::Sub } else { BinOp::Add };
            let moved = Rvalue::Binary(op, ty, follower.into(), amount);
            self.edits
                .insert_before(step.at, Inst::assign(follower, moved, self.body.stmt(step.at)));
        }
        follower
    }

    /// Applies a chain to an operand, before the loop.
    fn compute(&mut self, chain: &Chain, start: Operand) -> Operand {
        chain.0.iter().fold(start, |operand, link| {
            let value = link.apply(self.body.locals.ty(operand), operand);
            evaluate::rvalue(value, self.decls)
                .unwrap_or_else(|| self.assign_before_loop(value).into())
        })
    }

    fn assign_before_loop(&mut self, value: Rvalue) -> Var {
        let at = self.body.end_of(self.preheader);
        self.edits.compute(self.body, at, value, self.stmt)
    }
}
