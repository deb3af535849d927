//! Runs a small counted loop four iterations at a time, with one test and one step for each
//! counter.
//!
//! ```text
//! L: f(i); i = i + 1; if i < n goto L    =>    U: f(i); f(i + 1); f(i + 2); f(i + 3); i = i + 4
//!                                                 if i < n - 3 goto U; if i < n goto L
//! ```
//!
//! Sound because the fast loop runs only while `i < n - 3`, with that subtraction known not to
//! wrap: then the three tests that it leaves out would all pass, and `i + 3` does not wrap either.
//! The original loop does what remains.

use std::cmp::Reverse;

use cranelift_entity::{EntityRef, SecondaryMap};
use hashbrown::HashMap;

use crate::analysis::Universe;
use crate::analysis::induction::{Induction, is_signed_order};
use crate::ir::{
    BinOp, Block, BlockData, Body, Comparison, Entrance, Inst, InstKind, Loop, Operand, Rvalue,
    Stmt, TerminatorKind, Ty, UnOp, Var,
};
use crate::pass::Context;

const FACTOR: i64 = 4;
const MAX_INSTS: usize = 14;
/// Only so many of a function's loops, the deepest, are unrolled, which bounds its growth.
const MAX_LOOPS: usize = 256;
const MAX_STRIDE: u64 = 1 << 16;

/// A loop of one block that a counter ends.
#[derive(Clone, Copy)]
struct Counted {
    /// The test for going round again, with the counter on the left.
    test: Comparison,
    /// An ordering of the counter and the bound that implies the test.
    ordering: BinOp,
    stride: i64,
}

pub(super) fn run(body: &mut Body, cx: &mut Context<'_>) {
    let loops = body.loops();
    let mut leaves: Vec<_> = loops.leaves().collect();
    leaves.sort_by_key(|&id| Reverse(loops[id].depth));
    let candidates = leaves.into_iter().filter_map(|id| Some((id, counted(body, id)?)));
    let wanted: Vec<_> = candidates.take(MAX_LOOPS).collect();
    if wanted.is_empty() {
        return;
    }
    let is_crossing = Universe::Crossing.members(body);
    body.build_before_loops(&wanted, |body, entrance, &counted| {
        let stmt = body[entrance.header].terminator.stmt;
        cx.rewrote(stmt, format_args!("unrolled the loop {FACTOR} times"));
        let (lags, insts) = Default::default();
        Unroller { body, counted, is_crossing: &is_crossing, stmt, lags, insts }.unroll(entrance);
    });
}

fn counted(body: &Body, id: Loop) -> Option<Counted> {
    let &[block] = body.loops().blocks(id) else { return None };
    let insts = &body[block].insts;
    if insts.len() > MAX_INSTS || insts.iter().any(Inst::is_call) {
        return None;
    }
    Induction::of(body, id).counters.iter().find_map(|counter| {
        let ([step], [guard]) = (&counter.steps[..], &counter.guards[..]) else { return None };
        let (_, stride) =
            insts[step.at.index].as_step().filter(|step| step.1.unsigned_abs() <= MAX_STRIDE)?;
        let ordering = match (guard.stays_if.op, stride) {
            (op @ (BinOp::Lt | BinOp::Le | BinOp::LtU | BinOp::LeU), 1..) => op,
            (op @ (BinOp::Gt | BinOp::Ge | BinOp::GtU | BinOp::GeU), ..=-1) => op,
            (BinOp::Ne, 1..) => BinOp::Lt,
            (BinOp::Ne, ..=-1) => BinOp::Gt,
            _ => return None,
        };
        Some(Counted { test: guard.stays_if, ordering, stride })
    })
}

impl Counted {
    /// Whether the fast loop tests at 64 bits. Sign extension is free, and there the limit cannot
    /// wrap.
    fn is_widened(self) -> bool {
        self.test.ty == Ty::I32
            && is_signed_order(self.ordering)
            && self.test.rhs.as_const().is_none()
    }

    fn orders(self, lhs: Operand, rhs: Operand) -> Comparison {
        let ty = if self.is_widened() { Ty::I64 } else { self.test.ty };
        Comparison { op: self.ordering, ty, lhs, rhs }
    }
}

/// Copies iterations, putting off every step until the last.
struct Unroller<'a> {
    body: &'a mut Body,
    counted: Counted,
    is_crossing: &'a SecondaryMap<Var, bool>,
    /// The loop's test.
    stmt: Stmt,
    /// How far each variable is behind the value that it would have had.
    lags: HashMap<Var, i64>,
    /// The code of the block that is being written.
    insts: Vec<Inst>,
}

impl Unroller<'_> {
    /// Adds the test before the fast loop, the fast loop, and the test after it.
    fn unroll(&mut self, Entrance { preheader, header, .. }: Entrance) {
        let Counted { test, stride, .. } = self.counted;
        let exit = self.body[header].terminator.other_target(header).expect("the loop has an exit");
        let first_new = self.body.blocks().len();
        let [before, fast, after] = [0, 1, 2].map(|index| Block::new(first_new + index));

        let bound = self.as_tested(test.rhs);
        let ty = self.body.locals.ty(bound);
        let margin = Operand::int(ty, (FACTOR - 1) * stride);
        let limit = self.compute(Rvalue::Binary(BinOp::Sub, ty, bound, margin), self.stmt).into();
        self.body.insts_mut(preheader).append(&mut self.insts);
        let entry = match self.counted.is_widened() {
            true => TerminatorKind::Jump(before),
            false => TerminatorKind::Branch(self.counted.orders(limit, bound), before, header),
        };
        self.body.set_terminator(preheader, entry);

        let counter = self.as_tested(test.lhs);
        self.end_block(self.counted.orders(counter, limit), fast, header);
        (0..FACTOR).for_each(|round| self.iteration(header, round + 1 == FACTOR));
        let counter = self.as_tested(test.lhs);
        self.end_block(self.counted.orders(counter, limit), fast, after);
        self.end_block(test, header, exit);
    }

    /// The counter or the bound, at the width of the fast loop's test.
    fn as_tested(&mut self, value: Operand) -> Operand {
        match self.counted.is_widened() {
            true => self.compute(Rvalue::Unary(UnOp::Sext, Ty::I32, value), self.stmt).into(),
            false => value,
        }
    }

    fn end_block(&mut self, test: Comparison, then: Block, otherwise: Block) {
        let branch = TerminatorKind::Branch(test, then, otherwise);
        self.body.add_block(BlockData::new(std::mem::take(&mut self.insts), branch, self.stmt));
    }

    fn iteration(&mut self, block: Block, is_last: bool) {
        let insts = self.body.duplicate(block, self.is_crossing).insts;
        let is_only_write = |var| insts.iter().filter(|inst| inst.def() == Some(var)).count() == 1;
        for inst in &insts {
            let Some((var, stride)) = inst.as_step().filter(|step| is_only_write(step.0)) else {
                self.copy(inst.clone());
                continue;
            };
            let lag = self.lags.remove(&var).unwrap_or(0).wrapping_add(stride);
            if is_last {
                self.insts.push(Inst::assign(var, self.displaced(var, lag), inst.stmt));
            } else {
                self.lags.insert(var, lag);
            }
        }
    }

    /// Copies an instruction, adding the lag to each variable that it reads.
    fn copy(&mut self, mut inst: Inst) {
        let (Counted { test, ordering, .. }, stmt) = (self.counted, inst.stmt);
        let exact_widening = if is_signed_order(ordering) { UnOp::Sext } else { UnOp::Zext };
        if let InstKind::Assign(_, value) = &mut inst.kind
            && *value == Rvalue::Unary(exact_widening, Ty::I32, test.lhs)
            && let Some(&lag) = test.lhs.as_var().and_then(|counter| self.lags.get(&counter))
        {
            // The counter does not wrap, so the lag can go outside, where an address absorbs it.
            let wide = self.compute(*value, stmt);
            *value = self.displaced(wide, lag);
        } else {
            inst.for_each_operand_mut(|operand| {
                if let Operand::Var(var) = operand
                    && let Some(&lag) = self.lags.get(var)
                {
                    *var = self.compute(self.displaced(*var, lag), stmt);
                }
            });
        }
        self.insts.push(inst);
    }

    fn compute(&mut self, value: Rvalue, stmt: Stmt) -> Var {
        let temporary = self.body.locals.add_temp_for(value);
        self.insts.push(Inst::assign(temporary, value, stmt));
        temporary
    }

    fn displaced(&self, var: Var, offset: i64) -> Rvalue {
        let ty = self.body.locals.vars[var].ty;
        Rvalue::Binary(BinOp::Add, ty, var.into(), Operand::int(ty, offset))
    }
}
