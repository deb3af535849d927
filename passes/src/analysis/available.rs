//! The two analyses of what holds on *all* paths, over any universe of [`Facts`].

use super::facts::{FactId, Facts};
use super::solver::{Analysis, Direction};
use crate::collections::IdSet;
use crate::ir::{Inst, Location};

/// The facts that every path to a point has generated, and not ended since: available expressions,
/// copies or assignments.
pub struct Available<'a>(pub &'a Facts<'a>);

impl Analysis for Available<'_> {
    type State = IdSet<FactId>;

    const DIRECTION: Direction = Direction::Forward;

    fn boundary(&self) -> Self::State {
        IdSet::default()
    }

    fn join(&self, state: &mut Self::State, other: &Self::State) -> bool {
        state.intersect_with(other)
    }

    #[inline]
    fn apply_inst(&self, state: &mut Self::State, inst: &Inst, at: Location) {
        // The operands are read before the result is written: `x = x + 1` ends its own expression.
        if let Some(expression) = self.0.computed_at(at) {
            state.insert(expression);
        }
        self.0.kill(state, inst);
        if let Some(assignment) = self.0.established_at(at) {
            state.insert(assignment);
        }
    }
}

/// The expressions that every path from a point computes before any of their operands changes.
///
/// As in the textbooks this is the greatest solution, so a path that never ends counts as computing
/// everything; a pass that hoists a load or a division must allow for that, and for calls.
pub struct VeryBusy<'a>(pub &'a Facts<'a>);

impl Analysis for VeryBusy<'_> {
    type State = IdSet<FactId>;

    const DIRECTION: Direction = Direction::Backward;

    fn boundary(&self) -> Self::State {
        IdSet::default()
    }

    fn seed(&self) -> Option<Self::State> {
        Some(self.0.all())
    }

    fn join(&self, state: &mut Self::State, other: &Self::State) -> bool {
        state.intersect_with(other)
    }

    fn apply_inst(&self, state: &mut Self::State, inst: &Inst, at: Location) {
        self.0.kill(state, inst);
        if let Some(expression) = self.0.computed_at(at) {
            state.insert(expression);
        }
    }
}
