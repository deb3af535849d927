//! Natural loops and their nesting. A cycle with two entrances is not a natural loop.

use std::ops::{Index, Range};

use cranelift_entity::{PrimaryMap, SecondaryMap};
use smallvec::SmallVec;

use super::cfg::Cfg;
use super::dominators::Dominators;
use super::ids::{Block, Loop};

/// One natural loop: all the back edges to one header.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LoopData {
    /// The only block that is entered from outside. It dominates the others.
    pub header: Block,
    /// The blocks of the loop that go to the header.
    pub latches: SmallVec<[Block; 2]>,
    /// The closest loop around this one.
    pub parent: Option<Loop>,
    /// The number of loops around the header, this one included.
    pub depth: u32,
    members: Range<usize>,
}

/// The loops of a body. An inner loop has a smaller id than the loops around it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Loops {
    loops: PrimaryMap<Loop, LoopData>,
    innermost: SecondaryMap<Block, Option<Loop>>,
    /// The blocks, ordered so that each loop is a run.
    members: Vec<Block>,
}

impl Loops {
    pub(super) fn of(cfg: &Cfg, dominators: &Dominators) -> Self {
        let mut forest = Self::default();
        let mut outermost = SecondaryMap::new();
        for &header in cfg.reverse_postorder().iter().rev() {
            let sources = cfg.predecessors(header).iter().copied();
            let latches: SmallVec<_> =
                sources.filter(|&from| dominators.dominates(header, from)).collect();
            if !latches.is_empty() {
                let data = LoopData { header, latches, parent: None, depth: 1, members: 0..0 };
                let id = forest.loops.push(data);
                forest.claim_blocks(id, cfg, &mut outermost);
            }
        }
        forest.arrange_members(cfg);
        forest
    }

    /// Walks back from the latches to the header, stepping over inner loops in one stride.
    fn claim_blocks(
        &mut self,
        id: Loop,
        cfg: &Cfg,
        outermost: &mut SecondaryMap<Loop, Option<Loop>>,
    ) {
        self.innermost[self.loops[id].header] = Some(id);
        let mut stack = self.loops[id].latches.to_vec();
        while let Some(mut block) = stack.pop() {
            if let Some(mut inner) = self.innermost[block] {
                while inner != id
                    && let Some(outer) = outermost[inner].replace(id)
                {
                    inner = outer;
                }
                if inner == id {
                    continue;
                }
                self.loops[inner].parent = Some(id);
                block = self.loops[inner].header;
            } else {
                self.innermost[block] = Some(id);
            }
            stack.extend(cfg.predecessors(block).iter().filter(|&&from| cfg.is_reachable(from)));
        }
    }

    fn arrange_members(&mut self, cfg: &Cfg) {
        let mut sizes = SecondaryMap::<Loop, usize>::new();
        self.innermost.values().flatten().for_each(|&id| sizes[id] += 1);
        for (id, data) in &self.loops {
            if let Some(parent) = data.parent {
                sizes[parent] += sizes[id];
            }
        }
        // Each range grows from its start as blocks and inner loops take their places.
        for &block in cfg.reverse_postorder() {
            let Some(id) = self.innermost[block] else { continue };
            if self.loops[id].header == block {
                let mut start = self.members.len();
                if let Some(parent) = self.loops[id].parent {
                    start = self.loops[parent].members.end;
                    self.loops[parent].members.end += sizes[id];
                    self.loops[id].depth += self.loops[parent].depth;
                } else {
                    self.members.resize(start + sizes[id], block);
                }
                self.loops[id].members = start..start;
            }
            self.members[self.loops[id].members.end] = block;
            self.loops[id].members.end += 1;
        }
    }

    /// Whether there is no loop.
    pub fn is_empty(&self) -> bool {
        self.loops.is_empty()
    }

    /// The loops, inner ones first.
    pub fn ids(&self) -> impl DoubleEndedIterator<Item = Loop> + use<> {
        self.loops.keys()
    }

    /// The loops that have no loop inside them.
    pub(crate) fn leaves(&self) -> impl Iterator<Item = Loop> {
        self.ids()
            .filter(|&id| self.blocks(id).iter().all(|&block| self.innermost[block] == Some(id)))
    }

    /// The closest loop around a block.
    pub fn innermost(&self, block: Block) -> Option<Loop> {
        self.innermost[block]
    }

    /// The number of loops around a block.
    pub fn depth(&self, block: Block) -> u32 {
        self.innermost[block].map_or(0, |id| self.loops[id].depth)
    }

    /// A loop's blocks, those of inner loops included. Each comes after its dominators.
    pub fn blocks(&self, id: Loop) -> &[Block] {
        &self.members[self.loops[id].members.clone()]
    }

    /// Whether a block is in the loop, or in one inside it. O(1).
    pub fn contains(&self, id: Loop, block: Block) -> bool {
        self.innermost[block]
            .is_some_and(|inner| self.loops[id].members.contains(&self.loops[inner].members.start))
    }

    /// The blocks outside the loop that go to its header.
    pub fn entrances(&self, id: Loop, cfg: &Cfg) -> impl Iterator<Item = Block> {
        let sources = cfg.predecessors(self.loops[id].header).iter().copied();
        sources.filter(move |&from| !self.contains(id, from))
    }
}

impl Index<Loop> for Loops {
    type Output = LoopData;

    fn index(&self, id: Loop) -> &LoopData {
        &self.loops[id]
    }
}
