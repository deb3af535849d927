//! The worklist solver behind every dataflow analysis.

mod worklist;

use cranelift_entity::EntityRef;

use self::worklist::Worklist;
use crate::ir::{Block, Body, Cfg, Inst, Location, Terminator};

/// Which way facts flow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// From the entry, with control.
    Forward,
    /// From the exits, against control.
    Backward,
}

impl Direction {
    /// The blocks into which facts flow from one.
    fn downstream(self, cfg: &Cfg, block: Block) -> &[Block] {
        match self {
            Self::Forward => cfg.successors(block),
            Self::Backward => cfg.predecessors(block),
        }
    }
}

/// A dataflow problem: a direction, a lattice, and transfer functions.
pub trait Analysis {
    /// What is known at one point. It is cloned for every block, so it should share its memory, as
    /// an [`IdSet`](crate::collections::IdSet) does.
    type State: Clone;

    /// Which way facts flow.
    const DIRECTION: Direction;

    /// The state at the entry, or at each exit of a backward analysis.
    fn boundary(&self) -> Self::State;

    /// The state from which all other blocks start: the identity of `join`. Without one, a block is
    /// visited only once a state flows into it.
    fn seed(&self) -> Option<Self::State> {
        None
    }

    /// Merges what holds along another path into `state`, and says whether that changed it.
    fn join(&self, state: &mut Self::State, other: &Self::State) -> bool;

    /// Like `join`, for an edge that goes back to the block `at`. A lattice that is too high to climb
    /// step by step must overshoot here, so that the solver ends.
    fn widen(&self, state: &mut Self::State, other: &Self::State, _at: Block) -> bool {
        self.join(state, other)
    }

    /// Moves the state across an instruction.
    fn apply_inst(&self, state: &mut Self::State, inst: &Inst, at: Location);

    /// Moves the state across a terminator.
    fn apply_terminator(&self, _state: &mut Self::State, _terminator: &Terminator) {}

    /// Moves the state along the edge from a terminator to `target`, or returns false if control
    /// cannot take that edge.
    fn apply_edge(&self, _state: &mut Self::State, _from: &Terminator, _target: Block) -> bool {
        true
    }
}

/// The fixed point of an analysis.
pub struct Solution<A: Analysis> {
    /// The analysis, whose transfer functions give the states inside a block.
    pub analysis: A,
    inflows: Vec<Option<A::State>>,
    outflows: Vec<Option<A::State>>,
}

/// One visit of the solver to a block.
#[non_exhaustive]
pub struct Step<'a, A: Analysis> {
    /// The analysis.
    pub analysis: &'a A,
    /// Counts from 1, and rises whenever the solver goes back to an earlier block.
    pub round: u32,
    /// The block.
    pub block: Block,
    /// The state that flows into the block: at its end, if the analysis is backward.
    pub inflow: &'a A::State,
    /// The state that flows out of it.
    pub outflow: &'a A::State,
}

impl<A: Analysis> Step<'_, A> {
    /// Like [`Solution::for_each_inst`], with the states of this visit.
    pub fn for_each_inst(&self, body: &Body, visit: impl FnMut(Location, &A::State, &A::State)) {
        replay(self.analysis, body, self.block, self.inflow, visit);
    }
}

impl<A: Analysis> Solution<A> {
    /// The state at the start of a block, unless no state ever reached it.
    pub fn entry(&self, block: Block) -> Option<&A::State> {
        let states = if is_forward::<A>() { &self.inflows } else { &self.outflows };
        states[block.index()].as_ref()
    }

    /// The state after a block's terminator, unless no state ever reached it.
    pub fn exit(&self, block: Block) -> Option<&A::State> {
        let states = if is_forward::<A>() { &self.outflows } else { &self.inflows };
        states[block.index()].as_ref()
    }

    /// Gives `visit` each instruction of a block, its terminator included, in the direction of the
    /// analysis, with the states that hold before and after it is executed.
    pub fn for_each_inst(
        &self,
        body: &Body,
        block: Block,
        visit: impl FnMut(Location, &A::State, &A::State),
    ) {
        if let Some(inflow) = &self.inflows[block.index()] {
            replay(&self.analysis, body, block, inflow, visit);
        }
    }

    /// Walks the reachable blocks in reverse postorder, each in the direction of the analysis, and
    /// lets `edit` replace each instruction and terminator, given the state that flows into it.
    /// Insertions and removals must wait in [`Edits`](crate::ir::Edits).
    pub fn rewrite(&self, body: &mut Body, mut edit: impl FnMut(&mut Body, Location, &A::State)) {
        for &block in body.cfg().reverse_postorder() {
            let Some(mut state) = self.inflows[block.index()].clone() else { continue };
            for at in locations::<A>(body, block) {
                edit(body, at, &state);
                apply(&self.analysis, &mut state, body, at);
            }
        }
    }
}

fn is_forward<A: Analysis>() -> bool {
    A::DIRECTION == Direction::Forward
}

/// Runs an analysis to its fixed point.
pub fn solve<A: Analysis>(analysis: A, body: &Body) -> Solution<A> {
    solve_observed(analysis, body, |_| {})
}

/// Like [`solve`], and shows `observe` each step of the iteration.
pub fn solve_observed<A: Analysis>(
    analysis: A,
    body: &Body,
    mut observe: impl FnMut(Step<'_, A>),
) -> Solution<A> {
    let cfg = body.cfg();
    let mut worklist = Worklist::new(&cfg, A::DIRECTION);
    let mut inflows = initial_states(&analysis, body, &cfg);
    let mut outflows = vec![None; cfg.block_count()];
    body.blocks().keys().filter(|b| inflows[b.index()].is_some()).for_each(|b| worklist.push(b));
    while let Some(block) = worklist.pop() {
        let Some(inflow) = &inflows[block.index()] else { continue };
        let mut outflow = inflow.clone();
        locations::<A>(body, block).for_each(|at| apply(&analysis, &mut outflow, body, at));
        observe(Step {
            analysis: &analysis,
            round: worklist.round(),
            block,
            inflow,
            outflow: &outflow,
        });
        for &next in A::DIRECTION.downstream(&cfg, block) {
            let (from, to) = if is_forward::<A>() { (block, next) } else { (next, block) };
            let mut state = outflow.clone();
            if !analysis.apply_edge(&mut state, &body[from].terminator, to) {
                continue;
            }
            match &mut inflows[next.index()] {
                Some(old) => {
                    let has_grown = match worklist.goes_back(next) {
                        true => analysis.widen(old, &state, next),
                        false => analysis.join(old, &state),
                    };
                    if has_grown {
                        worklist.push(next);
                    }
                }
                unreached => {
                    *unreached = Some(state);
                    worklist.push(next);
                }
            }
        }
        outflows[block.index()] = Some(outflow);
    }
    Solution { analysis, inflows, outflows }
}

fn initial_states<A: Analysis>(analysis: &A, body: &Body, cfg: &Cfg) -> Vec<Option<A::State>> {
    let (boundary, seed) = (Some(analysis.boundary()), analysis.seed());
    let is_boundary = |block| match A::DIRECTION {
        Direction::Forward => block == body.entry(),
        Direction::Backward => cfg.successors(block).is_empty(),
    };
    body.blocks().keys().map(|b| if is_boundary(b) { &boundary } else { &seed }.clone()).collect()
}

#[inline]
fn locations<A: Analysis>(body: &Body, block: Block) -> impl Iterator<Item = Location> + use<A> {
    let last = body[block].insts.len();
    (0..last + 1)
        .map(move |n| Location { block, index: if is_forward::<A>() { n } else { last - n } })
}

#[inline]
fn apply<A: Analysis>(analysis: &A, state: &mut A::State, body: &Body, at: Location) {
    match body[at.block].insts.get(at.index) {
        Some(inst) => analysis.apply_inst(state, inst, at),
        None => analysis.apply_terminator(state, &body[at.block].terminator),
    }
}

fn replay<A: Analysis>(
    analysis: &A,
    body: &Body,
    block: Block,
    inflow: &A::State,
    mut visit: impl FnMut(Location, &A::State, &A::State),
) {
    let mut state = inflow.clone();
    locations::<A>(body, block).for_each(|at| {
        let old = state.clone();
        apply(analysis, &mut state, body, at);
        if is_forward::<A>() { visit(at, &old, &state) } else { visit(at, &state, &old) }
    });
}
