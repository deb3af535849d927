//! A function's body: its variables, stack slots and basic blocks.

use std::ops::Index;
use std::sync::Arc;

use cranelift_entity::{EntityRef, PrimaryMap};
use weir_vm::scalar::{Intrinsic, Ty};

use super::ids::{Block, Slot, Var};
use super::inst::{Callee, Inst, InstKind, Operand, Terminator};

/// A variable. One that is read before any assignment is zero.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct VarData {
    /// Its type.
    pub ty: Ty,
    /// Its name in the source, which need not be unique; `None` for a temporary.
    pub name: Option<Arc<str>>,
}

/// An uninitialized object that lives as long as the call: an aggregate, or a scalar whose address
/// is taken.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SlotData {
    /// The size in bytes.
    pub size: u32,
    /// The alignment in bytes, a power of two.
    pub align: u32,
    /// Its name in the source, which need not be unique; `None` for a temporary.
    pub name: Option<Arc<str>>,
}

/// The storage of one call.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Locals {
    /// The variables that receive the arguments, in order.
    pub params: Vec<Var>,
    /// All variables.
    pub vars: PrimaryMap<Var, VarData>,
    /// All stack slots.
    pub slots: PrimaryMap<Slot, SlotData>,
}

impl Locals {
    /// Adds a variable.
    pub fn add_var(&mut self, ty: Ty, name: Option<Arc<str>>) -> Var {
        self.vars.push(VarData { ty, name })
    }

    /// Adds a variable without a name.
    pub fn add_temp(&mut self, ty: Ty) -> Var {
        self.add_var(ty, None)
    }

    /// Adds a stack slot.
    pub fn add_slot(&mut self, size: u32, align: u32, name: Option<Arc<str>>) -> Slot {
        self.slots.push(SlotData { size, align, name })
    }

    /// The type of an operand.
    pub fn ty(&self, operand: Operand) -> Ty {
        match operand {
            Operand::Var(var) => self.vars[var].ty,
            Operand::Const(value) => value.ty(),
            Operand::Slot(..) | Operand::Global(..) | Operand::Function(_) => Ty::I64,
        }
    }
}

/// A basic block.
#[derive(Clone, Debug, PartialEq)]
pub struct BlockData {
    /// The instructions before the terminator.
    pub insts: Vec<Inst>,
    /// How control leaves.
    pub terminator: Terminator,
}

/// A function's body. Blocks are laid out in the order of their ids, and the first is the entry.
#[derive(Clone, Debug, PartialEq)]
pub struct Body {
    /// Its variables and stack slots.
    pub locals: Locals,
    blocks: PrimaryMap<Block, BlockData>,
}

impl Body {
    pub(crate) fn new(locals: Locals, blocks: PrimaryMap<Block, BlockData>) -> Self {
        Self { locals, blocks }
    }

    /// The block where a call starts. No edge leads to it.
    pub fn entry(&self) -> Block {
        Block::new(0)
    }

    /// The blocks, in layout order.
    pub fn blocks(&self) -> &PrimaryMap<Block, BlockData> {
        &self.blocks
    }

    /// A block's instructions, to change them.
    pub fn insts_mut(&mut self, block: Block) -> &mut Vec<Inst> {
        &mut self.blocks[block].insts
    }

    /// A block's terminator, to change where it goes.
    pub fn terminator_mut(&mut self, block: Block) -> &mut Terminator {
        &mut self.blocks[block].terminator
    }

    /// Whether it calls `set_jump`. Control then re-enters it along edges that the CFG lacks, so
    /// no dataflow fact about it can be trusted.
    pub fn returns_twice(&self) -> bool {
        self.blocks.values().flat_map(|block| &block.insts).any(|inst| {
            matches!(&inst.kind, InstKind::Call(call) if call.callee == Callee::Intrinsic(Intrinsic::SetJump))
        })
    }
}

impl Index<Block> for Body {
    type Output = BlockData;

    fn index(&self, block: Block) -> &BlockData {
        &self.blocks[block]
    }
}
