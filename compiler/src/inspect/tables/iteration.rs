//! Runs the solver on a view, and reads the states at the ends of each unit.

use cranelift_entity::{EntityRef, SecondaryMap};
use hashbrown::HashMap;
use weir_passes::analysis::{Analysis, Direction, solve_observed};
use weir_passes::collections::IdSet;
use weir_passes::ir::{Block, Inst, Location};

use super::sheet::{Cell, Sheet};
use crate::inspect::view::{Unit, View};

/// The states at the start and at the end of each block that the solver has visited.
type States<A> = SecondaryMap<Block, Option<[<A as Analysis>::State; 2]>>;

/// Adds the columns `entry` and `exit`, and the rounds that lead to them. `spell` turns the state
/// at a unit into words. Gives the analysis back.
pub(super) fn solve<A: Analysis>(
    sheet: &mut Sheet<'_>,
    analysis: A,
    mut spell: impl FnMut(&mut Sheet<'_>, &A, &A::State, usize) -> Cell,
) -> A {
    let (view, wants_steps) = (sheet.view, sheet.extras.steps);
    let mut read = |sheet: &mut Sheet<'_>, analysis: &A, states: &States<A>, unit: usize| {
        let ends = ends(analysis, states, &view.units[unit]);
        ends.map(|state| state.map(|it| spell(sheet, analysis, &it, unit)).unwrap_or_default())
    };
    let (mut states, mut round, mut visited) = (States::<A>::new(), 1, Vec::new());
    let mut end_round =
        |sheet: &mut Sheet<'_>, analysis: &A, states: &_, round, units: &mut Vec<_>| {
            units.dedup();
            for unit in units.drain(..) {
                let cells = read(sheet, analysis, states, unit);
                sheet.rows[unit].steps.push((round, cells));
            }
        };
    let solution = solve_observed(analysis, &view.body, |step| {
        if step.round != round {
            end_round(sheet, step.analysis, &states, round, &mut visited);
            round = step.round;
        }
        let (from, to) = (step.inflow.clone(), step.outflow.clone());
        states[step.block] = Some(if is_forward::<A>() { [from, to] } else { [to, from] });
        visited.extend(view.owner(step.block).filter(|_| wants_steps));
    });
    end_round(sheet, &solution.analysis, &states, round, &mut visited);
    sheet.columns.extend(["entry", "exit"]);
    for (index, unit) in view.units.iter().enumerate() {
        let cells = read(sheet, &solution.analysis, &states, index);
        sheet.rows[index].cells.extend(cells);
        sheet.rows[index].is_unreachable = states[unit.entry()].is_none();
    }
    if let Some(mut system) = sheet.system.take() {
        let borders = system.edges.iter().filter_map(|edge| {
            let (unit, beyond) =
                if is_forward::<A>() { (edge.to?, edge.from) } else { (edge.from?, edge.to) };
            let (block, end) = edge.border;
            let state = &states[block].as_ref().filter(|_| beyond.is_none())?[end];
            Some((unit, spell(sheet, &solution.analysis, state, unit)))
        });
        system.borders = borders.collect();
        system.direction = Some(A::DIRECTION);
        system.is_unreachable = sheet.rows.iter().map(|row| row.is_unreachable).collect();
        sheet.system = Some(system);
    }
    solution.analysis
}

fn is_forward<A: Analysis>() -> bool {
    A::DIRECTION == Direction::Forward
}

fn ends<A: Analysis>(analysis: &A, states: &States<A>, unit: &Unit) -> [Option<A::State>; 2] {
    let state = |block: Block, end: usize| states[block].as_ref().map(|both| both[end].clone());
    [state(unit.entry(), 0), join(analysis, unit.exits.iter().filter_map(|&exit| state(exit, 1)))]
}

fn join<A: Analysis>(analysis: &A, states: impl Iterator<Item = A::State>) -> Option<A::State> {
    states.reduce(|mut all, state| {
        analysis.join(&mut all, &state);
        all
    })
}

/// What a unit generates: what flows out of it when nothing flows in.
pub(super) fn generated<A: Analysis<State = IdSet<K>>, K: EntityRef>(
    view: &View<'_>,
    analysis: &A,
    unit: &Unit,
) -> IdSet<K> {
    across(view, analysis, unit, &IdSet::default(), |state, at| match view.body.inst(at) {
        Some(inst) => analysis.apply_inst(state, inst, at),
        None => analysis.apply_terminator(state, &view.body[at.block].terminator),
    })
}

/// What a unit kills: what does not get through it, even if it is generated anew.
pub(super) fn killed<A: Analysis<State = IdSet<K>>, K: EntityRef>(
    view: &View<'_>,
    analysis: &A,
    unit: &Unit,
    all: &IdSet<K>,
    kill: impl Fn(&mut IdSet<K>, &Inst),
) -> IdSet<K> {
    let apply =
        |state: &mut _, at| view.body.inst(at).into_iter().for_each(|inst| kill(state, inst));
    let mut killed = all.clone();
    killed.subtract(&across(view, analysis, unit, all, apply));
    killed
}

/// Carries a state through the blocks of one unit.
fn across<A: Analysis>(
    view: &View<'_>,
    analysis: &A,
    unit: &Unit,
    inflow: &A::State,
    apply: impl Fn(&mut A::State, Location),
) -> A::State {
    let (cfg, entry) = (view.body.cfg(), [unit.entry()]);
    let (mut blocks, mut sources, mut sinks) = (unit.blocks.clone(), &entry[..], &unit.exits[..]);
    if !is_forward::<A>() {
        blocks.reverse();
        (sources, sinks) = (sinks, sources);
    }
    let mut outflows = HashMap::<Block, A::State>::new();
    for block in blocks {
        let upstream =
            if is_forward::<A>() { cfg.predecessors(block) } else { cfg.successors(block) };
        let inner = join(analysis, upstream.iter().filter_map(|it| outflows.get(it).cloned()));
        let Some(mut state) = sources.contains(&block).then(|| inflow.clone()).or(inner) else {
            continue;
        };
        let last = view.body[block].insts.len();
        for step in 0..=last {
            let index = if is_forward::<A>() { step } else { last - step };
            apply(&mut state, Location { block, index });
        }
        outflows.insert(block, state);
    }
    let outflow = join(analysis, sinks.iter().filter_map(|block| outflows.remove(block)));
    outflow.unwrap_or_else(|| inflow.clone())
}
