//! Replaces a loop that only counts by its result.
//!
//! ```text
//! L: i = i + 1; s = s + k; if i < n goto L    =>    i = i + 1; s = s + k
//!                                                   if i < n { s = s + k * (n - i); i = n }
//! ```
//!
//! Once its test has held, the loop goes round until the counter passes the bound, and that number of
//! steps is exact in wrapping arithmetic. Where the counter could step over the bound, a test keeps the
//! loop, so one that never ends still never ends. It takes a loop of one block, as `rotate` leaves it.

use hashbrown::HashSet;

use crate::analysis::induction::{is_signed_order, range_of};
use crate::ir::{
    BinOp, Block, BlockData, Body, Comparison, Inst, InstKind, Operand, Rvalue, TerminatorKind, Ty,
    UnOp, Var,
};
use crate::pass::Context;

/// `var = var op amount`, with a sum or a difference.
type Step = (Var, BinOp, Operand);

struct Counting {
    steps: Vec<Step>,
    /// With the counter on the left.
    stays_if: Comparison,
    stride: i64,
    exit: Block,
}

pub(super) fn run(body: &mut Body, cx: &mut Context<'_>) {
    for block in body.blocks().keys() {
        let Some(counting) = Counting::of(body, block) else { continue };
        let stmt = body[block].terminator.stmt;
        cx.rewrote(stmt, "computed the result of a loop that only counts");
        let [check, finish] =
            [(); 2].map(|()| body.add_block(BlockData::jump(counting.exit, stmt)));
        let distance = counting.distance(body, check);
        let kind = match counting.condition_to_end(body, check, distance) {
            Some(test) => TerminatorKind::Branch(test, finish, block),
            None => TerminatorKind::Jump(finish),
        };
        body.set_terminator(check, kind);
        counting.take_all_steps(body, finish, distance);
        body.retarget(block, |target| if target == block { check } else { target });
    }
}

impl Counting {
    fn of(body: &Body, block: Block) -> Option<Self> {
        let BlockData { insts, terminator } = &body[block];
        let test = terminator.condition_for(block).filter(|test| test.ty.is_int())?;
        let exit = terminator.other_target(block)?;
        let steps: Vec<_> = insts.iter().map(as_step).collect::<Option<_>>()?;
        let changed: HashSet<Operand> = steps.iter().map(|step| step.0.into()).collect();
        let stays_if = if changed.contains(&test.lhs) { test } else { test.swapped() };
        let stride =
            insts.iter().filter_map(Inst::as_step).find(|it| stays_if.lhs == it.0.into())?.1;
        let approaches = match stays_if.op {
            BinOp::Lt | BinOp::Le | BinOp::LtU | BinOp::LeU => stride > 0,
            BinOp::Gt | BinOp::Ge | BinOp::GtU | BinOp::GeU => stride < 0,
            op => op == BinOp::Ne && stride != 0,
        };
        let mut invariants = steps.iter().map(|step| step.2).chain([stays_if.rhs]);
        let is_plain = changed.len() == steps.len() && !invariants.any(|it| changed.contains(&it));
        (approaches && is_plain && stride.unsigned_abs() < 1 << 30).then_some(Self {
            steps,
            stays_if,
            stride,
            exit,
        })
    }

    fn number(&self, number: i64) -> Operand {
        Operand::int(self.stays_if.ty, number)
    }

    fn compute(&self, body: &mut Body, block: Block, op: BinOp, a: Operand, b: Operand) -> Operand {
        body.append(block, Rvalue::Binary(op, self.stays_if.ty, a, b))
    }

    fn is_strict(&self) -> bool {
        !matches!(self.stays_if.op, BinOp::Le | BinOp::Ge | BinOp::LeU | BinOp::GeU)
    }

    /// How far the counter is from the bound, as unsigned.
    fn distance(&self, body: &mut Body, block: Block) -> Operand {
        let Comparison { lhs: counter, rhs: bound, .. } = self.stays_if;
        let (from, to) = if self.stride > 0 { (counter, bound) } else { (bound, counter) };
        self.compute(body, block, BinOp::Sub, to, from)
    }

    /// The counter meets the bound exactly, or the bound leaves room for the step that passes it. A
    /// step of one toward a strict bound always does.
    fn condition_to_end(
        &self,
        body: &mut Body,
        block: Block,
        distance: Operand,
    ) -> Option<Comparison> {
        let Comparison { op, ty, rhs: bound, .. } = self.stays_if;
        let overshoot = i128::from(self.stride.abs() - i64::from(self.is_strict()));
        if overshoot == 0 {
            return None;
        }
        if op == BinOp::Ne {
            let rest =
                self.compute(body, block, BinOp::RemU, distance, self.number(self.stride.abs()));
            return Some(Comparison { op: BinOp::Eq, ty, lhs: rest, rhs: self.number(0) });
        }
        let (least, most) = range_of(ty, is_signed_order(op)).into_inner();
        let (limit, op) = match (self.stride > 0, is_signed_order(op)) {
            (true, true) => (most - overshoot, BinOp::Le),
            (true, false) => (most - overshoot, BinOp::LeU),
            (false, true) => (least + overshoot, BinOp::Ge),
            (false, false) => (least + overshoot, BinOp::GeU),
        };
        Some(Comparison { op, ty, lhs: bound, rhs: self.number(limit as i64) })
    }

    fn take_all_steps(&self, body: &mut Body, block: Block, distance: Operand) {
        let inside =
            self.compute(body, block, BinOp::Sub, distance, self.number(self.is_strict().into()));
        let further =
            self.compute(body, block, BinOp::DivU, inside, self.number(self.stride.abs()));
        let trips = self.compute(body, block, BinOp::Add, further, self.number(1));
        for &(var, op, amount) in &self.steps {
            let ty = body.locals.vars[var].ty;
            let trips = match (self.stays_if.ty, ty) {
                (Ty::I32, Ty::I64) => body.append(block, Rvalue::Unary(UnOp::Zext, Ty::I32, trips)),
                (Ty::I64, Ty::I32) => body.append(block, Rvalue::Unary(UnOp::Wrap, Ty::I64, trips)),
                _ => trips,
            };
            let total = body.append(block, Rvalue::Binary(BinOp::Mul, ty, trips, amount));
            body.assign(block, var, Rvalue::Binary(op, ty, var.into(), total));
        }
    }
}

fn as_step(inst: &Inst) -> Option<Step> {
    match inst.kind {
        InstKind::Assign(var, Rvalue::Binary(op @ (BinOp::Add | BinOp::Sub), ty, a, amount)) => {
            (ty.is_int() && a == var.into()).then_some((var, op, amount))
        }
        _ => None,
    }
}
