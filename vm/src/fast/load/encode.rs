//! Writes listings as threaded code: for each dispatch, a handler's address and then its operands.

use super::group::{Charges, Group, best_groups};
use super::listing::{Listing, Piece, Step};
use super::tree::Target;
use crate::bytecode::Code;
use crate::fast::dispatch::{HANDLER_WORDS, Handler, execute};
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
}

impl Threaded {
    pub(super) fn handler(&mut self, handler: Handler) {
        let address = (handler as *const ()).expose_provenance() as u64;
        self.words.extend(&[address as u32, (address >> 32) as u32][..HANDLER_WORDS]);
    }

    /// Makes the operand at `from` name the position `to`.
    fn point(&mut self, from: usize, to: usize) {
        let distance = (to as i64 - from as i64) * size_of::<u32>() as i64;
        self.words[from] =
            i32::try_from(distance).expect("verified code is far smaller than 2 GiB") as u32;
    }

    /// Appends a function.
    pub(super) fn function(&mut self, function: u32, code: &Code, listing: &Listing) {
        let labels = vec![0; code.ops.len()];
        let mut encoder =
            Encoder { out: self, function, listing, labels, jumps: Vec::new(), unchecked: 0 };
        encoder.steps();
        encoder.tables_and_jumps(code);
    }

    /// Points every direct call at its function's start.
    pub(super) fn link(&mut self, start_of: impl Fn(u32) -> u32) {
        for (from, function) in std::mem::take(&mut self.calls) {
            self.point(from, start_of(function) as usize);
        }
    }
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
                    self.begin(execute::<Charge>);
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
            self.out.handler(execute::<Jump>);
            self.out.words.push(size_of::<u32>() as u32);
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
        for (index, piece) in pieces.enumerate() {
            if group.from_registers >> index & 1 == 0 {
                self.piece(piece);
            }
        }
    }

    fn piece(&mut self, piece: &Piece) {
        if let Some(target) = piece.operands.target {
            self.jumps.push((self.out.words.len(), target));
            self.out.words.push(0);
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
                self.jumps.push((self.out.words.len(), Target::Label(target)));
                self.out.words.push(0);
            }
        }
        for (from, target) in self.jumps {
            match target {
                Target::Label(pc) => self.out.point(from, self.labels[pc as usize]),
                Target::Table(index) => self.out.point(from, tables[index as usize]),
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
