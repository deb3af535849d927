//! Hands out blocks in the order of the flow, and settles each loop before what follows it.
//!
//! A block that is queued from behind waits until the solver has passed every block that can queue
//! it so. Going back at once would sweep an interpreter's loop once for each of its cases; going
//! back only at the end would sweep the rest of the function once for each loop in a sequence.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use cranelift_entity::EntityRef;

use super::Direction;
use crate::ir::{Block, Cfg};

/// A block's rank is its place in the order of the flow.
pub(super) struct Worklist {
    order: Vec<Block>,
    ranks: Vec<u32>,
    /// By rank, the last rank from which something flows into it.
    last_sources: Vec<u32>,
    is_queued: Vec<bool>,
    ready: BinaryHeap<Reverse<u32>>,
    /// Pairs of a last source and the rank that waits for it.
    waiting: BinaryHeap<Reverse<(u32, u32)>>,
    current: Option<u32>,
    round: u32,
}

impl Worklist {
    pub(super) fn new(cfg: &Cfg, direction: Direction) -> Self {
        let count = cfg.block_count();
        let mut order: Vec<_> =
            (0..count).map(Block::new).filter(|&b| !cfg.is_reachable(b)).collect();
        order.extend(cfg.reverse_postorder());
        if direction == Direction::Backward {
            order.reverse();
        }
        let (mut ranks, mut last_sources) = (vec![0; count], vec![0; count]);
        (0..).zip(&order).for_each(|(rank, block)| ranks[block.index()] = rank);
        for (rank, &block) in (0..).zip(&order) {
            for next in direction.downstream(cfg, block) {
                last_sources[ranks[next.index()] as usize] = rank;
            }
        }
        let (is_queued, ready, waiting) =
            (vec![false; count], BinaryHeap::new(), BinaryHeap::new());
        Self { order, ranks, last_sources, is_queued, ready, waiting, current: None, round: 1 }
    }

    /// Counts from 1, and rises whenever an earlier block is handed out again.
    pub(super) fn round(&self) -> u32 {
        self.round
    }

    /// Whether a block comes no later than the one that was handed out last.
    pub(super) fn goes_back(&self, block: Block) -> bool {
        Some(self.ranks[block.index()]) <= self.current
    }

    pub(super) fn push(&mut self, block: Block) {
        let rank = self.ranks[block.index()];
        if std::mem::replace(&mut self.is_queued[rank as usize], true) {
            return;
        }
        if Some(rank) > self.current {
            self.ready.push(Reverse(rank));
        } else {
            self.waiting.push(Reverse((self.last_sources[rank as usize], rank)));
        }
    }

    pub(super) fn pop(&mut self) -> Option<Block> {
        let next = self.ready.peek().map_or(u32::MAX, |rank| rank.0);
        while let Some(&Reverse((last_source, rank))) = self.waiting.peek()
            && last_source < next
        {
            self.waiting.pop();
            self.ready.push(Reverse(rank));
        }
        let Reverse(rank) = self.ready.pop()?;
        self.round += u32::from(Some(rank) <= self.current);
        self.current = Some(rank);
        self.is_queued[rank as usize] = false;
        Some(self.order[rank as usize])
    }
}
