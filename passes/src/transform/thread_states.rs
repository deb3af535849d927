//! Lets a state machine jump straight to the case of its next state.
//!
//! ```text
//! L: if i >= n goto E; switch s [0: A, 1: B]           A: s = 1; i = i + 1
//! A: s = 1; i = i + 1; goto L                    =>       if i >= n goto E else B
//! ```
//!
//! The few blocks on the way to the switch are copied for each state that is known on some edge into
//! them. Sound because none of those blocks assigns the state, so in a copy the switch can go only one
//! way. The loop gets several entrances, which hides it from the other loop passes.

use std::collections::BTreeMap;

use hashbrown::HashMap;

use crate::analysis::{Analysis, Direction, Solution, Universe, evaluate, solve};
use crate::ir::{
    Block, Body, Inst, InstKind, Location, Loop, Operand, Rvalue, Terminator, TerminatorKind, Ty,
    Var,
};
use crate::pass::Context;

/// The most instructions on the way to the switch that are copied for one state, and for all.
const MAX_WAY: usize = 24;
const MAX_GROWTH: usize = 600;
/// Each costs an analysis of the whole function.
const MAX_MACHINES: usize = 4;
const MAX_CASES: usize = 256;

pub(super) fn run(body: &mut Body, cx: &mut Context<'_>) {
    let machines: Vec<_> = body.blocks().keys().filter_map(|block| machine(body, block)).collect();
    for (switch, state) in machines.into_iter().take(MAX_MACHINES) {
        let Some(within) = body.loops().innermost(switch) else { continue };
        let known = solve(KnownState(state), body);
        let (way, entries) = way_to(body, switch, within, &known);
        if !entries.is_empty() && size(body, &way) * entries.len() <= MAX_GROWTH {
            cx.rewrote(
                body[switch].terminator.stmt,
                "jumped straight to the case of a known state",
            );
            let is_crossing = Universe::Crossing.members(body);
            let copies: Vec<_> =
                entries.keys().map(|_| body.duplicate_all(&way, &is_crossing)).collect();
            for ((value, edges), copies) in entries.into_iter().zip(&copies) {
                thread(body, switch, value, &edges, copies);
            }
        }
    }
}

/// A switch in a loop, on a variable that comes from before its block.
fn machine(body: &Body, block: Block) -> Option<(Block, Var)> {
    let TerminatorKind::Switch(Operand::Var(state), cases, _) = &body[block].terminator.kind else {
        return None;
    };
    let fits = cases.len() <= MAX_CASES && size(body, &[block]) <= MAX_WAY;
    (fits && body.loops().depth(block) > 0 && !assigns(body, block, *state))
        .then_some((block, *state))
}

fn assigns(body: &Body, block: Block, var: Var) -> bool {
    body[block].insts.iter().any(|inst| inst.def() == Some(var))
}

/// What a copy of a way costs. It begins with the switch, whose copy loses its cases.
fn size(body: &Body, way: &[Block]) -> usize {
    let rest: usize = way[1..].iter().map(|&block| body[block].weight()).sum();
    body[way[0]].insts.len() + 1 + rest
}

type Edges = Vec<(Block, Block)>;

/// Goes back from the switch until the state is known. Gives the blocks passed, and by state the edges
/// into them from within the loop.
fn way_to(
    body: &Body,
    switch: Block,
    within: Loop,
    known: &Solution<KnownState>,
) -> (Vec<Block>, BTreeMap<i64, Edges>) {
    let (cfg, loops) = (body.cfg(), body.loops());
    let (mut way, mut entries, mut next) = (vec![switch], BTreeMap::<_, Edges>::new(), 0);
    while let Some(&to) = way.get(next) {
        for &from in cfg.predecessors(to).iter().filter(|&&from| loops.contains(within, from)) {
            let mut state = known.exit(from).copied().flatten();
            known.analysis.apply_edge(&mut state, &body[from].terminator, to);
            if let Some(value) = state {
                entries.entry(value).or_default().push((from, to));
            } else if !way.contains(&from)
                && !assigns(body, from, known.analysis.0)
                && size(body, &way) + body[from].weight() <= MAX_WAY
            {
                way.push(from);
            }
        }
        next += 1;
    }
    (way, entries)
}

fn thread(
    body: &mut Body,
    switch: Block,
    state: i64,
    edges: &Edges,
    copies: &HashMap<Block, Block>,
) {
    let case =
        evaluate::target(&body[copies[&switch]].terminator.kind, |_| Operand::int(Ty::I64, state));
    let case = case.expect("a switch on a constant has a target");
    body.set_terminator(copies[&switch], TerminatorKind::Jump(case));
    for &(from, to) in edges {
        body.retarget(from, |target| if target == to { copies[&to] } else { target });
    }
}

/// The constant that one variable holds, also where a switch on it has just shown that.
struct KnownState(Var);

impl Analysis for KnownState {
    type State = Option<i64>;

    const DIRECTION: Direction = Direction::Forward;

    fn boundary(&self) -> Self::State {
        None
    }

    fn join(&self, state: &mut Self::State, other: &Self::State) -> bool {
        state != other && state.take().is_some()
    }

    fn apply_inst(&self, state: &mut Self::State, inst: &Inst, _: Location) {
        match inst.kind {
            _ if inst.def() != Some(self.0) => {}
            InstKind::Assign(_, Rvalue::Copy(value)) => *state = value.as_int(),
            _ => *state = None,
        }
    }

    fn apply_edge(&self, state: &mut Self::State, from: &Terminator, target: Block) -> bool {
        if let TerminatorKind::Switch(value, cases, default) = &from.kind
            && (*value, *default == target) == (self.0.into(), false)
            && cases.len() <= MAX_CASES
        {
            let mut keys = cases.iter().filter(|case| case.1 == target).map(|case| case.0);
            *state = keys.next().filter(|_| keys.next().is_none());
        }
        true
    }
}
