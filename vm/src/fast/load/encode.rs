//! Writes listings as threaded code: for each dispatch, a handler's address and then its operands.

use super::group::{Charges, Group, best_groups};
use super::listing::{Listing, Piece, Step};
use super::tree::Target;
use crate::bytecode::Code;
use crate::fast::dispatch::{Handler, POINTER_WORDS, execute};
use crate::fast::node::{Charge, Jump};
use crate::fast::shape::Symbol;

/// The most handlers that run between two checks of the native stack, in case they nest.
const MAX_UNCHECKED: u32 = if cfg!(debug_assertions) { 16 } else { 96 };

/// A place in the threaded code where a trap or a call can be, and the bytecode behind it.
#[derive(Clone, Copy, Debug)]
pub(in crate::fast) struct Site {
    /// The position just past the node's own operands.
    pub position: u32,
    /// A division has no operands, so it may share its position with another node.
    pub divides: bool,
    pub function: u32,
    pub pc: u32,
}

/// The threaded code of a module.
#[derive(Default)]
pub(in crate::fast) struct Threaded {
    pub words: Vec<u32>,
    /// By ascending position.
    pub sites: Vec<Site>,
    /// The operands that wait for a function's start: their position, and the function.
    calls: Vec<(usize, u32)>,
    /// The operands that wait for the code to stop moving: their position, and the one they name.
    addresses: Vec<(usize, usize)>,
}

impl Threaded {
    pub(super) fn handler(&mut self, handler: Handler) {
        self.words.extend(words_of(handler as *const u32));
    }

    /// Leaves room for an address, and gives its position.
    fn hole(&mut self) -> usize {
        self.words.extend([0; POINTER_WORDS]);
        self.words.len() - POINTER_WORDS
    }

    /// Appends a function.
    pub(super) fn function(&mut self, function: u32, code: &Code, listing: &Listing) {
        let labels = vec![0; code.ops.len()];
        let mut encoder =
            Encoder { out: self, function, listing, labels, jumps: Vec::new(), unchecked: 0 };
        encoder.steps();
        encoder.tables_and_jumps(code);
    }

    /// Fills in every address. The words must not move after this.
    pub(super) fn link(&mut self, start_of: impl Fn(u32) -> u32) {
        let calls = std::mem::take(&mut self.calls).into_iter();
        let calls = calls.map(|(from, function)| (from, start_of(function) as usize));
        for (from, to) in calls.chain(std::mem::take(&mut self.addresses)) {
            let address = words_of(self.words.as_ptr().wrapping_add(to));
            self.words[from..][..POINTER_WORDS].copy_from_slice(&address);
        }
    }
}

fn words_of(pointer: *const u32) -> [u32; POINTER_WORDS] {
    let address = pointer.expose_provenance() as u64;
    std::array::from_fn(|index| (address >> (32 * index)) as u32)
}

struct Encoder<'a> {
    out: &'a mut Threaded,
    function: u32,
    listing: &'a Listing,
    /// The position of each bytecode instruction that is jumped to.
    labels: Vec<usize>,
    jumps: Vec<(usize, Target)>,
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
                (Step::Inst(_), group) => {
                    let group = group.expect("every instruction can start a group");
                    self.group(index, group);
                    index = group.end - 1;
                }
            }
            index += 1;
        }
    }

    fn begin(&mut self, handler: Handler) {
        if self.unchecked == MAX_UNCHECKED {
            // A jump to the next instruction, for its check.
            self.out.handler(execute::<Jump, 0>);
            let operand = self.out.hole();
            self.out.addresses.push((operand, self.out.words.len()));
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
    }

    fn site(&mut self, pc: u32, divides: bool) {
        self.out.sites.push(Site {
            position: self.out.words.len() as u32,
            divides,
            function: self.function,
            pc,
        });
    }

    fn tables_and_jumps(mut self, code: &Code) {
        let mut tables = Vec::new();
        for table in &code.tables {
            tables.push(self.out.words.len());
            for &target in table.targets.iter().chain([&table.default]) {
                self.jumps.push((self.out.hole(), Target::Label(target)));
            }
        }
        for (from, target) in self.jumps {
            match target {
                Target::Label(pc) => self.out.addresses.push((from, self.labels[pc as usize])),
                Target::Table(index) => self.out.addresses.push((from, tables[index as usize])),
                Target::Function(function) => self.out.calls.push((from, function)),
            }
        }
    }
}

/// For each charge, the dispatches that its run takes in code without charges.
fn dispatches_by_charge(listing: &Listing) -> Vec<u32> {
    let mut counts = Vec::new();
    if !matches!(listing.steps.first(), Some(Step::Charge { .. })) {
        return counts;
    }
    let mut covered = 0;
    for (index, (step, group)) in
        listing.steps.iter().zip(best_groups(listing, Charges::Ignore)).enumerate()
    {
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
