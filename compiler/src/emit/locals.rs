//! Gives variables their bytecode locals, reusing those of variables that are dead.
//!
//! A frame should grow with what is alive at once, and not with the code: unrolling makes a
//! variable for each iteration, and a recursive function pays for each in every call. Those that
//! live within one block always share. Finer sharing takes time, and is kept for crowded code.

use cranelift_entity::SecondaryMap;
use weir_passes::analysis::{Liveness, Universe};
use weir_passes::ir::{Block, Body, Ty, Var};

/// In a function with more variables than this that outlive a block, those share locals too.
const CROWD: usize = 32;
/// Finding their lives is given up after so many pairs of a block and a variable.
const MAX_PAIRS: usize = 1 << 20;

/// Finds the variables whose value may be read in another block than the one that wrote it.
pub(super) fn crossing_variables(body: &Body) -> SecondaryMap<Var, bool> {
    // `long_jump` can arrive from anywhere, and finds each named variable's latest value.
    if body.returns_twice() { Universe::Named } else { Universe::Crossing }.members(body)
}

/// By block: the variables whose life, in the order of the layout, begins and ends there.
#[derive(Default)]
struct Lives {
    beginning: SecondaryMap<Block, Vec<Var>>,
    ending: SecondaryMap<Block, Vec<Var>>,
}

impl Lives {
    fn of(body: &Body, crossing: &SecondaryMap<Var, bool>) -> Option<Self> {
        if crossing.values().filter(|&&crosses| crosses).count() <= CROWD || body.returns_twice() {
            return None;
        }
        let (liveness, mut pairs) = (Liveness::compute(body), 0);
        let mut spans = SecondaryMap::<Var, Option<(Block, Block)>>::new();
        for (block, data) in body.blocks() {
            let mut extend = |var: Var| {
                pairs += 1;
                spans[var].get_or_insert((block, block)).1 = block;
            };
            liveness.live_in(block).iter().for_each(&mut extend);
            data.insts.iter().filter_map(|inst| inst.def()).for_each(&mut extend);
            if pairs > MAX_PAIRS {
                return None;
            }
        }
        let mut lives = Self::default();
        for (var, span) in spans.iter().filter(|&(var, _)| crossing[var]) {
            let &Some((first, last)) = span else { continue };
            lives.beginning[first].push(var);
            lives.ending[last].push(var);
        }
        Some(lives)
    }
}

/// The locals of one function.
pub(super) struct LocalPool {
    types: Vec<Ty>,
    local_of: SecondaryMap<Var, Option<u32>>,
    /// Locals on loan until the end of the block.
    lent: Vec<Var>,
    lives: Lives,
    /// Returned locals, by type.
    spare: [Vec<u32>; Ty::ALL.len()],
}

impl LocalPool {
    pub(super) fn new(body: &Body, crossing: &SecondaryMap<Var, bool>) -> Self {
        let mut pool = Self {
            types: Vec::new(),
            local_of: SecondaryMap::with_capacity(body.locals.vars.len()),
            lent: Vec::new(),
            lives: Lives::of(body, crossing).unwrap_or_default(),
            spare: Default::default(),
        };
        for &param in &body.locals.params {
            pool.local_of[param] = Some(pool.fresh(body.locals.vars[param].ty));
        }
        pool
    }

    /// A local that nothing else uses.
    pub(super) fn fresh(&mut self, ty: Ty) -> u32 {
        self.types.push(ty);
        self.types.len() as u32 - 1
    }

    /// The local that holds `var`: for all its life if it must be `kept`, else at most until the
    /// block ends.
    pub(super) fn local(&mut self, var: Var, ty: Ty, kept: bool) -> u32 {
        if let Some(local) = self.local_of[var] {
            return local;
        }
        let local = if kept { self.fresh(ty) } else { self.take(ty) };
        if !kept {
            self.lent.push(var);
        }
        *self.local_of[var].insert(local)
    }

    fn take(&mut self, ty: Ty) -> u32 {
        self.spare[ty as usize].pop().unwrap_or_else(|| self.fresh(ty))
    }

    /// Takes back the local of a variable that is dead for good.
    pub(super) fn release(&mut self, var: Var) {
        if let Some(local) = self.local_of[var].take() {
            self.spare[self.types[local as usize] as usize].push(local);
        }
    }

    /// A variable that is read before any assignment begins in the entry, where no local is spare
    /// yet, and so gets one that is zero.
    pub(super) fn begin_block(&mut self, body: &Body, block: Block) {
        for var in std::mem::take(&mut self.lives.beginning[block]) {
            if self.local_of[var].is_none() {
                self.local_of[var] = Some(self.take(body.locals.vars[var].ty));
            }
        }
    }

    pub(super) fn end_block(&mut self, block: Block) {
        let ending = std::mem::take(&mut self.lives.ending[block]);
        for var in ending.into_iter().chain(std::mem::take(&mut self.lent).into_iter().rev()) {
            self.release(var);
        }
    }

    pub(super) fn into_types(self) -> Vec<Ty> {
        self.types
    }
}
