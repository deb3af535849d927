//! Writes listings as threaded code: for each dispatch, a handler's address and then its operands.

use super::group::{Charges, Group, best_groups};
use super::listing::{Listing, Piece, Step};
use super::tree::Target;
use crate::bytecode::Code;
use crate::fast::dispatch::{Handler, execute};
use crate::fast::node::{Charge, Jump, Watch};
use crate::fast::shape::Symbol;
use crate::fast::state::{Entry, POINTER_WORDS};

/// The most handlers that run between two checks of the native stack, in case they nest.
const MAX_UNCHECKED: u32 = if cfg!(debug_assertions) { 16 } else { 96 };

/// A place in the threaded code where a trap or a call can be, and the bytecode behind it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Site {
    /// The position just past the node's own operands.
    pub position: u32,
    /// A division has no operands, so it may share its position with another node.
    pub divides: bool,
    pub pc: u32,
}

/// The threaded code of a function. It holds its own addresses, so the words must never move.
#[derive(Default)]
pub(super) struct Threaded {
    pub words: Vec<u32>,
    /// By ascending position.
    pub sites: Vec<Site>,
    /// The sites of the `Escape` instructions, by ascending bytecode instruction.
    pub escapes: Vec<Site>,
}

impl Threaded {
    fn handler(&mut self, handler: Handler) {
        self.words.extend(words_of(handler as *const u32));
    }

    /// Leaves room for an address, and gives its position.
    fn hole(&mut self) -> usize {
        self.words.extend([0; POINTER_WORDS]);
        self.words.len() - POINTER_WORDS
    }
}

/// Encodes a function. Its direct calls go to the `entries` as they are now.
pub(super) fn encode(code: &Code, listing: &Listing, entries: &[Entry]) -> Threaded {
    let (out, labels, jumps, checks) =
        (Threaded::default(), vec![0; code.ops.len()], vec![], vec![]);
    let mut encoder = Encoder { out, listing, labels, jumps, checks, unchecked: 0 };
    encoder.steps();
    encoder.link(code, entries)
}

/// An address as words of code.
pub(super) fn words_of(pointer: *const u32) -> [u32; POINTER_WORDS] {
    let address = pointer.expose_provenance() as u64;
    std::array::from_fn(|index| (address >> (32 * index)) as u32)
}

struct Encoder<'a> {
    out: Threaded,
    listing: &'a Listing,
    /// The position of each bytecode instruction that is jumped to.
    labels: Vec<usize>,
    /// The positions that wait for an address, and whose it is.
    jumps: Vec<(usize, Target)>,
    /// The operands of the jumps that only check the native stack.
    checks: Vec<usize>,
    /// The handlers since the last one that always checks the native stack.
    unchecked: u32,
}

impl Encoder<'_> {
    fn steps(&mut self) {
        let groups = best_groups(self.listing, Charges::Respect);
        let mut dispatches = dispatches_by_charge(self.listing).into_iter();
        let mut index = 0;
        while let Some(step) = self.listing.steps.get(index) {
            match (step, groups[index]) {
                (Step::Label(pc), _) => self.labels[*pc as usize] = self.out.words.len(),
                (&Step::Charge { instructions, pc }, _) => {
                    self.begin(execute::<Charge, 0>);
                    self.out.words.extend([instructions, dispatches.next().unwrap_or_default()]);
                    self.site(pc, false);
                }
                (Step::Probe(operands), _) => {
                    self.begin(execute::<Watch, 0>);
                    self.out.words.extend(operands);
                }
                (Step::Inst(_), group) => {
                    let group = group.expect("every instruction can start a group");
                    self.group(index, group);
                    index = group.end - 1;
                }
            }
            index += 1;
        }
    }

    /// Starts an instruction.
    fn begin(&mut self, handler: Handler) {
        if self.unchecked == MAX_UNCHECKED {
            // A jump to the next instruction, for its check.
            self.out.handler(execute::<Jump, 0>);
            self.checks.push(self.out.hole());
            self.unchecked = 0;
        }
        self.unchecked += 1;
        self.out.handler(handler);
    }

    fn group(&mut self, first: usize, group: Group) {
        self.begin(group.handler);
        let listing = self.listing;
        let pieces = listing.steps[first..group.end].iter().flat_map(|step| match step {
            Step::Inst(pieces) => &listing.pieces[pieces.clone()],
            _ => &[],
        });
        let mut from_registers = group.from_registers;
        for piece in pieces {
            let is_slot = piece.symbol == Symbol::Slot;
            if !is_slot || from_registers & 1 == 0 {
                self.piece(piece);
            }
            from_registers >>= u32::from(is_slot);
        }
    }

    fn piece(&mut self, piece: &Piece) {
        if let Some(target) = piece.operands.target {
            self.jumps.push((self.out.hole(), target));
        }
        self.out.words.extend(piece.operands.words());
        if matches!(
            piece.symbol,
            Symbol::Jump | Symbol::Switch | Symbol::Return | Symbol::Call | Symbol::CallIndirect
        ) {
            self.unchecked = 0;
        }
        if piece.symbol.needs_site() {
            self.site(piece.pc, matches!(piece.symbol, Symbol::Binary(..)));
        }
        if piece.symbol == Symbol::Escape {
            self.out.escapes.extend(self.out.sites.last());
        }
    }

    fn site(&mut self, pc: u32, divides: bool) {
        self.out.sites.push(Site { position: self.out.words.len() as u32, divides, pc });
    }

    /// Appends the jump tables, and fills in every address.
    fn link(mut self, code: &Code, entries: &[Entry]) -> Threaded {
        self.out.escapes.sort_by_key(|site| site.pc);
        let mut tables = Vec::new();
        for table in &code.tables {
            tables.push(self.out.words.len());
            for target in table.all_targets() {
                self.jumps.push((self.out.hole(), Target::Label(target)));
            }
        }
        let words = &mut self.out.words;
        words.shrink_to_fit();
        let first = words.as_mut_ptr().cast_const();
        let address_of = |target| match target {
            Target::Label(pc) => first.wrapping_add(self.labels[pc as usize]),
            Target::Table(index) => first.wrapping_add(tables[index as usize]),
            Target::Function(function) => entries[function as usize].start(),
        };
        let jumps = self.jumps.iter().map(|&(hole, target)| (hole, address_of(target)));
        let checks =
            self.checks.iter().map(|&hole| (hole, first.wrapping_add(hole + POINTER_WORDS)));
        for (hole, address) in jumps.chain(checks) {
            words[hole..][..POINTER_WORDS].copy_from_slice(&words_of(address));
        }
        self.out
    }
}

/// For each charge, the dispatches that its run takes in code without charges.
fn dispatches_by_charge(listing: &Listing) -> Vec<u32> {
    let mut counts = Vec::new();
    if !matches!(listing.steps.first(), Some(Step::Charge { .. })) {
        return counts;
    }
    let (groups, mut covered) = (best_groups(listing, Charges::Ignore), 0);
    for (index, (step, group)) in listing.steps.iter().zip(groups).enumerate() {
        match (step, group, counts.last_mut()) {
            (Step::Charge { .. }, ..) => counts.push(0),
            (_, Some(group), Some(count)) if index >= covered => {
                *count += 1;
                covered = group.end;
            }
            _ => {}
        }
    }
    counts
}
