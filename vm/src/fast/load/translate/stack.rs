//! The operand stack of trees that wait to be computed.
//!
//! A tree may wait only as long as nothing changes what it reads. So a store or a call first
//! *settles* the trees that read memory or can trap, by computing them into temporaries, and an
//! assignment settles them all.

use smallvec::SmallVec;

use super::Translator;
use crate::fast::load::tree::{Forest, Kind, NodeId};

/// Taller trees are cut, which bounds the recursion over them.
const MAX_HEIGHT: u8 = 24;

impl Translator<'_> {
    /// Replaces the top `N` trees with the one that `build` makes of them.
    pub(super) fn combine<const N: usize>(
        &mut self,
        build: impl FnOnce(&mut Forest, [NodeId; N]) -> NodeId,
    ) {
        let children = self.pop();
        let mut tree = build(&mut self.forest, children);
        if self.forest[tree].height >= MAX_HEIGHT {
            self.settle_ordered();
            tree = self.compute(tree);
        }
        self.stack.push(tree);
    }

    pub(super) fn pop_many(&mut self, count: usize) -> SmallVec<[NodeId; 4]> {
        let depth = self.stack.len() - count;
        self.unordered_below = self.unordered_below.min(depth);
        self.computed_below = self.computed_below.min(depth);
        self.stack.drain(depth..).collect()
    }

    pub(super) fn pop<const N: usize>(&mut self) -> [NodeId; N] {
        let trees = self.pop_many(N);
        std::array::from_fn(|index| trees[index])
    }

    /// Computes a tree into a temporary, and gives the tree that reads that.
    pub(super) fn compute(&mut self, tree: NodeId) -> NodeId {
        let slot = self.listing.reserve(1);
        self.listing.set(&mut self.forest, slot, tree);
        self.forest.slot(slot)
    }

    /// Computes the waiting trees that a store or a call could affect.
    pub(super) fn settle_ordered(&mut self) {
        let first = std::mem::replace(&mut self.unordered_below, self.stack.len());
        for depth in first..self.stack.len() {
            if self.forest[self.stack[depth]].is_ordered {
                self.stack[depth] = self.compute(self.stack[depth]);
            }
        }
    }

    /// Computes the waiting trees that an assignment could affect.
    pub(super) fn settle_all(&mut self) {
        let first = std::mem::replace(&mut self.computed_below, self.stack.len());
        for depth in first..self.stack.len() {
            match self.forest[self.stack[depth]].kind {
                Kind::Const(_) => {}
                Kind::Slot(slot) if slot >= self.first_temporary => {}
                _ => self.stack[depth] = self.compute(self.stack[depth]),
            }
        }
    }
}
