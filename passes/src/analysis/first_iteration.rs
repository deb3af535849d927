//! The instructions that the first iteration of a loop is sure to reach.

use smallvec::{SmallVec, smallvec};

use crate::ir::{Block, Body, Inst, Location, Loop};

/// Only so many of a loop's blocks are looked at.
const MAX_BLOCKS: usize = 24;

/// What a valid program surely gets to, once it has entered a loop.
#[derive(Clone)]
pub(crate) struct FirstIteration {
    /// Blocks, each with the number of its instructions that are reached.
    certain: Vec<(Block, usize)>,
}

impl FirstIteration {
    /// Follows all paths from the header at once, up to the first place where one may stop, leave,
    /// or go round a cycle. A block is certain when they have all met in it.
    ///
    /// That the earlier blocks are harmless would not do: in a cycle with two entrances, a later
    /// block may run first.
    pub(crate) fn of(body: &Body, id: Loop) -> Self {
        let (cfg, loops) = (body.cfg(), body.loops());
        let blocks = loops.blocks(id);
        let mut certain = Vec::new();
        let mut frontier: SmallVec<[Block; 4]> = smallvec![loops[id].header];
        for (position, &block) in blocks.iter().enumerate().take(MAX_BLOCKS) {
            let (insts, successors) = (&body[block].insts, cfg.successors(block));
            let stop = insts.iter().position(Inst::may_stop);
            frontier.retain(|waiting| *waiting != block);
            if frontier.is_empty() {
                certain.push((block, stop.map_or(insts.len(), |stop| stop + 1)));
            }
            let goes_on =
                |next: &Block| loops.contains(id, *next) && !blocks[..=position].contains(next);
            if stop.is_some()
                || loops.innermost(block) != Some(id)
                || !successors.iter().all(goes_on)
            {
                break;
            }
            frontier.extend_from_slice(successors);
        }
        Self { certain }
    }

    pub(crate) fn places(&self) -> impl Iterator<Item = Location> {
        let blocks = self.certain.iter();
        blocks
            .flat_map(|&(block, reached)| (0..reached).map(move |index| Location { block, index }))
    }

    pub(crate) fn reaches(&self, at: Location) -> bool {
        self.certain.iter().any(|&(block, reached)| block == at.block && at.index < reached)
    }
}
