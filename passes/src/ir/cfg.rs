//! The control-flow graph of a body.

use cranelift_entity::{EntityRef, PrimaryMap};

use super::block::BlockData;
use super::ids::Block;
use crate::collections::Groups;

const UNREACHABLE: u32 = u32::MAX;

/// The edges between blocks. Several jumps from one block to another are one edge.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cfg {
    successors: Groups<Block, Block>,
    predecessors: Groups<Block, Block>,
    reverse_postorder: Vec<Block>,
    ranks: Vec<u32>,
}

impl Cfg {
    pub(super) fn of(blocks: &PrimaryMap<Block, BlockData>) -> Self {
        let mut edges = Vec::with_capacity(2 * blocks.len());
        for (block, data) in blocks {
            let mut targets = data.terminator.kind.targets();
            targets.sort_unstable();
            targets.dedup();
            edges.extend(targets.iter().map(|&target| (block, target)));
        }
        Self::from_edges(blocks.len(), Block::new(0), edges)
    }

    /// The graph of `count` blocks that these distinct edges make, entered at `root`.
    pub fn from_edges(count: usize, root: Block, mut edges: Vec<(Block, Block)>) -> Self {
        let successors = Groups::new(&edges);
        edges.iter_mut().for_each(|edge| *edge = (edge.1, edge.0));
        let mut reverse_postorder = Vec::with_capacity(count);
        depth_first(&successors, count, root, |_, _| {}, |block| reverse_postorder.push(block));
        reverse_postorder.reverse();
        let mut ranks = vec![UNREACHABLE; count];
        for (rank, block) in (0..).zip(&reverse_postorder) {
            ranks[block.index()] = rank;
        }
        Self { successors, predecessors: Groups::new(&edges), reverse_postorder, ranks }
    }

    /// The number of blocks, reachable or not.
    pub fn block_count(&self) -> usize {
        self.ranks.len()
    }

    /// Where a block can go, ascending.
    pub fn successors(&self, block: Block) -> &[Block] {
        &self.successors[block]
    }

    /// Where control can come from, ascending, unreachable blocks included.
    pub fn predecessors(&self, block: Block) -> &[Block] {
        &self.predecessors[block]
    }

    /// The reachable blocks, each before its successors except along edges that close a cycle.
    /// Among such orders it stays close to the layout.
    pub fn reverse_postorder(&self) -> &[Block] {
        &self.reverse_postorder
    }

    /// A reachable block's position in the reverse postorder.
    pub fn rank(&self, block: Block) -> Option<usize> {
        Some(self.ranks[block.index()]).filter(|&rank| rank != UNREACHABLE).map(|rank| rank as _)
    }

    /// Whether a path leads to the block from the entry.
    pub fn is_reachable(&self, block: Block) -> bool {
        self.rank(block).is_some()
    }

    pub(super) fn successor_lists(&self) -> &Groups<Block, Block> {
        &self.successors
    }
}

/// Searches from `root`, last successor first. `enter` gets each block and its parent in the
/// search.
pub(super) fn depth_first(
    successors: &Groups<Block, Block>,
    count: usize,
    root: Block,
    mut enter: impl FnMut(Block, Block),
    mut leave: impl FnMut(Block),
) {
    let mut seen = vec![false; count];
    seen[root.index()] = true;
    enter(root, root);
    let mut stack = vec![(root, successors[root].iter())];
    while let Some((block, rest)) = stack.last_mut() {
        if let Some(&next) = rest.rfind(|next| !seen[next.index()]) {
            seen[next.index()] = true;
            enter(next, *block);
            stack.push((next, successors[next].iter()));
        } else {
            leave(*block);
            stack.pop();
        }
    }
}
