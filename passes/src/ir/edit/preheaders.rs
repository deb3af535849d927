//! The places before loops, where passes put what runs once for each entry.

use std::collections::{BTreeMap, BTreeSet};

use cranelift_entity::{EntityRef, SecondaryMap};

use crate::ir::{Block, BlockData, Body, Loop, TerminatorKind};

impl Body {
    /// The preheader of each of these distinct loops: a block that only jumps to the header, and
    /// through which every entry passes. Missing ones are added at the end of the layout, so block
    /// ids stay valid.
    pub fn ensure_preheaders(&mut self, wanted: &[Loop]) -> Vec<Block> {
        let (cfg, loops) = (self.cfg(), self.loops());
        let mut added = SecondaryMap::<Block, Option<(Loop, Block)>>::new();
        let mut sources = Vec::new();
        let mut preheader_of = |id: Loop| {
            let entrances: Vec<_> = loops.entrances(id, &cfg).collect();
            let header = loops[id].header;
            if let [only] = entrances[..]
                && self[only].terminator.kind == TerminatorKind::Jump(header)
            {
                return only;
            }
            let preheader = self.add_block(BlockData::jump(header, self[header].terminator.stmt));
            added[header] = Some((id, preheader));
            sources.extend(entrances);
            preheader
        };
        let preheaders = wanted.iter().map(|&id| preheader_of(id)).collect();
        sources.sort_unstable();
        sources.dedup();
        for from in sources {
            self.retarget(from, |target| match added[target] {
                Some((id, preheader)) if !loops.contains(id, from) => preheader,
                _ => target,
            });
        }
        preheaders
    }

    /// Runs `edit` with a preheader for each of these loops, then puts the new ones in their
    /// places. Block ids stay valid until `edit` returns, and loop ids are those from before.
    pub(crate) fn with_preheaders(
        &mut self,
        wanted: impl Iterator<Item = Loop>,
        edit: impl FnOnce(&mut Self, &BTreeMap<Loop, Block>),
    ) {
        let (loops, old_count) = (self.loops(), self.blocks().len());
        let wanted = Vec::from_iter(BTreeSet::from_iter(wanted));
        let preheaders = wanted.iter().copied().zip(self.ensure_preheaders(&wanted)).collect();
        edit(self, &preheaders);
        let added = preheaders.into_iter().filter(|(_, block)| block.index() >= old_count);
        let placements: Vec<_> = added.map(|(id, block)| (loops[id].header, block)).collect();
        self.move_blocks_before(&placements);
    }

    /// Lets `build` add blocks between the preheader and the header of each of these distinct
    /// loops, and then lays them out before that header.
    pub(crate) fn build_before_loops<T>(
        &mut self,
        plans: &[(Loop, T)],
        mut build: impl FnMut(&mut Self, Entrance, &T),
    ) {
        let loops = self.loops();
        let preheaders = self.ensure_preheaders(&Vec::from_iter(plans.iter().map(|plan| plan.0)));
        let mut placements = Vec::new();
        for ((id, plan), preheader) in plans.iter().zip(preheaders) {
            let (header, first_new) = (loops[*id].header, self.blocks().len());
            build(self, Entrance { id: *id, preheader, header }, plan);
            placements.extend(self.blocks().keys().skip(first_new).map(|block| (header, block)));
        }
        self.move_blocks_before(&placements);
    }
}

/// The one edge into a loop.
#[derive(Clone, Copy)]
pub(crate) struct Entrance {
    pub(crate) id: Loop,
    pub(crate) preheader: Block,
    pub(crate) header: Block,
}
