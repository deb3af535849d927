//! Adding, splitting, copying, ordering and removing blocks.

use cranelift_entity::{EntityRef, SecondaryMap};
use hashbrown::HashMap;

use crate::collections::Groups;
use crate::ir::{Block, BlockData, Body, Inst, Location, Operand, Rvalue, Var};

impl Body {
    /// Adds a block at the end of the layout.
    pub fn add_block(&mut self, data: BlockData) -> Block {
        self.blocks_mut().push(data)
    }

    /// Replaces each target of a block's terminator.
    pub fn retarget(&mut self, block: Block, map: impl FnMut(Block) -> Block) {
        let kind = &mut self.terminator_mut(block).kind;
        *kind = kind.map_targets(map);
    }

    /// Puts a new, empty block on an edge.
    pub fn split_edge(&mut self, from: Block, to: Block) -> Block {
        let middle = self.add_block(BlockData::jump(to, self[from].terminator.stmt));
        self.retarget(from, |target| if target == to { middle } else { target });
        middle
    }

    /// Moves the instructions from `at` on into a new block, to which the old one then jumps.
    pub fn split_block(&mut self, at: Location) -> Block {
        let insts = self.insts_mut(at.block).split_off(at.index);
        let terminator = self[at.block].terminator.clone();
        let stmt = insts.first().map_or(terminator.stmt, |inst| inst.stmt);
        let tail = self.add_block(BlockData { insts, terminator });
        *self.terminator_mut(at.block) = BlockData::jump(tail, stmt).terminator;
        tail
    }

    /// Lays the blocks out in this order, which renumbers them, and removes those left out.
    ///
    /// # Panics
    ///
    /// If a block is listed twice, or a listed block goes to one that is not.
    pub fn reorder_blocks(&mut self, order: &[Block]) {
        let mut renamed = vec![None; self.blocks().len()];
        for (position, block) in order.iter().enumerate() {
            renamed[block.index()] = Some(Block::new(position));
        }
        let mut old: Vec<_> =
            std::mem::take(self.blocks_mut()).into_iter().map(|(_, data)| Some(data)).collect();
        for block in order {
            let block = self.add_block(old[block.index()].take().expect("a block is listed once"));
            self.retarget(block, |target| renamed[target.index()].expect("a target is listed"));
        }
    }

    /// For each `(anchor, block)`, moves `block` to just before `anchor`, which must itself stay
    /// and not be the entry. Renumbers the blocks.
    pub(crate) fn move_blocks_before(&mut self, moves: &[(Block, Block)]) {
        // Reordering would drop the cached graphs.
        if moves.is_empty() {
            return;
        }
        let mut is_moved = vec![false; self.blocks().len()];
        moves.iter().for_each(|(_, block)| is_moved[block.index()] = true);
        let before = Groups::new(moves);
        let staying = self.blocks().keys().filter(|block| !is_moved[block.index()]);
        let order: Vec<_> =
            staying.flat_map(|block| before[block].iter().copied().chain([block])).collect();
        self.reorder_blocks(&order);
    }

    /// Removes the blocks that no path reaches, renumbering the rest. Says whether there were any.
    pub fn remove_unreachable_blocks(&mut self) -> bool {
        let cfg = self.cfg();
        let any = cfg.reverse_postorder().len() < cfg.block_count();
        if any {
            let order: Vec<_> = self.blocks().keys().filter(|&b| cfg.is_reachable(b)).collect();
            self.reorder_blocks(&order);
        }
        any
    }

    /// Adds an assignment at the end of a block, on behalf of its terminator.
    pub(crate) fn assign(&mut self, block: Block, dest: Var, value: Rvalue) {
        let stmt = self[block].terminator.stmt;
        self.insts_mut(block).push(Inst::assign(dest, value, stmt));
    }

    /// Computes a well-typed value into a new temporary at the end of a block.
    pub(crate) fn append(&mut self, block: Block, value: Rvalue) -> Operand {
        let temporary = self.locals.add_temp_for(value);
        self.assign(block, temporary, value);
        temporary.into()
    }

    /// Adds a [copy](Self::duplicate) of each of some blocks, with the edges among them. Gives the
    /// copies by their originals.
    pub(crate) fn duplicate_all(
        &mut self,
        blocks: &[Block],
        is_crossing: &SecondaryMap<Var, bool>,
    ) -> HashMap<Block, Block> {
        let mut copies = HashMap::new();
        for &block in blocks {
            let copy = self.duplicate(block, is_crossing);
            copies.insert(block, self.add_block(copy));
        }
        for block in blocks {
            self.retarget(copies[block], |target| copies.get(&target).copied().unwrap_or(target));
        }
        copies
    }

    /// A copy of a block. The variables that it assigns get fresh ones unless `is_crossing`, so
    /// that temporaries stay assigned once.
    pub(crate) fn duplicate(
        &mut self,
        block: Block,
        is_crossing: &SecondaryMap<Var, bool>,
    ) -> BlockData {
        let mut copy = self[block].clone();
        let mut fresh = HashMap::new();
        let rename = |operand: &mut Operand, fresh: &HashMap<_, _>| {
            if let Operand::Var(var) = operand {
                *var = fresh.get(var).copied().unwrap_or(*var);
            }
        };
        for inst in &mut copy.insts {
            inst.for_each_operand_mut(|operand| rename(operand, &fresh));
            if let Some(dest) = inst.def_mut()
                && !is_crossing[*dest]
            {
                *dest = *fresh.entry(*dest).or_insert_with(|| self.locals.add_like(*dest));
            }
        }
        copy.terminator.for_each_operand_mut(|operand| rename(operand, &fresh));
        copy
    }
}
