//! Decides which values get a follower, and whether one can take over the loop's test.

use std::cell::OnceCell;

use cranelift_entity::SecondaryMap;

use crate::analysis::Liveness;
use crate::analysis::induction::{Chain, Counter, Derived, Induction, Link, Step};
use crate::ir::{BinOp, Body, Operand, Ty, UnOp, Var};

/// Every follower moves at every step, so both are limited.
const STEP_LIMIT: usize = 4;
const FOLLOWER_LIMIT: usize = 8;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Policy {
    Always,
    /// A product and a sum are one dispatch each, and the product in an address is free.
    WhereItPays,
}

pub(super) struct Plan {
    pub(super) counter: Counter,
    /// The chains that get a follower.
    pub(super) chains: Vec<Chain>,
    /// The chain, by index, whose follower replaces the counter in its one guard, and the
    /// comparison.
    pub(super) new_test: Option<(usize, BinOp)>,
}

pub(super) struct Planner<'a> {
    body: &'a Body,
    policy: Policy,
    reads: OnceCell<SecondaryMap<Var, u32>>,
    liveness: OnceCell<Liveness<'a>>,
}

impl<'a> Planner<'a> {
    pub(super) fn new(body: &'a Body, policy: Policy) -> Self {
        Self { body, policy, reads: OnceCell::new(), liveness: OnceCell::new() }
    }

    pub(super) fn plan(&self, induction: &Induction) -> Vec<Plan> {
        let counters =
            induction.counters.iter().filter(|counter| counter.steps.len() <= STEP_LIMIT);
        counters.filter_map(|counter| self.plan_counter(induction, counter)).collect()
    }

    fn plan_counter(&self, induction: &Induction, counter: &Counter) -> Option<Plan> {
        let wanted: Vec<_> = counter.derived.iter().filter(|value| self.is_wanted(value)).collect();
        let mut chains = Vec::new();
        for Derived { chain, .. } in &wanted {
            if chain.has_product() && chains.len() < FOLLOWER_LIMIT && !chains.contains(chain) {
                chains.extend(
                    linear_part(self.body, induction, counter, chain)
                        .filter(|part| !chains.contains(part)),
                );
            }
        }
        let is_spare =
            !chains.is_empty() && wanted.iter().all(|value| chains.contains(&value.chain));
        let mut new_test = is_spare.then(|| self.new_test(induction, counter, &chains)).flatten();
        let is_free = |chain: &Chain| counter.accesses.iter().any(|access| access.1 == *chain);
        if self.policy == Policy::WhereItPays && (new_test.is_none() || chains.iter().any(is_free))
        {
            new_test = None;
            chains.retain(|chain| self.is_computed_in_inner_loop(counter, chain));
        }
        (!chains.is_empty()).then(|| Plan { counter: counter.clone(), chains, new_test })
    }

    /// Whether a value is more than a stage on the way to others.
    fn is_wanted(&self, value: &Derived) -> bool {
        let reads = self.reads.get_or_init(|| self.body.read_counts());
        reads[value.var] as usize > value.linear_reads
    }

    fn is_computed_in_inner_loop(&self, counter: &Counter, chain: &Chain) -> bool {
        let loops = self.body.loops();
        let stepped = counter.steps.iter().map(|step| loops.depth(step.at.block)).max();
        counter
            .derived
            .iter()
            .any(|value| value.chain == *chain && Some(loops.depth(value.at.block)) > stepped)
    }

    fn new_test(
        &self,
        induction: &Induction,
        counter: &Counter,
        chains: &[Chain],
    ) -> Option<(usize, BinOp)> {
        let ([guard], 1) = (&counter.guards[..], counter.other_reads) else { return None };
        let op = guard.stays_if.op;
        let test = chains.iter().enumerate().find_map(|(index, chain)| {
            let op = match chain.split_at_widening() {
                Some(([], widening, rest)) => widened_order(op, widening).filter(|_| {
                    cannot_overflow(self.body, counter, chain, rest)
                        && induction.can_widen_guard(self.body, counter, guard, widening)
                }),
                Some(_) => None,
                None => keeps_order_in_range(self.body, induction, counter, chain).then_some(op),
            };
            Some((index, op?))
        })?;
        let (cfg, loops) = (self.body.cfg(), self.body.loops());
        let liveness = self.liveness.get_or_init(|| Liveness::compute(self.body));
        let targets = loops.blocks(induction.of).iter().flat_map(|&block| cfg.successors(block));
        let mut exits = targets.filter(|&&block| !loops.contains(induction.of, block));
        exits.all(|&exit| !liveness.live_in(exit).contains(counter.var)).then_some(test)
    }
}

/// The chain if it is linear; failing that, the part before its widening, if that has a product.
fn linear_part(
    body: &Body,
    induction: &Induction,
    counter: &Counter,
    chain: &Chain,
) -> Option<Chain> {
    let mut values = counter.derived.iter().filter(|value| value.chain == *chain);
    if values.all(|value| induction.is_linear(body, counter, chain, value.at)) {
        return Some(chain.clone());
    }
    Some(Chain(chain.split_at_widening()?.0.into())).filter(Chain::has_product)
}

/// The comparison of widened values that agrees with `op` on the narrow ones.
fn widened_order(op: BinOp, widening: UnOp) -> Option<BinOp> {
    use BinOp::*;
    match (op, widening) {
        (Eq | Ne, _) | (Lt | Le | Gt | Ge, UnOp::Sext) => Some(op),
        (LtU, UnOp::Zext) => Some(Lt),
        (LeU, UnOp::Zext) => Some(Le),
        (GtU, UnOp::Zext) => Some(Gt),
        (GeU, UnOp::Zext) => Some(Ge),
        _ => None,
    }
}

/// Whether the links after a widening increase strictly, and stay far inside 64 bits, whatever the
/// 32 bits were. An address is far from the ends of the range too, and a variable is taken for one
/// if the loop reaches memory through it at every step.
fn cannot_overflow(body: &Body, counter: &Counter, chain: &Chain, links: &[Link]) -> bool {
    let dominators = body.dominators();
    let is_address = counter.accesses.iter().any(|(at, address)| {
        let is_passed = |step: &Step| dominators.dominates(at.block, step.at.block);
        address == chain && counter.steps.iter().all(is_passed)
    });
    let is_modest = |(index, link): (usize, &Link)| match *link {
        Link::Mul(factor) => factor.as_int().is_some_and(|factor| factor > 0),
        Link::Add(Operand::Const(n)) | Link::Sub(Operand::Const(n)) => {
            i32::try_from(n.bits() as i64).is_ok()
        }
        Link::Add(base) => {
            (is_address || base.is_address()) && Chain::scale(&links[index..]) == Some(1)
        }
        _ => false,
    };
    Chain::scale(links).is_some_and(|scale| scale < 1 << 24)
        && links.iter().enumerate().all(is_modest)
}

/// Whether the counter runs between constants, over which the chain increases and does not wrap.
fn keeps_order_in_range(
    body: &Body,
    induction: &Induction,
    counter: &Counter,
    chain: &Chain,
) -> bool {
    let guard = &counter.guards[0];
    let fits = |n: &i64| guard.stays_if.ty == Ty::I64 || i32::try_from(*n).is_ok();
    let apply = |n: i64, link: &Link| {
        let result = match *link {
            Link::Add(other) => n.checked_add(other.as_int()?),
            Link::Sub(other) => n.checked_sub(other.as_int()?),
            Link::Mul(factor) => n.checked_mul(factor.as_int().filter(|&factor| factor > 0)?),
            _ => None,
        };
        result.filter(fits)
    };
    let stays_in_range = |end: Option<Operand>| {
        let end = end?.as_int()?;
        chain.0.iter().try_fold(end, apply)?;
        chain.0.iter().try_fold(end.checked_add(counter.steps[0].stride()?)?, apply)
    };
    induction.is_bounded_by(body, counter, guard, true)
        && stays_in_range(induction.initial_value(body, counter)).is_some()
        && stays_in_range(Some(guard.stays_if.rhs)).is_some()
}
