//! The cells that a call passes in and out, beside its arguments and its result.

use std::cmp::Reverse;
use std::ops::Index;

use cranelift_entity::SecondaryMap;

use super::cut::{Cell, Cells};
use crate::analysis::memory::points_to::area::Object;
use crate::analysis::memory::points_to::{Context, ContextData, PointsTo};
use crate::collections::{Groups, IdSet, gather};
use crate::ir::FuncId;

/// How many summary edges the calls of a program may need in all, and how many of those one node
/// costs as much as.
const EDGE_BUDGET: usize = 40_000_000;
const NODE_COST: usize = 40;

#[derive(Clone, Default)]
pub(in crate::analysis::dependence) struct Interface {
    /// What may be read or written: a value that is not overwritten must pass through.
    pub inputs: IdSet<Cell>,
    /// What may be written.
    pub outputs: IdSet<Cell>,
}

impl Interface {
    pub(super) fn add(&mut self, cell: Cell, is_written: bool) {
        self.inputs.insert(cell);
        if is_written {
            self.outputs.insert(cell);
        }
    }

    pub(super) fn extend(&mut self, other: &Self) {
        self.inputs.union_with(&other.inputs);
        self.outputs.union_with(&other.outputs);
    }

    /// Replaces some cells with one.
    pub(super) fn merge(&mut self, cells: &IdSet<Cell>, into: Cell) {
        for set in [&mut self.inputs, &mut self.outputs] {
            if set.subtract(cells) {
                set.insert(into);
            }
        }
    }
}

/// Which stack slots exist while a function runs, other than those of that very call.
pub(super) struct Ancestry {
    /// By function, the slots' cells that it cannot reach in its callers.
    hidden: SecondaryMap<FuncId, IdSet<Cell>>,
    /// The cells that a recursive call can reach in an outer call of the same function.
    repeated: IdSet<Cell>,
}

impl Ancestry {
    pub(super) fn of(points_to: &PointsTo<'_>, cells: &Cells) -> Self {
        let solver = &points_to.solver;
        let passed = points_to.parameters().flat_map(|set| solver.targets(set));
        let lent: IdSet<_> = passed.map(|it| it.object).chain(solver.stored_objects()).collect();
        let (mut slots, mut lent_by) = (IdSet::default(), SecondaryMap::<_, IdSet<Cell>>::new());
        for (cell, area) in &cells.areas {
            if let Object::Slot(owner, _) = solver.object(area.object) {
                slots.insert(cell);
                if lent.contains(area.object) {
                    lent_by[owner].insert(cell);
                }
            }
        }
        let caller = |context| points_to.contexts[context].function;
        let calls: Vec<_> = points_to.calls.iter().map(|it| (it.1, caller(it.0.context))).collect();
        let (callers, functions) = (Groups::new(&calls), points_to.program.decls.functions.keys());
        let visible = gather(functions, |function, successors| {
            let mut lent = IdSet::default();
            callers[function].iter().for_each(|&caller| _ = lent.union_with(&lent_by[caller]));
            successors.extend(&callers[function]);
            lent
        });
        let mut ancestry = Self { hidden: SecondaryMap::new(), repeated: IdSet::default() };
        for (function, visible) in visible.iter() {
            ancestry.hidden[function] = slots.clone();
            ancestry.hidden[function].subtract(visible);
            lent_by[function].intersect_with(visible);
            ancestry.repeated.union_with(&lent_by[function]);
        }
        ancestry
    }

    /// Whether a cell may stand for several variables at once, so that no write can replace it.
    pub(super) fn has_several_copies(&self, cell: Cell) -> bool {
        self.repeated.contains(cell)
    }
}

/// The interface of each context, with all that it calls.
pub(super) struct Interfaces(SecondaryMap<Context, Interface>);

impl Interfaces {
    pub(super) fn of(
        points_to: &PointsTo<'_>,
        own: &SecondaryMap<Context, Interface>,
        ancestry: &Ancestry,
    ) -> Self {
        let calls = points_to.calls.iter().filter_map(|it| Some((it.0.context, it.2?)));
        let callees = Groups::new(&calls.collect::<Vec<_>>());
        let with_callees = |side: fn(&Interface) -> &IdSet<Cell>| {
            gather(points_to.contexts.keys(), |context, successors| {
                successors.extend(&callees[context]);
                side(&own[context]).clone()
            })
        };
        let (inputs, outputs) = (with_callees(|it| &it.inputs), with_callees(|it| &it.outputs));
        let interface = |(context, data): (Context, &ContextData)| {
            let [mut inputs, mut outputs] = [&inputs, &outputs].map(|sets| sets[context].clone());
            inputs.subtract(&ancestry.hidden[data.function]);
            outputs.subtract(&ancestry.hidden[data.function]);
            (context, Interface { inputs, outputs })
        };
        Self(points_to.contexts.iter().map(interface).collect())
    }
}

impl Index<Context> for Interfaces {
    type Output = Interface;

    fn index(&self, context: Context) -> &Interface {
        &self.0[context]
    }
}

/// The cells to merge so that these calls fit the budget. Those that most calls carry go first:
/// they cost the most, and are the likeliest to depend on each other anyway.
pub(super) fn most_carried(calls: &[&Interface]) -> IdSet<Cell> {
    let mut counts = SecondaryMap::<Cell, usize>::new();
    calls.iter().flat_map(|call| call.inputs.iter()).for_each(|cell| counts[cell] += 1);
    let mut ranked: Vec<_> = counts.keys().filter(|&cell| counts[cell] > 0).collect();
    ranked.sort_by_key(|&cell| Reverse(counts[cell]));
    let first = |count: usize| ranked[..count].iter().copied().collect::<IdSet<_>>();
    let cost = |merged: &IdSet<Cell>| {
        let size = |set: &IdSet<Cell>| {
            let mut rest = set.clone();
            rest.subtract(merged);
            rest.iter().count()
        };
        calls.iter().map(|it| size(&it.inputs) * (size(&it.outputs) + NODE_COST)).sum::<usize>()
    };
    let counts: Vec<_> = (0..=ranked.len()).collect();
    first(counts.partition_point(|&count| cost(&first(count)) > EDGE_BUDGET))
}
