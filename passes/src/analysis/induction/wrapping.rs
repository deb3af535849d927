//! Proofs that an induction variable does not wrap, without which widening it is not linear.

use std::ops::RangeInclusive;

use super::chain::{Chain, Link};
use super::{Counter, Induction, Step};
use crate::ir::{
    BinOp, Block, Body, Comparison, Inst, InstKind, Location, Loop, Loops, Operand, Rvalue,
    TerminatorKind, Ty, UnOp,
};

/// The most that an index may move in one iteration and still count as having a small stride.
const SMALL_STRIDE: u64 = 1 << 16;
/// How many of a counter's accesses and guards are tried as proofs.
const PROOF_LIMIT: usize = 32;

/// A branch that leaves a loop unless a test holds.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Guard {
    /// The block that it ends.
    pub(crate) block: Block,
    /// The test, with the counter on the left and an invariant on the right.
    pub(crate) stays_if: Comparison,
    /// Where the loop goes on.
    pub(crate) inside: Block,
}

impl Guard {
    pub(super) fn ending(body: &Body, loops: &Loops, id: Loop, block: Block) -> Option<Self> {
        let terminator = &body[block].terminator;
        let TerminatorKind::Branch(_, a, b) = terminator.kind else { return None };
        let (inside, outside) = if loops.contains(id, a) { (a, b) } else { (b, a) };
        let stays_if = terminator.condition_for(inside).filter(|_| !loops.contains(id, outside))?;
        Some(Self { block, stays_if, inside })
    }
}

/// Whether a comparison orders integers as signed.
pub(crate) fn is_signed_order(op: BinOp) -> bool {
    matches!(op, BinOp::Lt | BinOp::Le | BinOp::Gt | BinOp::Ge)
}

/// The numbers that an integer type holds.
fn range_of(ty: Ty, is_signed: bool) -> RangeInclusive<i128> {
    let count = 1i128 << ty.bits();
    if is_signed { -count / 2..=count / 2 - 1 } else { 0..=count - 1 }
}

fn number(operand: Operand, is_signed: bool) -> Option<i128> {
    let value = operand.as_const()?;
    if is_signed { value.as_int().map(i128::from) } else { value.as_unsigned().map(i128::from) }
}

impl Induction {
    /// Whether every step of the counter moves the chain's value by the chain's
    /// [derivative](Chain::derivative) of the step. Without a widening it always does.
    pub(crate) fn is_linear(&self, body: &Body, counter: &Counter, chain: &Chain) -> bool {
        let Some((index, widening, _)) = chain.split_at_widening() else { return true };
        let is_signed = widening == UnOp::Sext;
        let mut guards = counter.guards.iter().take(PROOF_LIMIT);
        index.is_empty() && guards.any(|guard| self.is_bounded_by(body, counter, guard, is_signed))
            || is_signed && self.always_indexes_memory(body, counter, index)
    }

    /// The constant that a counter has on entry, if the one block before the loop assigns it.
    pub(crate) fn initial_value(&self, body: &Body, counter: &Counter) -> Option<Operand> {
        let (cfg, loops) = (body.cfg(), body.loops());
        let mut entrances = loops.entrances(self.of, &cfg);
        let before = entrances.next().filter(|_| entrances.next().is_none())?;
        match body[before].insts.iter().rfind(|inst| inst.def() == Some(counter.var))?.kind {
            InstKind::Assign(_, Rvalue::Copy(value @ Operand::Const(_))) => Some(value),
            _ => None,
        }
    }

    /// Whether the counter moves toward a guard's bound, and is stopped by it before it can wrap.
    pub(crate) fn is_bounded_by(
        &self,
        body: &Body,
        counter: &Counter,
        guard: &Guard,
        is_signed: bool,
    ) -> bool {
        let (dominators, loops) = (body.dominators(), body.loops());
        let [step] = counter.steps[..] else { return false };
        let Some(stride) = step.stride().map(i128::from) else { return false };
        let Comparison { op, ty, rhs, .. } = guard.stays_if;
        let range = range_of(ty, is_signed);
        let bound = |worst: &i128| number(rhs, is_signed).unwrap_or(*worst);
        let last = match (op, is_signed) {
            (BinOp::Lt, true) | (BinOp::LtU, false) if stride > 0 => bound(range.end()) - 1,
            (BinOp::Le, true) | (BinOp::LeU, false) if stride > 0 => bound(range.end()),
            (BinOp::Gt, true) | (BinOp::GtU, false) if stride < 0 => bound(range.start()) + 1,
            (BinOp::Ge, true) | (BinOp::GeU, false) if stride < 0 => bound(range.start()),
            _ => return false,
        };
        let is_tested_first =
            guard.block != step.at.block && dominators.dominates(guard.block, step.at.block);
        let is_tested_last = || {
            let first = self.initial_value(body, counter).and_then(|n| number(n, is_signed));
            first.is_some_and(|first| range.contains(&(first + stride)))
                && dominators.dominates_all(guard.block, &loops[self.of].latches)
        };
        self.is_reducible
            && loops.innermost(step.at.block) == Some(self.of)
            && range.contains(&(last + stride))
            && (is_tested_first || is_tested_last())
    }

    /// The contract's rule: objects are smaller than 2 GiB, so a signed index that addresses memory
    /// at every step of a small stride cannot wrap without an invalid access.
    fn always_indexes_memory(&self, body: &Body, counter: &Counter, index: &[Link]) -> bool {
        let movement =
            |step: &Step| Some(step.stride()?.checked_mul(Chain::scale(index)?)?.unsigned_abs());
        let total =
            counter.steps.iter().try_fold(0u64, |sum, step| sum.checked_add(movement(step)?));
        let uses_index = |chain: &Chain| match chain.split_at_widening() {
            Some((other, UnOp::Sext, rest)) if other == index => {
                Chain::scale(rest).is_some_and(|scale| (1..1 << 31).contains(&scale.unsigned_abs()))
            }
            _ => false,
        };
        let accesses =
            counter.accesses.iter().take(PROOF_LIMIT).filter(|access| uses_index(&access.1));
        let is_covered =
            |step: &Step| accesses.clone().any(|access| accompanies(body, access.0, step.at));
        self.is_reducible
            && total.is_some_and(|total| total <= SMALL_STRIDE)
            && counter.steps.iter().all(is_covered)
    }
}

/// Whether an access happens before each execution of a step, or straight after it.
fn accompanies(body: &Body, access: Location, step: Location) -> bool {
    if access.block == step.block {
        let between = body[step.block].insts.get(step.index..access.index).unwrap_or_default();
        return !between.iter().any(Inst::may_stop);
    }
    let loops = body.loops();
    loops.innermost(access.block) == loops.innermost(step.block)
        && body.dominators().dominates(access.block, step.block)
}
