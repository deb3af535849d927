//! Mod/ref summaries: what a call to each function may read, write and do, callees included.

use std::ops::Index;

use cranelift_entity::SecondaryMap;

use super::call_graph::CallGraph;
use super::origins::{Origins, is_bulk_write};
use crate::ir::{
    Body, Callee, Declarations, Effects, Footprint, FuncId, GlobalId, InstKind, Intrinsic, Operand,
    Program, Rvalue, Symbol, TerminatorKind,
};

/// The most that a call can do. A function's own slots and constant globals are left out.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Summary {
    /// The memory that it may read.
    pub reads: Footprint,
    /// The memory that it may write.
    pub writes: Footprint,
    /// Whether it may call on the host or the machine, as for input and output.
    pub reaches_outside: bool,
    /// Whether it may trap or run for ever.
    pub may_stop: bool,
}

impl Summary {
    /// The strongest promise that holds.
    pub fn effects(&self) -> Effects {
        match (self.reads.is_empty(), self.may_stop) {
            _ if self.reaches_outside || !self.writes.is_empty() => Effects::Any,
            (false, _) => Effects::ReadsMemory,
            (true, true) => Effects::MayStop,
            (true, false) => Effects::None,
        }
    }

    fn of_import(effects: Effects) -> Self {
        let through_pointers = |does| Footprint::new(Vec::new(), does);
        Self {
            reads: through_pointers(effects.reads_memory()),
            writes: through_pointers(effects == Effects::Any),
            reaches_outside: effects == Effects::Any,
            may_stop: !effects.always_returns(),
        }
    }

    fn include(&mut self, other: &Self) {
        self.reads.include(&other.reads);
        self.writes.include(&other.writes);
        self.reaches_outside |= other.reaches_outside;
        self.may_stop |= other.may_stop;
    }
}

/// The [`Summary`] of every function.
pub struct Summaries {
    functions: SecondaryMap<FuncId, Summary>,
    escapes: SecondaryMap<GlobalId, bool>,
    is_written: SecondaryMap<GlobalId, bool>,
}

impl Summaries {
    /// Summarizes callees before callers. An indirect call may enter any function whose address is
    /// taken.
    pub fn of(program: &Program) -> Self {
        let (functions, escapes, is_written) = Default::default();
        let mut summaries = Self { functions, escapes, is_written };
        for relocation in program.decls.globals.values().flat_map(|global| &global.relocations) {
            if let Symbol::Global(global) = relocation.symbol {
                summaries.escapes[global] = true;
            }
        }
        let (graph, mut indirect_callers) = (CallGraph::of(program), Vec::new());
        for (id, decl) in &program.decls.functions {
            summaries.functions[id] = match &program.bodies[id] {
                None => Summary::of_import(decl.effects),
                Some(body) => {
                    indirect_callers.extend(calls_indirectly(body).then_some(id));
                    let own = summaries.scan(body, &program.decls);
                    Summary { may_stop: own.may_stop || graph.is_recursive(id), ..own }
                }
            };
        }
        summaries.propagate(&graph);
        let mut indirect = Summary { may_stop: true, ..Summary::default() };
        for id in program.decls.functions.keys().filter(|&id| graph.is_address_taken(id)) {
            indirect.include(&summaries[id]);
        }
        indirect_callers.into_iter().for_each(|id| summaries.functions[id].include(&indirect));
        summaries.propagate(&graph);
        summaries
    }

    /// Whether a global may be reached through a pointer that does not plainly come from its name.
    pub fn may_escape(&self, global: GlobalId) -> bool {
        self.escapes[global]
    }

    /// Whether anything may write a global.
    pub(crate) fn may_be_written(&self, global: GlobalId) -> bool {
        self.escapes[global] || self.is_written[global]
    }

    fn propagate(&mut self, graph: &CallGraph) {
        for component in graph.bottom_up() {
            let mut shared = Summary::default();
            let callees = component.iter().flat_map(|&function| graph.callees(function));
            component.iter().chain(callees).for_each(|&part| shared.include(&self[part]));
            component.iter().for_each(|&function| self.functions[function] = shared.clone());
        }
    }

    /// What a body does apart from calling functions.
    fn scan(&mut self, body: &Body, decls: &Declarations) -> Summary {
        let (mut reads, mut writes) = (Vec::new(), Vec::new());
        let mut summary = Summary { may_stop: may_loop_or_trap(body), ..Summary::default() };
        for (_, inst) in body.insts() {
            match &inst.kind {
                InstKind::Assign(_, Rvalue::Load(_, from)) => reads.push(from.base),
                InstKind::Assign(_, value) => summary.may_stop |= value.can_trap(),
                InstKind::Store(_, to, _) => writes.push(to.base),
                InstKind::Call(call) if is_bulk_write(call) => {
                    let copies = call.callee == Callee::Intrinsic(Intrinsic::CopyMemory);
                    writes.push(call.args[0]);
                    reads.extend(copies.then(|| call.args[1]));
                }
                InstKind::Call(call) if matches!(call.callee, Callee::Intrinsic(_)) => {
                    summary.include(&Summary::of_import(Effects::Any));
                }
                InstKind::Call(_) => {}
            }
        }
        let origins = Origins::of(body);
        origins.escaping().filter_map(as_global).for_each(|global| self.escapes[global] = true);
        let written = writes.iter().filter_map(|&pointer| as_global(origins.object(pointer)?));
        written.for_each(|global| self.is_written[global] = true);
        summary.reads.include(&footprint(&reads, &origins, decls));
        summary.writes.include(&footprint(&writes, &origins, decls));
        summary
    }
}

impl Index<FuncId> for Summaries {
    type Output = Summary;

    fn index(&self, function: FuncId) -> &Summary {
        &self.functions[function]
    }
}

fn footprint(pointers: &[Operand], origins: &Origins, decls: &Declarations) -> Footprint {
    let objects = pointers.iter().map(|&pointer| origins.object(pointer));
    let globals = objects.clone().flatten().filter_map(as_global);
    let variable = globals.filter(|&global| !decls.globals[global].constant).collect();
    Footprint::new(variable, objects.into_iter().any(|object| object.is_none()))
}

fn as_global(object: Operand) -> Option<GlobalId> {
    if let Operand::Global(global, _) = object { Some(global) } else { None }
}

fn calls_indirectly(body: &Body) -> bool {
    body.calls().any(|(_, call)| matches!(call.callee, Callee::Indirect(..)))
}

fn may_loop_or_trap(body: &Body) -> bool {
    let cfg = body.cfg();
    cfg.reverse_postorder().iter().any(|&block| {
        matches!(body[block].terminator.kind, TerminatorKind::Trap(_))
            || cfg.successors(block).iter().any(|&next| cfg.rank(next) <= cfg.rank(block))
    })
}
