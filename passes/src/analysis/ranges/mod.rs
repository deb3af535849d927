//! Ranges: the least and the greatest value of each integer variable, and what the branches above
//! have shown.
//!
//! A range could grow on each trip round a loop, so on the way back it is *widened*: a bound that
//! has moved jumps to the next constant that its loop tests, or else to the end of the type.

mod interval;
mod orders;

use std::cell::Cell;

use cranelift_entity::SecondaryMap;
use smallvec::SmallVec;

pub use self::interval::Interval;
use self::orders::{Excluded, Orders};
use super::homes::Homes;
use super::solver::{Analysis, Direction};
use super::universe::Universe;
use crate::collections::SharedMap;
use crate::ir::{
    BinOp, Block, Body, Comparison, Inst, InstKind, Location, Operand, Terminator, TerminatorKind,
    Ty, Var,
};

/// Each constant at which widening stops may cost the solver a round, so a loop has only so many.
const MAX_THRESHOLDS: usize = 3;
/// Some flow graphs take a round for each block. After this many steps for each instruction, and
/// some more that matter only to small functions, the analysis forgets what it knows at every join.
const STEPS_PER_INSTRUCTION: usize = 40;
const FREE_STEPS: usize = 20_000;

/// To be read with [`Ranges::interval`].
#[derive(Clone)]
pub struct RangeState {
    intervals: SharedMap<Option<Bounded>>,
    excluded: Excluded,
}

/// An interval that is less than all of its type.
#[derive(Clone, Copy, PartialEq)]
struct Bounded(Interval, Ty);

impl Bounded {
    fn new(interval: Interval, ty: Ty) -> Option<Self> {
        (ty.is_int() && interval != Interval::all(ty)).then_some(Self(interval, ty))
    }
}

/// The analysis of ranges.
pub struct Ranges {
    homes: Homes<Option<Bounded>>,
    types: Vec<Ty>,
    orders: Orders,
    initial: SharedMap<Option<Bounded>>,
    /// By the header of a loop.
    thresholds: SecondaryMap<Block, SmallVec<[i64; MAX_THRESHOLDS]>>,
    steps_left: Cell<usize>,
}

impl Ranges {
    pub fn new(body: &Body, universe: Universe) -> Self {
        let homes = Homes::new(body, universe);
        let zero = |var| Bounded::new(Interval::only(0), body.locals.vars[var].ty);
        let (initial, types) =
            (homes.initial(body, zero), body.locals.vars.values().map(|it| it.ty));
        Self {
            homes,
            types: types.collect(),
            orders: Orders::of(body),
            initial,
            thresholds: thresholds(body),
            steps_left: Cell::new(FREE_STEPS + STEPS_PER_INSTRUCTION * body.size()),
        }
    }

    /// The values that an integer may have at the point that a walk through a block has reached,
    /// unless it may have any. Outside the universe, that is valid only where it is about to be read.
    #[inline]
    pub fn interval(&self, state: &RangeState, operand: Operand) -> Option<Interval> {
        match operand {
            Operand::Var(var) => Some(self.homes.get(&state.intervals, var)?.0),
            _ => operand.as_int().map(Interval::only),
        }
    }

    /// How a test comes out, if it can only come out one way.
    pub(crate) fn outcome(&self, state: &RangeState, test: Comparison) -> Option<bool> {
        let opposite = test.negated().filter(|_| test.ty.is_int())?;
        match [test, opposite].map(|it| self.given(state, it).is_some()) {
            [true, true] => None,
            [holds, _] => Some(holds),
        }
    }

    /// The ranges of a test's operands if it holds, unless it cannot.
    fn given(&self, state: &RangeState, test: Comparison) -> Option<[Interval; 2]> {
        let of = |operand| self.interval(state, operand).unwrap_or(Interval::all(test.ty));
        let (left, right) = (of(test.lhs), of(test.rhs));
        let narrowed =
            [left.satisfying(test.op, right)?, right.satisfying(test.swapped().op, left)?];
        self.orders.may_hold(&state.excluded, test).then_some(narrowed)
    }

    #[inline]
    fn set(&self, state: &mut RangeState, var: Var, interval: Option<Interval>) {
        let bounded = interval.and_then(|it| Bounded::new(it, self.types[var.as_u32() as usize]));
        self.homes.set(&mut state.intervals, var, bounded);
    }

    fn take_step(&self) {
        self.steps_left.set(self.steps_left.get().saturating_sub(1));
    }

    fn merge(
        &self,
        state: &mut RangeState,
        other: &RangeState,
        combine: impl Fn(Interval, Interval, Ty) -> Interval + Copy,
    ) -> bool {
        self.take_step();
        let nothing = RangeState { intervals: SharedMap::default(), excluded: Excluded::default() };
        let other = if self.steps_left.get() == 0 { &nothing } else { other };
        let combine = move |old: Option<Bounded>, new: Option<Bounded>| {
            let (Bounded(old, ty), Bounded(new, _)) = old.zip(new)?;
            Bounded::new(combine(old, new, ty), ty)
        };
        state.intervals.intersect_by(&other.intervals, combine)
            | state.excluded.intersect_by(&other.excluded, |old, new| old & new)
    }
}

/// The first values at which the tests that leave each loop would leave it.
fn thresholds(body: &Body) -> SecondaryMap<Block, SmallVec<[i64; MAX_THRESHOLDS]>> {
    let (loops, mut thresholds) = (body.loops(), SecondaryMap::<_, SmallVec<_>>::new());
    for (block, data) in body.blocks() {
        if let (Some(id), &TerminatorKind::Branch(_, a, b)) =
            (loops.innermost(block), &data.terminator.kind)
            && let Some(outside) = [a, b].into_iter().find(|&it| !loops.contains(id, it))
            && let Some(leaves_if) = data.terminator.condition_for(outside)
            && let Some(bound) = leaves_if.rhs.as_int()
            && thresholds[loops[id].header].len() < MAX_THRESHOLDS
        {
            thresholds[loops[id].header].push(match leaves_if.op {
                BinOp::Gt | BinOp::GtU => bound.saturating_add(1),
                BinOp::Lt | BinOp::LtU => bound.saturating_sub(1),
                _ => bound,
            });
        }
    }
    thresholds
}

impl Analysis for Ranges {
    type State = RangeState;

    const DIRECTION: Direction = Direction::Forward;

    fn boundary(&self) -> Self::State {
        RangeState { intervals: self.initial.clone(), excluded: Excluded::default() }
    }

    fn join(&self, state: &mut Self::State, other: &Self::State) -> bool {
        self.merge(state, other, |old, new, _| old.hull(new))
    }

    /// Zero is always a threshold, since signs matter most.
    fn widen(&self, state: &mut Self::State, other: &Self::State, at: Block) -> bool {
        self.merge(state, other, |old, new, ty| {
            let all = Interval::all(ty);
            let stops = self.thresholds[at].iter().copied().chain([0]);
            let stops = stops.filter(|&stop| all.includes(Interval::only(stop)));
            let least = stops.clone().filter(|&it| it <= new.least).max().unwrap_or(all.least);
            let most = stops.filter(|&it| it >= new.most).min().unwrap_or(all.most);
            Interval {
                least: if new.least < old.least { least } else { old.least },
                most: if new.most > old.most { most } else { old.most },
            }
        })
    }

    #[inline]
    fn apply_inst(&self, state: &mut Self::State, inst: &Inst, _: Location) {
        self.take_step();
        let Some(dest) = inst.def() else { return };
        let interval = match inst.kind {
            InstKind::Assign(_, value) => Interval::of_value(value, |it| self.interval(state, it)),
            _ => None,
        };
        self.set(state, dest, interval);
        self.orders.forget(&mut state.excluded, dest);
    }

    fn apply_edge(&self, state: &mut Self::State, from: &Terminator, target: Block) -> bool {
        let Some(test) = from.condition_for(target).filter(|it| it.ty.is_int()) else {
            return true;
        };
        let Some(narrowed) = self.given(state, test) else { return false };
        for (operand, interval) in [test.lhs, test.rhs].into_iter().zip(narrowed) {
            if let Some(var) = operand.as_var().filter(|&var| self.homes.is_tracked(var)) {
                self.set(state, var, Some(interval));
            }
        }
        self.orders.assume(&mut state.excluded, test);
        true
    }
}
