//! Joins neighbouring instructions that the catalog has one handler for, and picks the handlers
//! that read registers in place of slots.

use super::listing::{Listing, Piece, Step};
use crate::fast::catalog::CATALOG;
use crate::fast::dispatch::Handler;
use crate::fast::shape::Symbol;
use crate::fast::trie::Prefix;

/// Instructions that one dispatch executes.
#[derive(Clone, Copy)]
pub(super) struct Group {
    pub handler: Handler,
    /// The step after its last.
    pub end: usize,
    /// Bit `n` is set if its `n`th piece is read from a register, and so has no operand.
    pub from_registers: u32,
}

/// Whether a group may reach across a [`Step::Charge`].
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Charges {
    Ignore,
    Respect,
}

/// For each step that is an instruction, the group to start there for the fewest dispatches.
pub(super) fn best_groups(listing: &Listing, charges: Charges) -> Vec<Option<Group>> {
    let mut groups = vec![None; listing.steps.len()];
    let mut costs = vec![Cost::default(); listing.steps.len() + 1];
    for (index, step) in listing.steps.iter().enumerate().rev() {
        costs[index] = costs[index + 1];
        if let Step::Inst(pieces) = step {
            let mut search = Search { listing, charges, costs: &costs, best: None };
            search.walk(
                Prefix::EMPTY,
                &listing.pieces[pieces.clone()],
                index + 1,
                Choices::default(),
            );
            let (cost, group) = search.best.expect("a tile is a shape of the catalog");
            (costs[index], groups[index]) = (cost, Some(group));
        }
    }
    groups
}

/// The cost of the code from some step on: fewer dispatches first, then more reads of registers.
#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
struct Cost {
    dispatches: u32,
    slot_reads: i64,
}

#[derive(Clone, Copy, Default)]
struct Choices {
    pieces: u32,
    from_registers: u32,
}

struct Search<'a> {
    listing: &'a Listing,
    charges: Charges,
    costs: &'a [Cost],
    best: Option<(Cost, Group)>,
}

impl Search<'_> {
    /// Spells the `rest` of an instruction, then the instructions from step `next` on.
    fn walk(&mut self, prefix: Prefix, rest: &[Piece], next: usize, choices: Choices) {
        let Some((piece, rest)) = rest.split_first() else {
            self.consider(prefix, next, choices);
            return self.go_on(prefix, next, choices);
        };
        let after = Choices { pieces: choices.pieces + 1, ..choices };
        if let Some(prefix) =
            piece.mirror.and_then(|register| CATALOG.extend(prefix, Symbol::Acc(register)))
        {
            self.walk(
                prefix,
                rest,
                next,
                Choices { from_registers: choices.from_registers | 1 << choices.pieces, ..after },
            );
        }
        if let Some(prefix) = CATALOG.extend(prefix, piece.symbol) {
            self.walk(prefix, rest, next, after);
        }
    }

    fn go_on(&mut self, prefix: Prefix, next: usize, choices: Choices) {
        match self.listing.steps.get(next) {
            Some(Step::Inst(pieces)) => {
                self.walk(prefix, &self.listing.pieces[pieces.clone()], next + 1, choices)
            }
            Some(Step::Charge { .. }) if self.charges == Charges::Ignore => {
                self.go_on(prefix, next + 1, choices)
            }
            _ => {}
        }
    }

    fn consider(&mut self, prefix: Prefix, end: usize, Choices { from_registers, .. }: Choices) {
        let Some(handler) = CATALOG.handler(prefix) else { return };
        let Cost { dispatches, slot_reads } = self.costs[end];
        let cost = Cost {
            dispatches: dispatches + 1,
            slot_reads: slot_reads - i64::from(from_registers.count_ones()),
        };
        if self.best.is_none_or(|(best, _)| cost < best) {
            self.best = Some((cost, Group { handler, end, from_registers }));
        }
    }
}
