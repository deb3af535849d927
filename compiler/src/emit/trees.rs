//! Regroups a block's instructions into expression trees.
//!
//! An instruction whose result is read once moves down to that reader. This is sound when it
//! passes no write to one of its operands; a load or a division must also pass no store or call,
//! and a call may pass only plain arithmetic. Every check is made on the original order.

use cranelift_entity::SecondaryMap;
use smallvec::SmallVec;
use weir_passes::ir::{BlockData, Callee, Inst, InstKind, Intrinsic, TerminatorKind, Var};

/// Bounds the recursion of whoever walks a tree.
const MAX_DEPTH: u32 = 48;

/// What becomes of an instruction's result.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Fate {
    /// It is written to its variable, or there is none.
    Stored,
    /// Nothing reads it.
    Dropped,
    /// The instruction is evaluated as an operand of its only reader.
    Nested,
}

/// One instruction's part in the block's trees. The terminator counts as the last instruction.
#[derive(Clone)]
pub(super) struct Place {
    pub fate: Fate,
    /// The nested instructions that compute its operands, by operand number.
    children: SmallVec<[(u32, u32); 2]>,
    /// The position at which its tree is evaluated.
    pub root: u32,
    /// The position that decides which state of memory its operands see.
    effects_at: u32,
    depth: u32,
}

impl Place {
    /// The position of the instruction nested as this operand, if any.
    pub(super) fn child(&self, operand: u32) -> Option<usize> {
        self.children.iter().find(|child| child.0 == operand).map(|child| child.1 as usize)
    }
}

/// What the rest of the block does with a variable's current value.
#[derive(Clone, Copy, Default)]
struct Future {
    /// The block that this describes, counted from 1.
    visit: u32,
    reads: u32,
    /// The position and operand number of the first read.
    reader: (u32, u32),
    next_write: Option<u32>,
}

/// Plans the trees of one function, block by block.
pub(super) struct Planner<'a> {
    crossing: &'a SecondaryMap<Var, bool>,
    /// Whether a value may be read again after any call, by way of `long_jump`.
    returns_twice: bool,
    futures: SecondaryMap<Var, Future>,
    visit: u32,
}

/// The nearest later instructions that something must not move past.
struct Barriers {
    /// A store or a call.
    write: u32,
    /// Anything but plain arithmetic.
    effect: u32,
}

impl<'a> Planner<'a> {
    pub(super) fn new(crossing: &'a SecondaryMap<Var, bool>, returns_twice: bool) -> Self {
        Self {
            crossing,
            returns_twice,
            futures: SecondaryMap::with_capacity(crossing.capacity()),
            visit: 0,
        }
    }

    pub(super) fn plan(&mut self, block: &BlockData) -> Vec<Place> {
        self.visit += 1;
        let end = block.insts.len() as u32;
        let at = |root| Place {
            fate: Fate::Stored,
            children: SmallVec::new(),
            root,
            effects_at: root,
            depth: 0,
        };
        let mut places: Vec<_> = (0..=end).map(at).collect();
        let mut barriers = Barriers { write: end, effect: end };
        let returns = matches!(block.terminator.kind, TerminatorKind::Return(_));
        let mut operands = 0..;
        block
            .terminator
            .for_each_operand(|operand| self.note_read(operand.as_var(), end, &mut operands));
        for (position, inst) in block.insts.iter().enumerate().rev() {
            if let Some(var) = inst.def() {
                let future = *self.future(var);
                let outlives_block = future.next_write.is_none() && !returns;
                let escapes = self.crossing[var] && (outlives_block || self.returns_twice);
                match future.reads {
                    _ if escapes => {}
                    0 => places[position].fate = Fate::Dropped,
                    1 => self.try_nest(&mut places, position, inst, future.reader, &barriers),
                    _ => {}
                }
                *self.future(var) =
                    Future { reads: 0, next_write: Some(position as u32), ..future };
            }
            let mut operands = 0..;
            inst.for_each_operand(|operand| {
                self.note_read(operand.as_var(), position as u32, &mut operands)
            });
            barriers.note(inst, position as u32);
        }
        places
    }

    fn future(&mut self, var: Var) -> &mut Future {
        let future = &mut self.futures[var];
        if future.visit != self.visit {
            *future = Future { visit: self.visit, ..Future::default() };
        }
        future
    }

    fn note_read(
        &mut self,
        var: Option<Var>,
        position: u32,
        operands: &mut std::ops::RangeFrom<u32>,
    ) {
        if let (Some(var), Some(operand)) = (var, operands.next()) {
            let future = self.future(var);
            future.reads += 1;
            future.reader = (position, operand);
        }
    }

    fn try_nest(
        &mut self,
        places: &mut [Place],
        position: usize,
        inst: &Inst,
        reader: (u32, u32),
        barriers: &Barriers,
    ) {
        let Place { root, effects_at, depth, .. } = places[reader.0 as usize];
        let mut operands_hold = true;
        inst.for_each_use(|var| {
            operands_hold &= self.future(var).next_write.is_none_or(|write| write >= root)
        });
        let (may_move, effects_at) = match &inst.kind {
            InstKind::Call(call) => {
                let needs_empty_stack = call.callee == Callee::Intrinsic(Intrinsic::SetJump);
                (!needs_empty_stack && barriers.effect >= effects_at, position as u32)
            }
            _ => (inst.is_arithmetic() || barriers.write >= effects_at, effects_at),
        };
        if operands_hold && may_move && depth < MAX_DEPTH {
            places[reader.0 as usize].children.push((reader.1, position as u32));
            let place = &mut places[position];
            (place.fate, place.root, place.effects_at, place.depth) =
                (Fate::Nested, root, effects_at, depth + 1);
        }
    }
}

impl Barriers {
    fn note(&mut self, inst: &Inst, position: u32) {
        if !matches!(inst.kind, InstKind::Assign(..)) {
            self.write = position;
        }
        if !inst.is_arithmetic() {
            self.effect = position;
        }
    }
}
