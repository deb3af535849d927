//! Finds the reads of slots whose value a register holds as well.
//!
//! Each write to a slot leaves the value in one register, which then *mirrors* that slot. At a
//! label it still does if it does on every way there. This is a forward dataflow problem, solved
//! by sweeping over the listing until no jump back changes what a label knows.

use super::listing::{Listing, Piece, Step};
use super::tree::{SlotOffset, Target};
use crate::bytecode::Code;
use crate::fast::shape::{Register, Symbol};

/// Loops that have not settled after this many sweeps start with nothing.
const MAX_SWEEPS: usize = 4;

/// For each register, the slot that it equals.
type Mirrors = [Option<SlotOffset>; 3];

struct Sweep<'a> {
    code: &'a Code,
    /// By bytecode instruction: what holds on all the ways seen so far.
    labels: Vec<Option<Mirrors>>,
    /// The same for each jump table, which many switches may share.
    tables: Vec<Option<Mirrors>>,
    /// Whether a jump back has weakened what this sweep relied on.
    is_stale: bool,
    /// The latest label passed.
    position: Option<u32>,
}

/// Sets [`Piece::is_mirrored`] throughout a listing.
pub(super) fn mark(listing: &mut Listing, code: &Code) {
    let (labels, tables) = (vec![None; code.ops.len()], vec![None; code.tables.len()]);
    let mut sweep = Sweep { code, labels, tables, is_stale: false, position: None };
    if (0..MAX_SWEEPS).all(|_| sweep.run(listing)) {
        sweep.labels.fill(Some(Mirrors::default()));
        sweep.run(listing);
    }
}

impl Sweep<'_> {
    /// Sweeps once, and says whether another sweep is needed.
    fn run(&mut self, listing: &mut Listing) -> bool {
        let mut state = Some(Mirrors::default());
        self.position = None;
        for step in &listing.steps {
            match step {
                Step::Charge { .. } | Step::Probe(_) => {}
                &Step::Label(pc) => {
                    state.into_iter().for_each(|mirrors| self.arrive(pc, mirrors));
                    state = Some(*self.labels[pc as usize].get_or_insert_default());
                    self.position = Some(pc);
                }
                Step::Inst(pieces) => {
                    state =
                        self.apply(&mut listing.pieces[pieces.clone()], state.unwrap_or_default());
                }
            }
        }
        std::mem::take(&mut self.is_stale)
    }

    /// Takes note of one way to a label.
    fn arrive(&mut self, pc: u32, mirrors: Mirrors) {
        let label = &mut self.labels[pc as usize];
        let was_reached = label.is_some();
        self.is_stale |= meet(label, mirrors) && was_reached && Some(pc) <= self.position;
    }

    /// Takes note of one way through a table. Its targets hear only of what is new, since to visit
    /// them for every switch would take quadratic time.
    fn switch(&mut self, table: u32, mirrors: Mirrors) {
        if meet(&mut self.tables[table as usize], mirrors) {
            self.code.tables[table as usize].all_targets().for_each(|pc| self.arrive(pc, mirrors));
        }
    }

    /// Marks an instruction's slots, and gives what holds after it if control can go on.
    fn apply(&mut self, pieces: &mut [Piece], mut mirrors: Mirrors) -> Option<Mirrors> {
        for piece in pieces.iter_mut().filter(|piece| piece.symbol == Symbol::Slot) {
            piece.is_mirrored = mirrors[piece.register as usize] == Some(piece.operands.words()[0]);
        }
        let Piece { symbol, operands, .. } = pieces[0];
        match operands.target {
            Some(Target::Label(pc)) => self.arrive(pc, mirrors),
            Some(Target::Table(index)) => self.switch(index, mirrors),
            _ => {}
        }
        // The slot that an instruction writes is its last operand.
        let written = operands.words().last().copied();
        match symbol {
            Symbol::Jump | Symbol::Switch | Symbol::Return => return None,
            Symbol::CopyMemory | Symbol::FillMemory => mirrors = Mirrors::default(),
            Symbol::Set => {
                mirrors = mirrors.map(|slot| slot.filter(|_| slot != written));
                mirrors[pieces[1].symbol.register() as usize] = written;
            }
            Symbol::Call
            | Symbol::CallIndirect
            | Symbol::CallHost
            | Symbol::Escape
            | Symbol::Enter => {
                // Their result comes in the integer register, whatever its type.
                mirrors = Mirrors::default();
                mirrors[Register::Int as usize] = written;
            }
            _ => {}
        }
        Some(mirrors)
    }
}

/// Keeps of what is `known` only what `arriving` agrees with, and says whether that changed it.
fn meet(known: &mut Option<Mirrors>, arriving: Mirrors) -> bool {
    let before = known.unwrap_or(arriving);
    let agreed =
        std::array::from_fn(|index| before[index].filter(|_| before[index] == arriving[index]));
    known.replace(agreed) != Some(agreed)
}
