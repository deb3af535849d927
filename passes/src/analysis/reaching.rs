//! Reaching definitions, and the use-def and def-use chains that follow from them.

use cranelift_entity::{PrimaryMap, SecondaryMap, entity_impl};

use super::location_map::LocationMap;
use super::solver::{Analysis, Direction, solve};
use super::universe::Universe;
use crate::collections::{Groups, IdSet, SetFamily};
use crate::ir::{Body, Inst, Location, Var};

/// The number of a [`Definition`]. Those of one variable are consecutive.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct DefId(u32);
entity_impl!(DefId, "def");

/// A place where a variable gets a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Definition {
    /// The variable.
    pub var: Var,
    /// The instruction, or `None` for "no definition yet": an argument, or the initial zero.
    pub at: Option<Location>,
}

/// The definitions from which some path leads to a point without passing another of that variable.
pub struct ReachingDefinitions {
    definitions: PrimaryMap<DefId, Definition>,
    of_var: SetFamily<Var, DefId>,
    made_at: LocationMap<Option<DefId>>,
    is_tracked: SecondaryMap<Var, bool>,
}

impl ReachingDefinitions {
    /// The analysis of one body.
    pub fn new(body: &Body, universe: Universe) -> Self {
        let initial = body.locals.vars.keys().map(|var| Definition { var, at: None });
        let written = body
            .insts()
            .filter_map(|(at, inst)| Some(Definition { var: inst.def()?, at: Some(at) }));
        let mut definitions: Vec<_> = initial.chain(written).collect();
        definitions.sort_unstable();
        let definitions: PrimaryMap<DefId, _> = definitions.into_iter().collect();
        let mut made_at = LocationMap::new(body);
        for (id, definition) in &definitions {
            definition.at.into_iter().for_each(|at| made_at[at] = Some(id));
        }
        let pairs: Vec<_> = definitions.iter().map(|(id, def)| (def.var, id)).collect();
        let (of_var, is_tracked) = (SetFamily::new(&pairs), universe.members(body));
        Self { definitions, of_var, made_at, is_tracked }
    }

    /// What a number stands for.
    pub fn definition(&self, id: DefId) -> Definition {
        self.definitions[id]
    }

    /// The definition that an instruction makes.
    pub(crate) fn made_at(&self, at: Location) -> Option<DefId> {
        self.made_at[at]
    }

    /// All definitions of a variable, "none yet" first: what an assignment to it kills.
    pub fn of(&self, var: Var) -> &[DefId] {
        self.of_var.members(var)
    }

    /// The definitions of one variable in a state.
    pub fn reaching(&self, state: &IdSet<DefId>, var: Var) -> impl Iterator<Item = DefId> {
        state.iter_from(self.of(var)[0]).take_while(move |&id| self.definitions[id].var == var)
    }
}

impl Analysis for ReachingDefinitions {
    type State = IdSet<DefId>;

    const DIRECTION: Direction = Direction::Forward;

    fn boundary(&self) -> Self::State {
        let is_initial = |def: &Definition| def.at.is_none() && self.is_tracked[def.var];
        self.definitions.iter().filter(|(_, def)| is_initial(def)).map(|(id, _)| id).collect()
    }

    fn join(&self, state: &mut Self::State, other: &Self::State) -> bool {
        state.union_with(other)
    }

    fn apply_inst(&self, state: &mut Self::State, inst: &Inst, at: Location) {
        if let (Some(dest), Some(id)) = (inst.def(), self.made_at[at])
            && self.is_tracked[dest]
        {
            self.of_var.remove_from(dest, state);
            state.insert(id);
        }
    }
}

/// Which definitions feed which uses, in the reachable blocks.
pub struct Chains {
    analysis: ReachingDefinitions,
    /// The range of `feeding` that belongs to each instruction.
    spans: LocationMap<(usize, usize)>,
    feeding: Vec<DefId>,
    uses: Groups<DefId, Location>,
}

impl Chains {
    /// The chains of one body.
    pub fn compute(body: &Body) -> Self {
        let solution = solve(ReachingDefinitions::new(body, Universe::Crossing), body);
        let analysis = &solution.analysis;
        let (mut spans, mut links) = (LocationMap::new(body), Vec::new());
        let mut latest = SecondaryMap::<Var, Option<DefId>>::new();
        let mut found = Vec::new();
        for block in body.blocks().keys() {
            solution.for_each_inst(body, block, |at, before, _| {
                let read = |var: Var| match analysis.is_tracked[var] {
                    true => found.extend(analysis.reaching(before, var)),
                    false => found.extend(latest[var]),
                };
                body.for_each_use_at(at, read);
                found.sort_unstable();
                found.dedup();
                spans[at] = (links.len(), links.len() + found.len());
                links.extend(found.drain(..).map(|id| (id, at)));
                if let Some(id) = analysis.made_at[at] {
                    latest[analysis.definitions[id].var] = Some(id);
                }
            });
        }
        let feeding = links.iter().map(|link| link.0).collect();
        Self { analysis: solution.analysis, spans, feeding, uses: Groups::new(&links) }
    }

    /// The use-def chains of an instruction or terminator: the definitions of all that it reads.
    pub fn definitions(&self, at: Location) -> impl Iterator<Item = Definition> {
        let (start, end) = self.spans[at];
        self.feeding[start..end].iter().map(|&id| self.analysis.definition(id))
    }

    /// The def-use chain of a definition, in layout order.
    pub fn uses(&self, definition: Definition) -> &[Location] {
        let initial = || self.analysis.of(definition.var).first().copied();
        let id = definition.at.map_or_else(initial, |at| self.analysis.made_at(at));
        id.map_or(&[], |id| &self.uses[id])
    }
}
