//! Joins neighbouring instructions that the catalog has one handler for, and picks the handlers
//! that read registers in place of slots.
//!
//! This is a shortest-path search from the end of the listing: the cost from a step on is that of
//! its best group, plus the cost from where that group ends.

use super::listing::{Listing, Step};
use crate::fast::catalog::CATALOG;
use crate::fast::dispatch::Handler;
use crate::fast::shape::{Mask, Symbol};
use crate::fast::trie::Prefix;

/// Instructions that one dispatch executes.
#[derive(Clone, Copy)]
pub(super) struct Group {
    pub handler: Handler,
    /// The step after its last.
    pub end: usize,
    /// The slots that it reads from a register, and that so have no operand.
    pub from_registers: Mask,
}

/// Whether a group may reach across a [`Step::Charge`].
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Charges {
    Ignore,
    Respect,
}

/// For each step that is an instruction, the group to start there at the least cost.
pub(super) fn best_groups(listing: &Listing, charges: Charges) -> Vec<Option<Group>> {
    let mut groups = vec![None; listing.steps.len()];
    let mut costs = vec![0; listing.steps.len() + 1];
    for (index, step) in listing.steps.iter().enumerate().rev() {
        costs[index] = costs[index + 1];
        if let Step::Inst(_) = step {
            let mut search = Search { listing, charges, costs: &costs, best: None };
            search.walk(Prefix::EMPTY, index, Slots::default());
            let (cost, group) = search.best.expect("a tile is a shape of the catalog");
            (costs[index], groups[index]) = (cost, Some(group));
        }
    }
    groups
}

/// What a dispatch costs, and what it saves to read a register and not wait for the slot.
const DISPATCH_COST: i64 = 3;
const REGISTER_GAIN: i64 = 2;

/// The slots spelled so far, and those among them that a register mirrors.
#[derive(Clone, Copy, Default)]
struct Slots {
    count: u32,
    mirrored: Mask,
}

struct Search<'a> {
    listing: &'a Listing,
    charges: Charges,
    /// The cost of the code from each later step on.
    costs: &'a [i64],
    best: Option<(i64, Group)>,
}

impl Search<'_> {
    /// Spells the instructions from `step` on, for as long as the catalog follows.
    fn walk(&mut self, mut prefix: Prefix, step: usize, mut slots: Slots) -> Option<()> {
        let pieces = match self.listing.steps.get(step)? {
            Step::Inst(pieces) => &self.listing.pieces[pieces.clone()],
            Step::Charge { .. } if self.charges == Charges::Ignore => {
                return self.walk(prefix, step + 1, slots);
            }
            _ => return None,
        };
        for piece in pieces {
            prefix = CATALOG.extend(prefix, piece.symbol)?;
            if piece.symbol == Symbol::Slot {
                slots.mirrored |= Mask::from(piece.is_mirrored).unbounded_shl(slots.count);
                slots.count += 1;
            }
        }
        if let Some((handler, from_registers)) = CATALOG.handler(prefix, slots.mirrored) {
            let gain = REGISTER_GAIN * i64::from(from_registers.count_ones());
            let cost = self.costs[step + 1] + DISPATCH_COST - gain;
            if self.best.is_none_or(|(best, _)| cost <= best) {
                self.best = Some((cost, Group { handler, end: step + 1, from_registers }));
            }
        }
        self.walk(prefix, step + 1, slots)
    }
}
