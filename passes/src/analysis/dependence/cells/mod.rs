//! Which cells of memory each instruction and each call may read and write.
//!
//! The model of memory finds the areas that each access may touch, `cut` cuts memory where those
//! begin and end, and `interface` carries the cells of callees up to their callers.

mod cut;
mod interface;

use cranelift_entity::{PrimaryMap, SecondaryMap};
use hashbrown::{HashMap, HashSet};
use weir_vm::library::description::State;

pub use self::cut::Cell;
use self::cut::Cells;
use self::interface::{Ancestry, Interface, Interfaces};
use super::{Probe, Request};
use crate::analysis::memory::points_to::area::{Area, Object, UNBOUNDED};
use crate::analysis::memory::points_to::solver::Reach;
use crate::analysis::memory::points_to::{Context, Mode, Point, PointsTo};
use crate::analysis::memory::{Precision, all_origins};
use crate::collections::sort_distinct;
use crate::ir::{FuncId, Location, Program};

/// What an instruction does to memory, in all its contexts together.
#[derive(Default)]
pub(super) struct Effect {
    pub reads: Vec<Cell>,
    /// With whether the old value is sure to be gone.
    pub writes: Vec<(Cell, bool)>,
    /// The functions that it may call, defined or imported.
    pub callees: Vec<FuncId>,
    /// What the defined ones among them do.
    pub interface: Interface,
}

pub(super) struct Memory {
    effects: HashMap<(FuncId, Location), Effect>,
    pub interfaces: SecondaryMap<FuncId, Interface>,
    /// Whether the program's entry can lead to a function.
    pub is_live: SecondaryMap<FuncId, bool>,
    /// The cell of [`State::Escape`], if any call can escape.
    pub escape: Option<Cell>,
    /// For each probe, the cells of its variables.
    pub probed: Vec<Vec<Cell>>,
    pub names: PrimaryMap<Cell, Option<String>>,
}

/// An area that an instruction touches in one context.
struct Access {
    point: Point,
    area: Area,
    mode: Mode,
}

impl Memory {
    pub(super) fn analyze(
        &Request { program, probes, has_dead_functions, .. }: &Request<'_>,
    ) -> Self {
        let origins = all_origins(program, Precision::Program);
        let mut points_to = PointsTo::solve(program, &origins);
        if has_dead_functions {
            points_to.add_dead_functions();
        }
        let accesses = accesses(&mut points_to);
        let probed: Vec<_> = probes.iter().map(|it| probed_areas(&mut points_to, it)).collect();
        let written = accesses.iter().filter(|it| it.mode != Mode::Read).map(|it| it.area);
        let cells = Cells::new(written.chain(probed.iter().flatten().copied()).collect());
        let escape = cells.of(points_to.solver.id(Object::State(State::Escape))).next();
        let read = |areas: Vec<Area>| areas.into_iter().flat_map(|it| cells.read_by(it)).collect();
        let mut memory = Self {
            effects: HashMap::new(),
            interfaces: SecondaryMap::new(),
            is_live: points_to.is_live.clone(),
            escape,
            probed: probed.into_iter().map(read).collect(),
            names: cells.areas.values().map(|&area| name(&points_to, area)).collect(),
        };
        let ancestry = Ancestry::of(&points_to, &cells);
        let mut own = memory.add_accesses(&points_to, &accesses, &cells, &ancestry);
        for (probe, cells) in probes.iter().zip(&memory.probed) {
            for context in points_to.contexts_of(probe.function) {
                cells.iter().for_each(|&cell| own[context].add(cell, probe.defines));
            }
        }
        memory.add_calls(&points_to, &Interfaces::of(&points_to, &own, &ancestry));
        memory.fit_budget();
        for effect in memory.effects.values_mut() {
            sort_distinct(&mut effect.reads);
            sort_distinct(&mut effect.writes);
            sort_distinct(&mut effect.callees);
        }
        memory
    }

    pub(super) fn effect(&self, function: FuncId, at: Location) -> Option<&Effect> {
        self.effects.get(&(function, at))
    }

    fn effect_mut(&mut self, points_to: &PointsTo<'_>, point: Point) -> &mut Effect {
        self.effects.entry((points_to.contexts[point.context].function, point.at)).or_default()
    }

    /// Gives what each context touches by itself.
    fn add_accesses(
        &mut self,
        points_to: &PointsTo<'_>,
        accesses: &[Access],
        cells: &Cells,
        ancestry: &Ancestry,
    ) -> SecondaryMap<Context, Interface> {
        let place = |point: Point| (points_to.contexts[point.context].function, point.at);
        let (mut first_targets, mut is_ambiguous) = (HashMap::new(), HashSet::new());
        for &Access { point, area, .. } in accesses.iter().filter(|it| it.mode != Mode::Read) {
            if *first_targets.entry(place(point)).or_insert(area) != area {
                is_ambiguous.insert(place(point));
            }
        }
        let mut own = SecondaryMap::<Context, Interface>::new();
        for &Access { point, area, mode } in accesses {
            let effect = self.effect_mut(points_to, point);
            if mode == Mode::Read {
                for cell in cells.read_by(area) {
                    effect.reads.push(cell);
                    own[point.context].add(cell, false);
                }
                continue;
            }
            let size = single_size(points_to.program, points_to.solver.object(area.object));
            let is_sure = mode == Mode::Overwrite && !is_ambiguous.contains(&place(point));
            for (cell, covers) in cells.written_by(area, size.unwrap_or(UNBOUNDED)) {
                let is_single = size.is_some() && !ancestry.has_several_copies(cell);
                effect.writes.push((cell, is_sure && covers && is_single));
                own[point.context].add(cell, true);
            }
        }
        own
    }

    fn add_calls(&mut self, points_to: &PointsTo<'_>, interfaces: &Interfaces) {
        for (context, data) in &points_to.contexts {
            self.interfaces[data.function].extend(&interfaces[context]);
        }
        for &(point, function, context) in &points_to.calls {
            let effect = self.effect_mut(points_to, point);
            effect.callees.push(function);
            context.into_iter().for_each(|context| effect.interface.extend(&interfaces[context]));
        }
    }

    /// Merges the cells that most calls carry, if the graph would otherwise be too large.
    fn fit_budget(&mut self) {
        let sites: Vec<_> = self.effects.values().map(|effect| &effect.interface).collect();
        let mut merged = interface::most_carried(&sites);
        self.escape.into_iter().for_each(|escape| _ = merged.remove(escape));
        let rest = self.names.push(Some(POOL_NAME.into()));
        let rename = |cell: &mut Cell| *cell = if merged.contains(*cell) { rest } else { *cell };
        self.probed.iter_mut().flatten().for_each(rename);
        self.interfaces.values_mut().for_each(|interface| interface.merge(&merged, rest));
        for effect in self.effects.values_mut() {
            effect.interface.merge(&merged, rest);
            effect.reads.iter_mut().for_each(rename);
            for write in effect.writes.iter_mut().filter(|write| merged.contains(write.0)) {
                *write = (rest, false);
            }
        }
    }
}

const POOL_NAME: &str = "(memory)";

fn accesses(points_to: &mut PointsTo<'_>) -> Vec<Access> {
    let PointsTo { program, solver, touches, .. } = points_to;
    let mut accesses = Vec::new();
    for touch in touches.iter().filter(|touch| touch.reach.size > 0) {
        let first = accesses.len();
        for pointer in solver.targets(touch.through) {
            let area = solver.area(pointer, touch.reach);
            let is_variable = match solver.object(area.object) {
                Object::Global(global) => !program.decls.globals[global].constant,
                object => !matches!(object, Object::Function(_)),
            };
            if is_variable && accesses[first..].last().is_none_or(|it: &Access| it.area != area) {
                accesses.push(Access { point: touch.point, area, mode: touch.mode });
            }
        }
    }
    accesses
}

fn probed_areas(points_to: &mut PointsTo<'_>, probe: &Probe) -> Vec<Area> {
    let mut pointers = Vec::new();
    for &variable in &probe.variables {
        let operand = variable.address();
        for context in points_to.contexts_of(probe.function) {
            let set = operand.and_then(|operand| points_to.operand(context, operand));
            pointers.extend(set.into_iter().flat_map(|set| points_to.solver.targets(set)));
        }
    }
    let mut areas = pointers.into_iter().map(|it| points_to.solver.area(it, Reach::ALL)).collect();
    sort_distinct(&mut areas);
    areas
}

/// The size of an object that is one variable.
fn single_size(program: &Program, object: Object) -> Option<u32> {
    match object {
        Object::Global(global) => Some(program.decls.globals[global].size).filter(|&size| size > 0),
        Object::Slot(function, slot) => {
            Some(program.bodies[function].as_ref()?.locals.slots[slot].size)
        }
        _ => None,
    }
}

/// What tables and graphs call a cell. A temporary has no name.
fn name(points_to: &PointsTo<'_>, area: Area) -> Option<String> {
    let (program, object) = (points_to.program, points_to.solver.object(area.object));
    let name = match object {
        Object::Global(global) => program.decls.globals[global].name.to_string(),
        Object::Slot(function, slot) => {
            program.bodies[function].as_ref()?.locals.slots[slot].name.as_ref()?.to_string()
        }
        Object::Heap(function, at, _) => {
            let stmt = program.bodies[function].as_ref()?.stmt(at);
            format!("(heap:{})", program.decls.statements[stmt].line)
        }
        Object::State(state) => format!("({state:?})").to_lowercase(),
        Object::Outside => "(outside)".into(),
        Object::Pool | Object::Function(_) => POOL_NAME.into(),
    };
    Some(match area.offsets.start {
        0 => name,
        offset => format!("{name}{offset:+}"),
    })
}
