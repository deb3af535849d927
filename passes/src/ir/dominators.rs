//! Dominator and post-dominator trees, by the semi-NCA algorithm.

use std::ops::Range;

use cranelift_entity::EntityRef;

use super::block::Location;
use super::cfg::{Cfg, depth_first};
use super::ids::Block;
use crate::collections::Groups;

/// A dominator tree. Unreachable blocks are outside it: they dominate nothing, nor are dominated.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dominators {
    parents: Vec<Option<Block>>,
    children: Groups<Block, Block>,
    /// The preorder numbers of each block's subtree.
    subtrees: Vec<Range<u32>>,
}

impl Dominators {
    pub(super) fn of(cfg: &Cfg) -> Self {
        let tree = immediate_dominators(cfg);
        let mut parents = vec![None; cfg.block_count()];
        let mut sizes = vec![1; cfg.block_count()];
        for &(parent, child) in tree.iter().rev() {
            parents[child.index()] = Some(parent);
            sizes[parent.index()] += sizes[child.index()];
        }
        // A parent comes before its children, so its range can grow as each takes its share.
        let mut subtrees = vec![0..0; cfg.block_count()];
        subtrees[cfg.reverse_postorder()[0].index()] = 1..2;
        for &(parent, child) in &tree {
            let start = subtrees[parent.index()].end;
            subtrees[parent.index()].end += sizes[child.index()];
            subtrees[child.index()] = start..start + 1;
        }
        Self { parents, children: Groups::new(&tree), subtrees }
    }

    /// The post-dominators: the dominators of the reversed graph, from an imagined common exit.
    /// A loop that never ends counts as leaving from its last block.
    pub fn post(cfg: &Cfg) -> Self {
        let exit = Block::new(cfg.block_count());
        let blocks = || (0..cfg.block_count()).map(Block::new);
        let mut edges: Vec<_> = blocks()
            .flat_map(|block| cfg.predecessors(block).iter().map(move |&from| (block, from)))
            .collect();
        let mut leaves = vec![false; cfg.block_count()];
        let exits = blocks().filter(|&block| cfg.successors(block).is_empty());
        for last in exits.chain(cfg.reverse_postorder().iter().rev().copied()).chain(blocks()) {
            if !leaves[last.index()] {
                edges.push((exit, last));
            }
            let mut stack = vec![last];
            while let Some(block) = stack.pop() {
                if !std::mem::replace(&mut leaves[block.index()], true) {
                    stack.extend(cfg.predecessors(block));
                }
            }
        }
        let mut tree = Self::of(&Cfg::from_edges(cfg.block_count() + 1, exit, edges));
        tree.parents.iter_mut().for_each(|parent| *parent = parent.filter(|&block| block != exit));
        tree
    }

    /// The closest strict dominator.
    pub fn immediate(&self, block: Block) -> Option<Block> {
        self.parents[block.index()]
    }

    /// The blocks whose immediate dominator this is.
    pub fn children(&self, block: Block) -> &[Block] {
        &self.children[block]
    }

    /// Whether every path from the root to `b` has passed `a` before.
    pub(crate) fn precedes(&self, a: Location, b: Location) -> bool {
        if a.block == b.block { a.index < b.index } else { self.dominates(a.block, b.block) }
    }

    /// Whether a block dominates each of some others, such as the latches of a loop.
    pub(crate) fn dominates_all(&self, a: Block, others: &[Block]) -> bool {
        others.iter().all(|&b| self.dominates(a, b))
    }

    /// Whether every path from the root to `b` passes `a`. A block dominates itself. O(1).
    pub fn dominates(&self, a: Block, b: Block) -> bool {
        self.subtrees[a.index()].contains(&self.subtrees[b.index()].start)
    }
}

/// The tree's edges, as (dominator, block), in depth-first preorder of the blocks.
fn immediate_dominators(cfg: &Cfg) -> Vec<(Block, Block)> {
    let mut numbers = vec![0; cfg.block_count()];
    let (mut blocks, mut dominators) = (Vec::new(), Vec::new());
    let enter = |block: Block, parent: Block| {
        numbers[block.index()] = blocks.len();
        blocks.push(block);
        dominators.push(numbers[parent.index()]);
    };
    depth_first(cfg.successor_lists(), cfg.block_count(), cfg.reverse_postorder()[0], enter, drop);

    let mut semis: Vec<usize> = (0..blocks.len()).collect();
    let mut forest = Forest { ancestors: dominators.clone(), least: semis.clone(), path: vec![] };
    for node in (1..blocks.len()).rev() {
        for &from in cfg.predecessors(blocks[node]).iter().filter(|&&from| cfg.is_reachable(from)) {
            semis[node] = semis[node].min(forest.least_above(numbers[from.index()], node));
        }
        forest.least[node] = semis[node];
    }
    for node in 1..blocks.len() {
        while dominators[node] > semis[node] {
            dominators[node] = dominators[dominators[node]];
        }
    }
    (1..blocks.len()).map(|node| (blocks[dominators[node]], blocks[node])).collect()
}

/// The search tree with its paths compressed, in preorder numbers.
struct Forest {
    ancestors: Vec<usize>,
    /// The least semidominator from a node up to, but without, its entry in `ancestors`.
    least: Vec<usize>,
    path: Vec<usize>,
}

impl Forest {
    /// The least semidominator among `node` and its ancestors that are numbered above `current`.
    fn least_above(&mut self, node: usize, current: usize) -> usize {
        let mut top = node;
        while self.ancestors[top] > current {
            self.path.push(top);
            top = self.ancestors[top];
        }
        while let Some(below) = self.path.pop() {
            self.least[below] = self.least[below].min(self.least[top]);
            self.ancestors[below] = self.ancestors[top];
            top = below;
        }
        self.least[node]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn graph(count: usize, edges: impl IntoIterator<Item = (usize, usize)>) -> Cfg {
        let edges = edges.into_iter().map(|(from, to)| (Block::new(from), Block::new(to)));
        Cfg::from_edges(count, Block::new(0), edges.collect())
    }

    /// Covers irreducible graphs and unreachable blocks.
    #[test]
    fn a_dominator_is_a_block_whose_removal_cuts_every_path() {
        let pairs = || (0..6).flat_map(|from| (1..6).map(move |to| (from, to)));
        for seed in 0..2000u64 {
            let mixed = seed.wrapping_mul(0x9e37_79b9_7f4a_7c15);
            let chosen = (mixed >> 34) & (mixed >> 4);
            let edges = || pairs().zip(0..).filter(|(_, bit)| chosen >> bit & 1 == 1).map(|e| e.0);
            let cfg = graph(6, edges());
            let dominators = Dominators::of(&cfg);
            for (a, b) in pairs() {
                let without_a = graph(6, edges().filter(|edge| edge.0 != a));
                let (a, b) = (Block::new(a), Block::new(b));
                let expected = cfg.is_reachable(b) && (a == b || !without_a.is_reachable(b));
                assert_eq!(dominators.dominates(a, b), expected, "{a} over {b}, seed {seed}");
            }
        }
    }

    #[test]
    fn post_dominators_cover_loops_that_never_end() {
        let edges = [(0, 1), (1, 2), (1, 3), (2, 4), (3, 4), (0, 5), (5, 6), (6, 5)];
        let post = Dominators::post(&graph(7, edges));
        let parents: Vec<_> =
            (0..7).map(|block| post.immediate(Block::new(block)).map(Block::index)).collect();
        assert_eq!(parents, [None, Some(4), Some(4), Some(4), None, Some(6), None]);
    }
}
