//! Edits that keep a body well formed: of its blocks, of its instructions in bulk, of its locals.

use std::collections::{BTreeMap, BTreeSet};

use cranelift_entity::{EntityRef, SecondaryMap};

use super::body::Body;
use super::ids::{Block, Loop, Slot, Stmt, Var};
use super::inst::{BlockData, Inst, Location, Operand, Rvalue, TerminatorKind};
use crate::collections::{Groups, compact};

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
    pub fn move_blocks_before(&mut self, moves: &[(Block, Block)]) {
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

    /// The preheader of each of these distinct loops: a block that only jumps to the header, and
    /// through which every entry passes. Missing ones are added at the end of the layout, so block
    /// ids stay valid; [`move_blocks_before`](Self::move_blocks_before) puts them in their place.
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
        if !placements.is_empty() {
            self.move_blocks_before(&placements);
        }
    }

    /// Removes the variables and slots that nothing mentions, renumbering the rest. Says whether
    /// there were any.
    pub fn remove_unused_locals(&mut self) -> bool {
        let mut used_vars = vec![false; self.locals.vars.len()];
        let mut used_slots = vec![false; self.locals.slots.len()];
        let defined = self.insts().filter_map(|(_, inst)| inst.def());
        defined.chain(self.locals.params.iter().copied()).for_each(|v| used_vars[v.index()] = true);
        self.for_each_operand(|_, operand| match operand {
            Operand::Var(var) => used_vars[var.index()] = true,
            Operand::Slot(slot, _) => used_slots[slot.index()] = true,
            _ => {}
        });
        let any = used_vars.contains(&false) || used_slots.contains(&false);
        if any {
            let vars = compact(&mut self.locals.vars, |var| used_vars[var.index()]);
            let slots = compact(&mut self.locals.slots, |slot| used_slots[slot.index()]);
            self.rename_locals(|var| vars[var.index()], |slot| slots[slot.index()]);
        }
        any
    }

    /// Replaces every mention of a variable or slot, parameters included.
    pub fn rename_locals(&mut self, vars: impl Fn(Var) -> Var, slots: impl Fn(Slot) -> Slot) {
        let rename = |operand: &mut Operand| match operand {
            Operand::Var(var) => *var = vars(*var),
            Operand::Slot(slot, _) => *slot = slots(*slot),
            _ => {}
        };
        self.locals.params.iter_mut().for_each(|param| *param = vars(*param));
        for block in self.blocks().keys() {
            for inst in self.insts_mut(block) {
                inst.for_each_operand_mut(rename);
                inst.def_mut().into_iter().for_each(|dest| *dest = vars(*dest));
            }
            self.edit_operands(self.end_of(block), rename);
        }
    }
}

/// Insertions and removals of instructions, put off so that locations, and the analyses that refer
/// to them, stay valid until all are carried out in one linear sweep.
#[derive(Debug, Default)]
pub struct Edits {
    /// An instruction to insert, or `None` to remove the one that is there.
    edits: Vec<(Location, Option<Inst>)>,
}

impl Edits {
    /// Inserts before an instruction or terminator, and after earlier insertions there.
    pub fn insert_before(&mut self, at: Location, inst: Inst) {
        self.edits.push((at, Some(inst)));
    }

    /// Inserts before whatever follows an instruction.
    pub fn insert_after(&mut self, at: Location, inst: Inst) {
        self.insert_before(Location { index: at.index + 1, ..at }, inst);
    }

    /// Computes a well-typed value into a new temporary before an instruction or terminator.
    pub(crate) fn compute(
        &mut self,
        body: &mut Body,
        at: Location,
        value: Rvalue,
        stmt: Stmt,
    ) -> Var {
        let ty = value.ty(|operand| body.locals.ty(operand)).expect("the value is well typed");
        let temporary = body.locals.add_temp(ty);
        self.insert_before(at, Inst::assign(temporary, value, stmt));
        temporary
    }

    /// Inserts a copy of the instruction at `from` that writes a new temporary.
    pub(crate) fn compute_again(&mut self, body: &mut Body, from: Location, at: Location) {
        let mut copy = body[from.block].insts[from.index].clone();
        if let Some(dest) = copy.def_mut() {
            *dest = body.locals.add_temp(body.locals.vars[*dest].ty);
        }
        self.insert_before(at, copy);
    }

    /// Removes an instruction.
    pub fn remove(&mut self, at: Location) {
        self.edits.push((at, None));
    }

    /// Carries the edits out.
    pub fn apply(mut self, body: &mut Body) {
        self.edits.sort_by_key(|edit| edit.0);
        let mut edits = self.edits.into_iter().peekable();
        while let Some(&(Location { block, .. }, _)) = edits.peek() {
            let insts = body.insts_mut(block);
            let old = std::mem::replace(insts, Vec::with_capacity(insts.len()));
            for (index, mut inst) in old.into_iter().map(Some).chain([None]).enumerate() {
                while let Some((_, edit)) = edits.next_if(|e| e.0 == Location { block, index }) {
                    match edit {
                        Some(new) => insts.push(new),
                        None => inst = None,
                    }
                }
                insts.extend(inst);
            }
            assert!(edits.peek().is_none_or(|e| e.0.block != block), "an edit lies beyond {block}");
        }
    }
}
