//! A function as a list of tiles over frame slots: what lies between its trees and its encoding.

use std::ops::Range;

use smallvec::SmallVec;

use super::tile::{self, Child, Tile};
use super::tree::{Forest, Kind, NodeId, Operands, SlotOffset};
use crate::fast::pause::Probe;
use crate::fast::shape::{Register, Symbol};

/// The size of a slot of the frame.
pub(in crate::fast) const SLOT_BYTES: u32 = 8;

/// One symbol of an instruction, with its operands.
#[derive(Clone, Copy, Debug)]
pub(super) struct Piece {
    pub symbol: Symbol,
    pub operands: Operands,
    /// For a slot: the register that a handler could read in its place.
    pub register: Register,
    /// Whether that register holds the same value.
    pub is_mirrored: bool,
    /// The bytecode instruction to blame for a trap.
    pub pc: u32,
}

/// The pieces of one instruction, in the order of its shape.
pub(super) type Pieces = SmallVec<[Piece; 12]>;

/// One line of a listing.
#[derive(Clone, Debug)]
pub(super) enum Step {
    /// The place of a bytecode instruction that is jumped to.
    Label(u32),
    /// The start of a straight run of so many bytecode instructions, when fuel is counted.
    Charge { instructions: u32, pc: u32 },
    /// A probe, as its operands.
    Probe([u32; Probe::WORDS]),
    /// An instruction, as a range of the listing's pieces.
    Inst(Range<usize>),
}

#[derive(Default)]
pub(super) struct Listing {
    pub steps: Vec<Step>,
    pub pieces: Vec<Piece>,
    /// The bytes of frame that the instructions touch.
    pub frame_bytes: u32,
    /// The instruction of each call, with the slot where its frame begins.
    pub calls: Vec<(u32, SlotOffset)>,
    /// The first slot that holds no value of the current statement.
    free_slot: SlotOffset,
}

impl Listing {
    /// Takes `count` adjacent temporary slots.
    pub(super) fn reserve(&mut self, count: u32) -> SlotOffset {
        let first = self.free_slot;
        self.free_slot += count * SLOT_BYTES;
        self.frame_bytes = self.frame_bytes.max(self.free_slot);
        first
    }

    /// Gives back every slot from `first` on.
    pub(super) fn release(&mut self, first: SlotOffset) {
        self.free_slot = first;
    }

    /// Appends instructions that compute a tree into a slot.
    pub(super) fn set(&mut self, forest: &mut Forest, slot: SlotOffset, value: NodeId) {
        if forest[value].kind == Kind::Slot(slot) {
            return;
        }
        let statement = forest.node(Symbol::Set, Operands::of(slot), &[value]);
        let pieces = self.prepare(forest, statement);
        self.push(&pieces);
    }

    /// A slot that holds the tree's value, computed into a temporary unless it is one already.
    pub(super) fn in_slot(&mut self, forest: &mut Forest, value: NodeId) -> SlotOffset {
        if let Kind::Slot(slot) = forest[value].kind {
            return slot;
        }
        let slot = self.reserve(1);
        self.set(forest, slot, value);
        slot
    }

    /// Appends the instructions for a statement's subtrees, and gives the statement's own.
    pub(super) fn prepare(&mut self, forest: &mut Forest, statement: NodeId) -> Pieces {
        let (tile, _) =
            tile::best(forest, statement).expect("the catalog has every statement on slots");
        self.prepare_tile(forest, &tile)
    }

    /// Appends the instructions for the subtrees that a tile leaves in slots, and gives its own.
    pub(super) fn prepare_tile(&mut self, forest: &mut Forest, tile: &Tile) -> Pieces {
        let mut pieces = Pieces::new();
        // Right to left, so that the leftmost subtree is the one still in a register.
        for &(symbol, Child { id, register }) in tile.iter().rev() {
            let operands = match (symbol, forest[id].kind) {
                (Symbol::Slot, _) => Operands::of(self.in_slot(forest, id)),
                (Symbol::Imm, Kind::Const(bits)) => Operands::of(bits as u32),
                (Symbol::Wide, Kind::Const(bits)) => Operands::default().wide(bits),
                (_, Kind::Op(_, operands)) => operands,
                _ => Operands::default(),
            };
            let pc = forest[id].pc;
            pieces.push(Piece { symbol, operands, register, is_mirrored: false, pc });
        }
        pieces.reverse();
        pieces
    }

    /// Appends one instruction.
    pub(super) fn push(&mut self, pieces: &[Piece]) {
        let start = self.pieces.len();
        self.pieces.extend_from_slice(pieces);
        self.steps.push(Step::Inst(start..self.pieces.len()));
    }
}
