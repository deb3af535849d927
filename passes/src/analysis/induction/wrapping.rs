//! Proofs that an induction variable does not wrap, without which widening it is not linear.

use std::ops::RangeInclusive;

use smallvec::smallvec;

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
pub(crate) fn range_of(ty: Ty, is_signed: bool) -> RangeInclusive<i128> {
    let count = 1i128 << ty.bits();
    if is_signed { -count / 2..=count / 2 - 1 } else { 0..=count - 1 }
}

fn number(operand: Operand, is_signed: bool) -> Option<i128> {
    let value = operand.as_const()?;
    if is_signed { value.as_int().map(i128::from) } else { value.as_unsigned().map(i128::from) }
}

impl Induction {
    /// Whether the chain's value, as computed at one place, has moved since the loop's entry by the
    /// chain's [derivative](Chain::derivative) of each step. Without a widening it always has.
    pub(crate) fn is_linear(
        &self,
        body: &Body,
        counter: &Counter,
        chain: &Chain,
        at: Location,
    ) -> bool {
        let Some((index, widening, _)) = chain.split_at_widening() else { return true };
        let is_signed = widening == UnOp::Sext;
        let mut guards = counter.guards.iter().take(PROOF_LIMIT);
        let vouches = |access: &(Location, Chain)| {
            indexes_named_array(body, access) || self.sees_same_value(body, counter, access.0, at)
        };
        index.is_empty() && guards.any(|guard| self.is_bounded_by(body, counter, guard, is_signed))
            || is_signed && self.unwrapped_accesses(body, counter, index).any(vouches)
    }

    /// Whether a guard would decide the same if the counter were widened once, before the loop.
    pub(crate) fn can_widen_guard(
        &self,
        body: &Body,
        counter: &Counter,
        guard: &Guard,
        widening: UnOp,
    ) -> bool {
        let is_linear =
            |at| self.is_linear(body, counter, &Chain(smallvec![Link::Widen(widening)]), at);
        // Where the narrow counter wraps, the wide one passes the bound and leaves the loop. The
        // narrow one leaves too, or else goes on to an invalid access.
        let approaches = |step: &Step| match guard.stays_if.op {
            BinOp::Lt | BinOp::Le => step.stride().is_some_and(|stride| stride > 0),
            BinOp::Gt | BinOp::Ge => step.stride().is_some_and(|stride| stride < 0),
            _ => false,
        };
        is_linear(body.end_of(guard.block))
            || counter.steps.iter().all(approaches) && is_linear(body.start_of(guard.inside))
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

    /// The accesses at which a signed index has not wrapped, by the contract's rule: objects are
    /// smaller than 2 GiB, so of two accesses from one base with a wrap between them, one is
    /// invalid. That says nothing of a step before the first access or after the last, since the
    /// base may lie far outside the object.
    fn unwrapped_accesses<'a>(
        &self,
        body: &Body,
        counter: &'a Counter,
        index: &[Link],
    ) -> impl Iterator<Item = &'a (Location, Chain)> {
        let movement =
            |step: &Step| Some(step.stride()?.checked_mul(Chain::scale(index)?)?.unsigned_abs());
        let total =
            counter.steps.iter().try_fold(0u64, |sum, step| sum.checked_add(movement(step)?));
        let applies = self.is_reducible && total.is_some_and(|total| total <= SMALL_STRIDE);
        let uses_index = move |chain: &Chain| match chain.split_at_widening() {
            Some((other, UnOp::Sext, rest)) if other == index => {
                Chain::scale(rest).is_some_and(|scale| (1..1 << 31).contains(&scale.unsigned_abs()))
            }
            _ => false,
        };
        let first = self.initial_value(body, counter).and_then(Operand::as_int);
        let starts_small = index.is_empty() && first.is_some_and(|n| n.unsigned_abs() < 1 << 30);
        let accesses = counter.accesses.iter().take(PROOF_LIMIT);
        accesses.clone().filter(move |(_, chain)| {
            let is_covered = |step: &Step| {
                accesses.clone().filter(|access| access.1 == *chain).any(|access| {
                    let may_step_first = starts_small || indexes_named_array(body, access);
                    comes_before_each(body, access.0, step.at)
                        || may_step_first && leads_straight_to(body, step.at, access.0)
                })
            };
            applies && uses_index(chain) && counter.steps.iter().all(is_covered)
        })
    }

    /// Whether the value that the counter has at a place is sure to be used by an access, which
    /// comes before that place or straight after it.
    fn sees_same_value(
        &self,
        body: &Body,
        counter: &Counter,
        access: Location,
        at: Location,
    ) -> bool {
        let (cfg, loops) = (body.cfg(), body.loops());
        let order = |at: Location| (cfg.rank(at.block), at.index);
        let between = order(access).min(order(at))..order(access).max(order(at));
        // A step in an inner loop can go round and come between two blocks that both precede it.
        let may_intervene = |step: &Step| {
            between.contains(&order(step.at))
                || access.block != at.block && loops.innermost(step.at.block) != Some(self.of)
        };
        (body.dominators().precedes(access, at) || leads_straight_to(body, at, access))
            && !counter.steps.iter().any(may_intervene)
    }
}

/// Whether an access is to an element, of two bytes or more, of a slot or global. A valid index is
/// then too far from the ends of its range for a step on either side of the access to wrap.
fn indexes_named_array(body: &Body, (at, chain): &(Location, Chain)) -> bool {
    let Some((_, _, &[Link::Mul(size), Link::Add(array)])) = chain.split_at_widening() else {
        return false;
    };
    let (InstKind::Assign(_, Rvalue::Load(_, address)) | InstKind::Store(_, address, _)) =
        body[at.block].insts[at.index].kind
    else {
        return false;
    };
    let offset = i64::from(array.split_offset().1) + i64::from(address.offset);
    array.is_address() && size.as_int() >= Some(2) && offset.unsigned_abs() < 1 << 30
}

/// Whether an access happens before each execution of a step.
fn comes_before_each(body: &Body, access: Location, step: Location) -> bool {
    let loops = body.loops();
    loops.innermost(access.block) == loops.innermost(step.block)
        && body.dominators().precedes(access, step)
}

/// Whether control is sure to get from one place to a later one in the same block.
fn leads_straight_to(body: &Body, from: Location, to: Location) -> bool {
    let between = body[from.block].insts.get(from.index..to.index);
    from.block == to.block && between.is_some_and(|insts| !insts.iter().any(Inst::may_stop))
}
