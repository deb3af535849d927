//! A function's body: its basic blocks, and the graphs that are cached on them.

use std::ops::Index;
use std::sync::{Arc, OnceLock};

use cranelift_entity::{EntityRef, PrimaryMap, SecondaryMap};
use weir_vm::scalar::Intrinsic;

use super::block::{BlockData, Location, Terminator, TerminatorKind};
use super::cfg::Cfg;
use super::dominators::Dominators;
use super::ids::{Block, FuncId, Stmt, Var};
use super::inst::{Call, Callee, Inst, InstKind};
use super::locals::Locals;
use super::loops::Loops;
use super::operand::Operand;
use super::rvalue::Comparison;

/// A function's body. Blocks are laid out in the order of their ids, and the first is the entry.
///
/// The CFG, dominators and loops are computed on demand and kept until a method that can change an
/// edge is called. They come as shared handles, so a pass can hold one while it edits instructions.
#[derive(Clone, Debug)]
pub struct Body {
    /// Its variables and stack slots.
    pub locals: Locals,
    blocks: PrimaryMap<Block, BlockData>,
    cache: Cache,
}

#[derive(Clone, Debug, Default)]
struct Cache {
    cfg: OnceLock<Arc<Cfg>>,
    dominators: OnceLock<Arc<Dominators>>,
    loops: OnceLock<Arc<Loops>>,
}

impl Body {
    /// A body of these blocks, of which there must be at least one.
    pub fn new(locals: Locals, blocks: PrimaryMap<Block, BlockData>) -> Self {
        Self { locals, blocks, cache: Cache::default() }
    }

    /// The block where a call starts. No edge leads to it.
    pub fn entry(&self) -> Block {
        Block::new(0)
    }

    /// The blocks, in layout order.
    pub fn blocks(&self) -> &PrimaryMap<Block, BlockData> {
        &self.blocks
    }

    /// The instructions other than terminators, in layout order.
    pub fn insts(&self) -> impl Iterator<Item = (Location, &Inst)> {
        self.blocks.iter().flat_map(|(block, data)| {
            data.insts
                .iter()
                .enumerate()
                .map(move |(index, inst)| (Location { block, index }, inst))
        })
    }

    /// The places of the instructions and terminators, in layout order.
    #[doc(hidden)]
    pub fn locations(&self) -> impl Iterator<Item = Location> {
        self.blocks.iter().flat_map(|(block, data)| {
            (0..=data.insts.len()).map(move |index| Location { block, index })
        })
    }

    /// The calls, in layout order.
    pub fn calls(&self) -> impl Iterator<Item = (Location, &Call)> {
        self.insts().filter_map(|(at, inst)| Some((at, inst.as_call()?)))
    }

    /// The calls that name their callee, in layout order.
    pub fn direct_calls(&self) -> impl Iterator<Item = (Location, FuncId, &Call)> {
        self.calls().filter_map(|(at, call)| match call.callee {
            Callee::Direct(callee) => Some((at, callee, call)),
            _ => None,
        })
    }

    /// The calls, to change them.
    pub(crate) fn calls_mut(&mut self) -> impl Iterator<Item = &mut Call> {
        self.blocks.values_mut().flat_map(|data| &mut data.insts).filter_map(Inst::as_call_mut)
    }

    /// The number of instructions, terminators included.
    pub fn size(&self) -> usize {
        self.blocks.values().map(|data| data.insts.len() + 1).sum()
    }

    /// How often each variable is assigned. Receiving an argument counts.
    pub(crate) fn write_counts(&self) -> SecondaryMap<Var, u32> {
        let mut counts = SecondaryMap::with_capacity(self.locals.vars.len());
        let assigned = self.blocks.values().flat_map(|data| &data.insts).filter_map(Inst::def);
        assigned.chain(self.locals.params.iter().copied()).for_each(|var| counts[var] += 1);
        counts
    }

    /// How often each variable is read.
    pub(crate) fn read_counts(&self) -> SecondaryMap<Var, u32> {
        let mut counts = SecondaryMap::with_capacity(self.locals.vars.len());
        self.for_each_use(|_, var| counts[var] += 1);
        counts
    }

    /// Makes an instruction or terminator read `new` wherever it reads `old`.
    pub(crate) fn replace_use(&mut self, at: Location, old: Var, new: Operand) {
        self.edit_operands(at, |operand| {
            if *operand == old.into() {
                *operand = new;
            }
        });
    }

    /// Changes the test of a block that ends in a branch.
    pub(crate) fn edit_comparison(&mut self, block: Block, edit: impl FnOnce(&mut Comparison)) {
        if let TerminatorKind::Branch(test, ..) = &mut self.blocks[block].terminator.kind {
            edit(test);
        }
    }

    /// The place of a block's first instruction, which may be its terminator.
    pub fn start_of(&self, block: Block) -> Location {
        Location { block, index: 0 }
    }

    /// The place of a block's terminator.
    pub fn end_of(&self, block: Block) -> Location {
        Location { block, index: self.blocks[block].insts.len() }
    }

    /// The instruction at a place, unless the terminator is there.
    #[inline]
    pub fn inst(&self, at: Location) -> Option<&Inst> {
        self.blocks[at.block].insts.get(at.index)
    }

    /// The statement of an instruction or terminator.
    pub fn stmt(&self, at: Location) -> Stmt {
        self.inst(at).map_or(self.blocks[at.block].terminator.stmt, |inst| inst.stmt)
    }

    /// The statement to which what concerns the whole function is put down.
    pub(crate) fn first_stmt(&self) -> Stmt {
        self.stmt(self.start_of(self.entry()))
    }

    /// Calls `visit` on each variable that one instruction or terminator reads.
    #[inline]
    pub fn for_each_use_at(&self, at: Location, visit: impl FnMut(Var)) {
        match self.inst(at) {
            Some(inst) => inst.for_each_use(visit),
            None => self.blocks[at.block].terminator.for_each_use(visit),
        }
    }

    /// Replaces what an instruction does. It keeps its statement.
    pub fn replace(&mut self, at: Location, kind: InstKind) {
        self.blocks[at.block].insts[at.index].kind = kind;
    }

    /// Calls `visit` on every operand of every instruction and terminator, in layout order.
    pub fn for_each_operand(&self, mut visit: impl FnMut(Location, Operand)) {
        for (block, data) in &self.blocks {
            for (index, inst) in data.insts.iter().enumerate() {
                inst.for_each_operand(|operand| visit(Location { block, index }, operand));
            }
            data.terminator.for_each_operand(|operand| visit(self.end_of(block), operand));
        }
    }

    /// Calls `visit` on each variable that is read, once for each mention, in layout order.
    pub fn for_each_use(&self, mut visit: impl FnMut(Location, Var)) {
        self.for_each_operand(|at, operand| {
            if let Operand::Var(var) = operand {
                visit(at, var);
            }
        });
    }

    /// A block's instructions, to change them.
    pub fn insts_mut(&mut self, block: Block) -> &mut Vec<Inst> {
        &mut self.blocks[block].insts
    }

    /// Calls `visit` on each operand of an instruction or terminator, to change it.
    pub fn edit_operands(&mut self, at: Location, visit: impl FnMut(&mut Operand)) {
        let data = &mut self.blocks[at.block];
        match data.insts.get_mut(at.index) {
            Some(inst) => inst.for_each_operand_mut(visit),
            None => data.terminator.for_each_operand_mut(visit),
        }
    }

    /// Calls `visit` on every operand of the body, to change it.
    pub fn edit_all_operands(&mut self, mut visit: impl FnMut(&mut Operand)) {
        for data in self.blocks.values_mut() {
            data.insts.iter_mut().for_each(|inst| inst.for_each_operand_mut(&mut visit));
            data.terminator.for_each_operand_mut(&mut visit);
        }
    }

    /// Replaces how a block ends, and drops the cached graphs if the targets differ.
    pub fn set_terminator(&mut self, block: Block, kind: TerminatorKind) {
        if kind.targets() != self.blocks[block].terminator.kind.targets() {
            self.cache = Cache::default();
        }
        self.blocks[block].terminator.kind = kind;
    }

    /// A block's terminator, to change where it goes. Drops the cached graphs.
    pub fn terminator_mut(&mut self, block: Block) -> &mut Terminator {
        &mut self.blocks_mut()[block].terminator
    }

    /// The blocks, to change or add any. Drops the cached graphs.
    pub fn blocks_mut(&mut self) -> &mut PrimaryMap<Block, BlockData> {
        self.cache = Cache::default();
        &mut self.blocks
    }

    /// The control-flow graph.
    pub fn cfg(&self) -> Arc<Cfg> {
        cached(&self.cache.cfg, || Cfg::of(&self.blocks))
    }

    /// The dominator tree.
    pub fn dominators(&self) -> Arc<Dominators> {
        cached(&self.cache.dominators, || Dominators::of(&self.cfg()))
    }

    /// The natural loops.
    pub fn loops(&self) -> Arc<Loops> {
        cached(&self.cache.loops, || Loops::of(&self.cfg(), &self.dominators()))
    }

    /// Whether every cached graph equals a freshly computed one.
    pub(super) fn is_cache_current(&self) -> bool {
        let Some(cached_cfg) = self.cache.cfg.get() else { return true };
        let cfg = Cfg::of(&self.blocks);
        **cached_cfg == cfg
            && self.cache.dominators.get().is_none_or(|tree| {
                **tree == Dominators::of(&cfg)
                    && self.cache.loops.get().is_none_or(|loops| **loops == Loops::of(&cfg, tree))
            })
    }

    /// Whether it calls `set_jump`. Control then re-enters it along edges that the CFG lacks, so
    /// no dataflow fact about it can be trusted.
    pub fn returns_twice(&self) -> bool {
        self.uses_any(&[Intrinsic::SetJump])
    }

    /// Whether it takes stack memory that only its return gives back, or marks its frame.
    pub(crate) fn manages_stack(&self) -> bool {
        self.uses_any(&[Intrinsic::StackAlloc, Intrinsic::StackRestore, Intrinsic::SetJump])
    }

    fn uses_any(&self, intrinsics: &[Intrinsic]) -> bool {
        self.calls().any(|(_, call)| match call.callee {
            Callee::Intrinsic(used) => intrinsics.contains(&used),
            _ => false,
        })
    }
}

fn cached<T>(cell: &OnceLock<Arc<T>>, compute: impl FnOnce() -> T) -> Arc<T> {
    Arc::clone(cell.get_or_init(|| Arc::new(compute())))
}

impl PartialEq for Body {
    fn eq(&self, other: &Self) -> bool {
        self.locals == other.locals && self.blocks == other.blocks
    }
}

impl Index<Block> for Body {
    type Output = BlockData;

    fn index(&self, block: Block) -> &BlockData {
        &self.blocks[block]
    }
}
