//! Live and strongly live variables.
//!
//! A variable is *live* where some path reads it before writing it. It is *strongly live* where
//! such a read matters: it has an effect, steers control, or feeds a strongly live variable.

use std::cell::Cell;

use cranelift_entity::{EntityRef, SecondaryMap};

use super::solver::{Analysis, Direction, Solution, solve};
use super::universe::Universe;
use crate::collections::IdSet;
use crate::ir::{Block, Body, Declarations, Inst, Location, Terminator, Var};

/// The analysis of live or of strongly live variables.
pub struct LiveVariables<'a> {
    /// Present if liveness is strong.
    decls: Option<&'a Declarations>,
    is_tracked: SecondaryMap<Var, bool>,
    /// The liveness of untracked variables, which all die again before a walk leaves their block.
    is_locally_live: Vec<Cell<bool>>,
}

impl<'a> LiveVariables<'a> {
    /// Plain liveness.
    pub fn new(body: &Body, universe: Universe) -> Self {
        let is_locally_live = vec![Cell::new(false); body.locals.vars.len()];
        Self { decls: None, is_tracked: universe.members(body), is_locally_live }
    }

    /// Strong liveness.
    pub fn strong(body: &Body, decls: &'a Declarations, universe: Universe) -> Self {
        Self { decls: Some(decls), ..Self::new(body, universe) }
    }

    /// Whether a variable is live at the point that a backward walk through a block has reached.
    /// This also answers for variables outside the universe, if every walk covers its whole block.
    #[inline]
    pub fn is_live(&self, state: &IdSet<Var>, var: Var) -> bool {
        match self.is_tracked[var] {
            true => state.contains(var),
            false => self.is_locally_live[var.index()].get(),
        }
    }

    /// Returns whether the variable was live.
    #[inline]
    fn set(&self, state: &mut IdSet<Var>, var: Var, is_live: bool) -> bool {
        match (self.is_tracked[var], is_live) {
            (true, true) => !state.insert(var),
            (true, false) => state.remove(var),
            (false, _) => self.is_locally_live[var.index()].replace(is_live),
        }
    }
}

impl Analysis for LiveVariables<'_> {
    type State = IdSet<Var>;

    const DIRECTION: Direction = Direction::Backward;

    fn boundary(&self) -> Self::State {
        IdSet::default()
    }

    fn seed(&self) -> Option<Self::State> {
        Some(IdSet::default())
    }

    fn join(&self, state: &mut Self::State, other: &Self::State) -> bool {
        state.union_with(other)
    }

    #[inline]
    fn apply_inst(&self, state: &mut Self::State, inst: &Inst, _: Location) {
        let is_wanted = inst.def().is_some_and(|dest| self.set(state, dest, false));
        if is_wanted || self.decls.is_none_or(|decls| decls.has_effect(inst)) {
            inst.for_each_use(|var| _ = self.set(state, var, true));
        }
    }

    fn apply_terminator(&self, state: &mut Self::State, terminator: &Terminator) {
        terminator.for_each_use(|var| _ = self.set(state, var, true));
    }
}

/// The live variables at the ends of every block, reachable or not.
pub type Liveness<'a> = Solution<LiveVariables<'a>>;

impl Liveness<'_> {
    /// Plain liveness.
    pub fn compute(body: &Body) -> Self {
        solve(LiveVariables::new(body, Universe::Crossing), body)
    }

    /// The variables that are live at the start of a block. At the entry these are the parameters
    /// that are used, and the variables whose initial zero may be read.
    pub fn live_in(&self, block: Block) -> &IdSet<Var> {
        self.entry(block).expect("every block is seeded")
    }

    /// The variables whose initial zero may be read.
    pub(crate) fn read_before_assigned(&self, body: &Body) -> Vec<Var> {
        self.live_in(body.entry()).iter().filter(|var| !body.locals.params.contains(var)).collect()
    }

    /// The variables that are live after a block's terminator.
    pub fn live_out(&self, block: Block) -> &IdSet<Var> {
        self.exit(block).expect("every block is seeded")
    }
}
