//! Gives variables their bytecode locals, reusing those of variables that live within one block.

use cranelift_entity::SecondaryMap;
use weir_passes::analysis::Universe;
use weir_passes::ir::{Body, Ty, Var};

/// Finds the variables whose value may be read in another block than the one that wrote it.
pub(super) fn crossing_variables(body: &Body) -> SecondaryMap<Var, bool> {
    // `long_jump` can arrive from anywhere, and finds each named variable's latest value.
    if body.returns_twice() { Universe::Named } else { Universe::Crossing }.members(body)
}

/// The locals of one function.
pub(super) struct LocalPool {
    types: Vec<Ty>,
    local_of: SecondaryMap<Var, Option<u32>>,
    /// Locals on loan until the end of the block.
    lent: Vec<(Var, u32)>,
    /// Returned locals, by type.
    spare: [Vec<u32>; Ty::ALL.len()],
}

impl LocalPool {
    pub(super) fn new(body: &Body) -> Self {
        let mut pool = Self {
            types: Vec::new(),
            local_of: SecondaryMap::with_capacity(body.locals.vars.len()),
            lent: Vec::new(),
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

    /// The local that holds `var`: for good if it must be `kept`, else until the block ends.
    pub(super) fn local(&mut self, var: Var, ty: Ty, kept: bool) -> u32 {
        if let Some(local) = self.local_of[var] {
            return local;
        }
        let reused = if kept { None } else { self.spare[ty as usize].pop() };
        let local = reused.unwrap_or_else(|| self.fresh(ty));
        if !kept {
            self.lent.push((var, local));
        }
        *self.local_of[var].insert(local)
    }

    pub(super) fn end_block(&mut self) {
        for (var, local) in self.lent.drain(..).rev() {
            self.local_of[var] = None;
            self.spare[self.types[local as usize] as usize].push(local);
        }
    }

    pub(super) fn into_types(self) -> Vec<Ty> {
        self.types
    }
}
