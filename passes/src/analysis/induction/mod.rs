//! Induction variables: the counters of a loop, and the values that are linear in them.
//!
//! A *counter* is a variable that the loop changes only by adding or subtracting invariants. A
//! *derived* value is a counter put through a [`Chain`] of linear operations, such as
//! `base + sext(i) * 4`.

mod chain;
mod scan;
mod wrapping;

pub(crate) use chain::{Chain, Link};
pub(crate) use wrapping::{Guard, is_signed_order, range_of};

use crate::ir::{Body, Location, Loop, Operand, Var};

/// In a loop of more blocks, such as an interpreter's, the counters are no share of the work.
const MAX_BLOCKS: usize = 512;

/// A basic induction variable.
#[derive(Clone, Debug)]
pub(crate) struct Counter {
    /// The variable.
    pub(crate) var: Var,
    /// All assignments to it in the loop, inner loops included.
    pub(crate) steps: Vec<Step>,
    /// The assignments of values that are linear in it, each after those that it builds on.
    pub(crate) derived: Vec<Derived>,
    /// The loads and stores whose address is linear in it.
    pub(crate) accesses: Vec<(Location, Chain)>,
    /// The tests that compare it with an invariant and may leave the loop.
    pub(crate) guards: Vec<Guard>,
    /// How often the loop reads it other than to step it or to derive a value.
    pub(crate) other_reads: usize,
}

/// An assignment that moves a counter.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Step {
    /// The assignment.
    pub(crate) at: Location,
    /// The invariant by which it moves.
    pub(crate) amount: Operand,
    /// Whether the amount is subtracted.
    pub(crate) is_downward: bool,
}

impl Step {
    /// The signed amount, if it is constant.
    pub(crate) fn stride(&self) -> Option<i64> {
        let amount = self.amount.as_int()?;
        if self.is_downward { amount.checked_neg() } else { Some(amount) }
    }
}

/// An assignment of a value that is linear in the counter's value at that point.
#[derive(Clone, Debug)]
pub(crate) struct Derived {
    /// The assignment.
    pub(crate) at: Location,
    /// Its variable.
    pub(crate) var: Var,
    /// How the value follows from the counter.
    pub(crate) chain: Chain,
    /// How often the loop reads the variable to step a counter or to derive a further value.
    pub(crate) linear_reads: usize,
}

/// The induction variables of one loop.
#[derive(Clone, Debug)]
pub(crate) struct Induction {
    /// The loop.
    pub(crate) of: Loop,
    /// Its counters.
    pub(crate) counters: Vec<Counter>,
    /// Whether every cycle within the loop is a natural loop, so that a block outside the inner
    /// loops runs at most once an iteration.
    is_reducible: bool,
}

impl Induction {
    /// Analyzes a loop, in time proportional to its size. A huge one is given no counters.
    pub(crate) fn of(body: &Body, id: Loop) -> Self {
        let (cfg, dominators, loops) = (body.cfg(), body.dominators(), body.loops());
        if loops.blocks(id).len() > MAX_BLOCKS {
            return Self { of: id, counters: Vec::new(), is_reducible: false };
        }
        let is_reducible = loops.blocks(id).iter().all(|&from| {
            let is_natural = |&to| cfg.rank(to) > cfg.rank(from) || dominators.dominates(to, from);
            cfg.successors(from).iter().all(is_natural)
        });
        Self { of: id, counters: scan::counters(body, id), is_reducible }
    }
}
