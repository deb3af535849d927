//! Conditional constants: the variables that hold one constant on every path that can run.
//!
//! The analysis is optimistic. A block has no state until an edge that can be taken leads to it, so
//! an assignment behind a branch that is never taken spoils nothing.

use super::evaluate;
use super::homes::Homes;
use super::solver::{Analysis, Direction};
use super::universe::Universe;
use crate::collections::SharedMap;
use crate::ir::{
    BinOp, Block, Body, Declarations, Inst, InstKind, Location, Operand, Terminator, Var,
};

/// The constants of the tracked variables, to be read with [`Constants::value`].
#[derive(Clone, Default)]
pub struct ConstantState(SharedMap<Option<Operand>>);

/// The analysis of conditional constants.
pub struct Constants<'a> {
    decls: &'a Declarations,
    homes: Homes<Option<Operand>>,
    initial: ConstantState,
}

impl<'a> Constants<'a> {
    /// The analysis of one body.
    pub fn new(body: &Body, decls: &'a Declarations, universe: Universe) -> Self {
        let homes = Homes::new(body, universe);
        let initial = ConstantState(homes.initial(body, |var| Some(body.locals.zero(var))));
        Self { decls, homes, initial }
    }

    /// A variable's constant at the point that a walk through a block has reached. For a variable
    /// outside the universe, it is valid only where the variable is about to be read.
    #[inline]
    pub fn value(&self, state: &ConstantState, var: Var) -> Option<Operand> {
        self.homes.get(&state.0, var)
    }

    /// An operand's constant, or else the operand.
    #[inline]
    pub fn resolve(&self, state: &ConstantState, operand: Operand) -> Operand {
        operand.as_var().and_then(|var| self.value(state, var)).unwrap_or(operand)
    }
}

impl Analysis for Constants<'_> {
    type State = ConstantState;

    const DIRECTION: Direction = Direction::Forward;

    fn boundary(&self) -> Self::State {
        self.initial.clone()
    }

    fn join(&self, state: &mut Self::State, other: &Self::State) -> bool {
        state.0.keep_agreeing(&other.0)
    }

    #[inline]
    fn apply_inst(&self, state: &mut Self::State, inst: &Inst, _: Location) {
        if let InstKind::Assign(dest, value) = inst.kind {
            let value = value.map_operands(|operand| self.resolve(state, operand));
            self.homes.set(&mut state.0, dest, evaluate::rvalue(value, self.decls));
        } else if let Some(dest) = inst.def() {
            self.homes.set(&mut state.0, dest, None);
        }
    }

    fn apply_edge(&self, state: &mut Self::State, from: &Terminator, target: Block) -> bool {
        if let Some(taken) = evaluate::target(&from.kind, |operand| self.resolve(state, operand)) {
            return taken == target;
        }
        // Only for integers: a float that equals 0.0 may be -0.0.
        if let Some(test) = from.condition_for(target).filter(|test| test.op == BinOp::Eq)
            && let (Operand::Var(var), Some(_)) = (test.lhs, test.rhs.as_int())
            && self.homes.is_tracked(var)
            && self.value(state, var).is_none()
        {
            self.homes.set(&mut state.0, var, Some(test.rhs));
        }
        true
    }
}
