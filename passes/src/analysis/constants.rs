//! Conditional constants: the variables that hold one constant on every path that can run.
//!
//! The analysis is optimistic. A block has no state until an edge that can be taken leads to it, so
//! an assignment behind a branch that is never taken spoils nothing.

use std::cell::Cell;

use cranelift_entity::EntityRef;

use super::evaluate;
use super::solver::{Analysis, Direction};
use super::universe::Universe;
use crate::collections::SharedMap;
use crate::ir::{
    BinOp, Block, Body, Declarations, Inst, InstKind, Location, Operand, Terminator, Value, Var,
};

/// The constants of the tracked variables, to be read with [`Constants::value`].
#[derive(Clone, Default)]
pub struct ConstantState(SharedMap<Option<Operand>>);

/// The analysis of conditional constants.
pub struct Constants<'a> {
    decls: &'a Declarations,
    homes: Vec<Home>,
    initial: ConstantState,
}

enum Home {
    /// An index into the state.
    State(u32),
    /// The value of an untracked variable, which every block writes before reading it.
    Scratch(Cell<Option<Operand>>),
}

impl<'a> Constants<'a> {
    /// The analysis of one body.
    pub fn new(body: &Body, decls: &'a Declarations, universe: Universe) -> Self {
        let (is_tracked, mut indices) = (universe.members(body), 0..);
        let home = |var| match is_tracked[var].then(|| indices.next()).flatten() {
            Some(index) => Home::State(index),
            None => Home::Scratch(Cell::new(None)),
        };
        let homes = body.locals.vars.keys().map(home).collect();
        let mut constants = Self { decls, homes, initial: ConstantState::default() };
        // Temporaries are written before they are read; leaving their zeros out keeps states small.
        let mut initial = ConstantState::default();
        for (var, data) in body.locals.vars.iter().filter(|(_, data)| data.name.is_some()) {
            constants.set(&mut initial, var, Some(Value::zero(data.ty).into()));
        }
        body.locals.params.iter().for_each(|&param| constants.set(&mut initial, param, None));
        constants.initial = initial;
        constants
    }

    /// A variable's constant at the point that a walk through a block has reached. For a variable
    /// outside the universe, it is valid only where the variable is about to be read.
    #[inline]
    pub fn value(&self, state: &ConstantState, var: Var) -> Option<Operand> {
        match &self.homes[var.index()] {
            Home::State(index) => state.0.get(*index as usize),
            Home::Scratch(value) => value.get(),
        }
    }

    /// An operand's constant, or else the operand.
    #[inline]
    pub fn resolve(&self, state: &ConstantState, operand: Operand) -> Operand {
        operand.as_var().and_then(|var| self.value(state, var)).unwrap_or(operand)
    }

    #[inline]
    fn set(&self, state: &mut ConstantState, var: Var, value: Option<Operand>) {
        match &self.homes[var.index()] {
            Home::State(index) => _ = state.0.set(*index as usize, value),
            Home::Scratch(cell) => cell.set(value),
        }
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
            self.set(state, dest, evaluate::rvalue(value, self.decls));
        } else if let Some(dest) = inst.def() {
            self.set(state, dest, None);
        }
    }

    fn apply_edge(&self, state: &mut Self::State, from: &Terminator, target: Block) -> bool {
        if let Some(taken) = evaluate::target(&from.kind, |operand| self.resolve(state, operand)) {
            return taken == target;
        }
        // Only for integers: a float that equals 0.0 may be -0.0.
        if let Some(test) = from.condition_for(target).filter(|test| test.op == BinOp::Eq)
            && let (Operand::Var(var), Some(_)) = (test.lhs, test.rhs.as_int())
            && let Home::State(index) = self.homes[var.index()]
            && state.0.get(index as usize).is_none()
        {
            state.0.set(index as usize, Some(test.rhs));
        }
        true
    }
}
