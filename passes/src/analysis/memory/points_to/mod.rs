//! The whole-program precision: turns code into inclusion constraints, and notes what it touches.
//!
//! It ignores the order of statements, and tells apart the fields of an object and the calls of a
//! function. Each call gets a *context* of its own while a budget lasts, and the blocks that it
//! allocates are objects of their own. A recursive call stays in the context that it came from, and
//! the calls that come too late share one.

pub(crate) mod area;
mod arithmetic;
mod host;
pub(crate) mod solver;

use cranelift_entity::{EntityRef, PrimaryMap, SecondaryMap, entity_impl};
use hashbrown::{HashMap, HashSet};
use weir_vm::library::description::State;

use self::area::{Object, Offsets};
use self::arithmetic::Arithmetic;
use self::solver::{Reach, Rule, Set, Solver};
use super::{Origins, Streams};
use crate::analysis::CallGraph;
use crate::collections::sort_distinct;
use crate::ir::{
    Call, Callee, Description, Effects, FuncId, GlobalId, InstKind, Location, Operand, Program,
    Provider, Rvalue, Symbol, TerminatorKind, Ty, Var,
};

/// How many instructions may be analyzed again for the sake of contexts. Small functions, which
/// gain the most, may go on to twice as many.
const BUDGET: usize = 20_000;
const SMALL_FUNCTION: usize = 40;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Context(u32);
entity_impl!(Context, "context");

pub(crate) struct ContextData {
    pub function: FuncId,
    /// The only context that calls it, unless it is shared.
    caller: Option<Context>,
    /// The set of its result, which those of its variables follow.
    sets: Set,
}

impl ContextData {
    fn var(&self, var: Var) -> Set {
        self.sets.nth(1 + var.index())
    }
}

pub(super) type CallTargets = HashMap<(FuncId, Callee), Vec<FuncId>>;

/// An instruction in a context.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Point {
    pub context: Context,
    pub at: Location,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Mode {
    Read,
    /// It may write any of the bytes.
    Write,
    /// It writes all the bytes.
    Overwrite,
}

/// An access to memory through the pointers in a set.
pub(crate) struct Reference {
    pub point: Point,
    pub through: Set,
    pub reach: Reach,
    pub mode: Mode,
}

pub(crate) struct PointsTo<'a> {
    pub program: &'a Program,
    origins: &'a SecondaryMap<FuncId, Origins>,
    streams: Streams,
    has_unseen_code: bool,
    pub solver: Solver,
    pub contexts: PrimaryMap<Context, ContextData>,
    pub touches: Vec<Reference>,
    /// Whom each call may enter, and in what context, unless that is an import.
    pub calls: Vec<(Point, FuncId, Option<Context>)>,
    /// Whether the program's entry or its exports can lead to a function.
    pub is_live: SecondaryMap<FuncId, bool>,
    /// Pointers to the memory of the program's caller.
    outside: Set,
    /// The calls that may go there.
    outward: Vec<usize>,
    /// The values that go where pointers are not followed.
    unfollowed: Vec<Set>,
    sites: Vec<(Point, &'a Call)>,
    connected: HashSet<(usize, FuncId)>,
    shared: SecondaryMap<FuncId, Option<Context>>,
    is_analyzed: SecondaryMap<FuncId, bool>,
    /// The number of contexts whose code has been turned into constraints.
    constrained: usize,
    spent: usize,
}

impl<'a> PointsTo<'a> {
    /// Analyzes all that can run. The program must be [closed](super::closed).
    pub(crate) fn solve(program: &'a Program, origins: &'a SecondaryMap<FuncId, Origins>) -> Self {
        let mut solver = Solver::default();
        let outside = solver.pointing_to(Object::Outside, Offsets::ANY);
        solver.add(outside, Rule::Store(outside, Reach::ALL));
        let mut this = Self {
            program,
            origins,
            streams: Streams::of(&program.decls),
            has_unseen_code: program
                .decls
                .functions
                .values()
                .any(|it| it.provider == Provider::Unseen),
            solver,
            outside,
            outward: Vec::new(),
            unfollowed: Vec::new(),
            contexts: PrimaryMap::new(),
            touches: Vec::new(),
            calls: Vec::new(),
            is_live: SecondaryMap::new(),
            sites: Vec::new(),
            connected: HashSet::new(),
            shared: SecondaryMap::new(),
            is_analyzed: SecondaryMap::new(),
            constrained: 0,
            spent: 0,
        };
        program.decls.globals.keys().for_each(|global| this.initialize(global));
        let exported = program.decls.functions.iter().filter(|it| it.1.exported).map(|it| it.0);
        program.decls.entry.into_iter().chain(exported).for_each(|it| this.call_from_outside(it));
        this.is_live = this.is_analyzed.clone();
        this
    }

    /// Analyzes the other functions too, as if they were called with any pointers. What they then
    /// store blurs the results for the rest.
    pub(crate) fn add_dead_functions(&mut self) {
        uncalled_first(self.program).into_iter().for_each(|it| self.call_from_outside(it));
    }

    /// Whether an address may get somewhere unseen, so that the results may be too small.
    pub(crate) fn may_overlook(&self) -> bool {
        self.unfollowed.iter().any(|&set| !self.solver.targets(set).is_empty())
    }

    pub(crate) fn contexts_of(&self, function: FuncId) -> Vec<Context> {
        self.contexts.keys().filter(|&it| self.contexts[it].function == function).collect()
    }

    /// The functions that the indirect calls may enter, by their function and their pointer. A call
    /// that may leave the program is left out.
    pub(super) fn into_targets(mut self) -> CallTargets {
        let live = self.indirect_targets();
        self.add_dead_functions();
        let dead = self.indirect_targets().into_iter().filter(|it| !self.is_live[it.0.0]);
        dead.chain(live).collect()
    }

    fn indirect_targets(&self) -> CallTargets {
        let key = |site: usize| {
            let (point, call) = self.sites[site];
            (self.contexts[point.context].function, call.callee.clone())
        };
        let indirect =
            (0..self.sites.len()).map(key).filter(|it| matches!(it.1, Callee::Indirect(..)));
        let mut targets: HashMap<_, Vec<_>> = indirect.map(|key| (key, Vec::new())).collect();
        for &(site, function) in &self.connected {
            targets.entry(key(site)).and_modify(|members| members.push(function));
        }
        self.outward.iter().for_each(|&site| _ = targets.remove(&key(site)));
        targets.values_mut().for_each(sort_distinct);
        targets
    }

    /// The sets of what is passed to functions.
    pub(crate) fn parameters(&self) -> impl Iterator<Item = Set> {
        self.contexts.iter().flat_map(move |(context, data)| {
            let body = self.program.bodies[data.function].iter();
            body.flat_map(|body| &body.locals.params).map(move |&param| self.var(context, param))
        })
    }

    fn initialize(&mut self, global: GlobalId) {
        let data = &self.program.decls.globals[global];
        let place = self.solver.pointing_to(Object::Global(global), Offsets::ZERO);
        for relocation in &data.relocations {
            let (object, offsets) = match relocation.symbol {
                Symbol::Global(target) if self.is_plain_constant(target) => continue,
                Symbol::Global(target) => (Object::Global(target), relocation.addend),
                Symbol::Function(function) => (Object::Function(function), 0),
            };
            let value = self.solver.pointing_to(object, Offsets::exactly(offsets));
            let reach = Reach { offsets: Offsets::exactly(relocation.offset), size: 8 };
            self.solver.add(place, Rule::Store(value, reach));
        }
        if let Some(stream) = self.stream_in(global) {
            let value = self.solver.pointing_to(Object::State(stream), Offsets::ZERO);
            self.solver.add(place, Rule::Store(value, Reach::ALL));
        }
    }

    /// The state that a standard stream's handle counts as pointing to.
    fn stream_in(&self, global: GlobalId) -> Option<State> {
        match &*self.program.decls.globals[global].name {
            "stdin" => self.streams.observed(State::Input),
            "stdout" | "stderr" => self.streams.observed(State::Output),
            _ => None,
        }
    }

    /// Whether a global neither changes nor leads anywhere, so that pointers to it do not matter.
    fn is_plain_constant(&self, global: GlobalId) -> bool {
        let data = &self.program.decls.globals[global];
        data.constant && data.relocations.is_empty() && self.stream_in(global).is_none()
    }

    fn call_from_outside(&mut self, function: FuncId) {
        let Some(body) = self.program.bodies[function].as_ref() else { return };
        if self.is_analyzed[function] {
            return;
        }
        let context = self.shared_context(function);
        for &param in body.locals.params.iter().filter(|&&it| body.locals.vars[it].ty == Ty::I64) {
            self.solver.copy(self.outside, self.var(context, param));
        }
        loop {
            while self.constrained < self.contexts.len() {
                self.constrained += 1;
                self.constrain(Context::new(self.constrained - 1));
            }
            let found = self.solver.settle();
            if found.is_empty() {
                return;
            }
            for (site, callee) in found {
                let (point, call) = self.sites[site];
                match callee {
                    Some(callee) => self.connect(site, callee),
                    None => {
                        self.outward.push(site);
                        self.import(point, call, &Description::UNKNOWN);
                    }
                }
            }
        }
    }

    fn new_context(&mut self, function: FuncId, caller: Option<Context>) -> Context {
        let vars = self.program.bodies[function].as_ref().map_or(0, |it| it.locals.vars.len());
        self.is_analyzed[function] = true;
        let sets = self.solver.new_sets(1 + vars);
        self.contexts.push(ContextData { function, caller, sets })
    }

    fn shared_context(&mut self, function: FuncId) -> Context {
        let context = self.shared[function].unwrap_or_else(|| self.new_context(function, None));
        *self.shared[function].insert(context)
    }

    fn context_for(&mut self, function: FuncId, size: usize, caller: Context) -> Context {
        let signature = &self.program.decls.functions[function].signature;
        let has_pointers =
            signature.params.iter().chain(&signature.result).any(|&it| it == Ty::I64);
        let budget = if size <= SMALL_FUNCTION { 2 * BUDGET } else { BUDGET };
        let mut active = std::iter::successors(Some(caller), |&it| self.contexts[it].caller);
        if let Some(outer) = active.find(|&it| self.contexts[it].function == function) {
            return outer;
        }
        if !has_pointers || self.spent + size > budget {
            return self.shared_context(function);
        }
        self.spent += size;
        self.new_context(function, Some(caller))
    }

    pub(crate) fn var(&self, context: Context, var: Var) -> Set {
        self.contexts[context].var(var)
    }

    /// The set of an operand, unless it cannot hold a pointer that matters.
    pub(crate) fn operand(&mut self, context: Context, operand: Operand) -> Option<Set> {
        let (object, offset) = match operand {
            Operand::Var(var) => return Some(self.var(context, var)),
            Operand::Const(_) => return None,
            Operand::Global(global, _) if self.is_plain_constant(global) => return None,
            Operand::Global(global, offset) => (Object::Global(global), offset),
            Operand::Slot(slot, offset) => {
                (Object::Slot(self.contexts[context].function, slot), offset)
            }
            Operand::Function(function) => (Object::Function(function), 0),
        };
        Some(self.solver.pointing_to(object, Offsets::exactly(offset)))
    }

    pub(crate) fn flow(&mut self, context: Context, from: Operand, to: Set, distance: Offsets) {
        if let Some(from) = self.operand(context, from) {
            self.solver.add(from, Rule::Flow(to, distance));
        }
    }

    pub(crate) fn touch(&mut self, point: Point, through: Set, reach: Reach, mode: Mode) {
        self.touches.push(Reference { point, through, reach, mode });
    }

    fn constrain(&mut self, context: Context) {
        let ContextData { function, sets: result, .. } = self.contexts[context];
        let body = self.program.bodies[function].as_ref().expect("only bodies have contexts");
        let arithmetic = Arithmetic::of(body, &self.origins[function]);
        for (at, inst) in body.insts() {
            self.instruction(Point { context, at }, &inst.kind, &arithmetic);
        }
        for block in body.blocks().values() {
            if let TerminatorKind::Return(Some(value)) = block.terminator.kind {
                self.flow(context, value, result, Offsets::ZERO);
            }
        }
    }

    fn instruction(&mut self, point: Point, inst: &'a InstKind, arithmetic: &Arithmetic<'_>) {
        let context = point.context;
        match *inst {
            InstKind::Assign(dest, Rvalue::Load(access, address)) => {
                let Some(base) = self.operand(context, address.base) else { return };
                let reach = Reach::exactly(address.offset, access.size());
                self.solver.add(base, Rule::Load(self.var(context, dest), reach));
                self.touch(point, base, reach, Mode::Read);
            }
            InstKind::Assign(dest, value) => {
                for (source, distance) in arithmetic.sources(value) {
                    match distance {
                        Some(by) => self.flow(context, source, self.var(context, dest), by),
                        None => self
                            .unfollowed
                            .extend(source.as_var().map(|it| self.contexts[context].var(it))),
                    }
                }
            }
            InstKind::Store(access, address, value) => {
                let Some(base) = self.operand(context, address.base) else { return };
                let reach = Reach::exactly(address.offset, access.size());
                if let Some(value) = self.operand(context, value) {
                    self.solver.add(base, Rule::Store(value, reach));
                }
                self.touch(point, base, reach, Mode::Overwrite);
            }
            InstKind::Call(ref call) => self.call(point, call),
        }
    }

    fn call(&mut self, point: Point, call: &'a Call) {
        let site = self.sites.len();
        self.sites.push((point, call));
        match call.callee {
            Callee::Direct(function) => self.connect(site, function),
            Callee::Indirect(pointer, _) => {
                if let Some(pointer) = self.operand(point.context, pointer) {
                    self.solver.add(pointer, Rule::Call(site));
                }
            }
            Callee::Intrinsic(intrinsic) => self.intrinsic(point, call, intrinsic),
        }
    }

    fn connect(&mut self, site: usize, function: FuncId) {
        let ((point, call), decl) = (self.sites[site], &self.program.decls.functions[function]);
        let traps = matches!(&call.callee, Callee::Indirect(_, it) if !decl.signature.accepts(it));
        if traps || !self.connected.insert((site, function)) {
            return;
        }
        let Some(body) = &self.program.bodies[function] else {
            self.calls.push((point, function, None));
            let is_pure = decl.effects == Effects::None;
            let assumed = if is_pure { &Description::PURE } else { &Description::UNKNOWN };
            return self.import(point, call, decl.provider.description().unwrap_or(assumed));
        };
        let callee = self.context_for(function, body.size(), point.context);
        self.calls.push((point, function, Some(callee)));
        for (&argument, &param) in call.args.iter().zip(&body.locals.params) {
            self.flow(point.context, argument, self.var(callee, param), Offsets::ZERO);
        }
        if let Some(dest) = call.dest {
            self.solver.copy(self.contexts[callee].sets, self.var(point.context, dest));
        }
    }
}

/// The defined functions, starting with those that nothing calls by name.
fn uncalled_first(program: &Program) -> Vec<FuncId> {
    let calls = CallGraph::of(program);
    let mut functions: Vec<_> = program.defined().map(|(function, _)| function).collect();
    functions.sort_by_key(|&function| !calls.callers(function).is_empty());
    functions
}
