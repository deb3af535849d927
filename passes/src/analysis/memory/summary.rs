//! Mod/ref summaries: what a call to each function may read, write and do, callees included.

use std::ops::Index;

use cranelift_entity::SecondaryMap;

use super::origins::Origins;
use super::provenance::Root;
use super::targets::Targets;
use super::touch::{Interface, Touch};
use super::{Model, Precision};
use crate::analysis::CallGraph;
use crate::collections::{IdSet, gather};
use crate::ir::{
    Body, Call, Callee, Description, Effects, Footprint, FuncId, GlobalId, InstKind, Intrinsic,
    Program, Symbol, TerminatorKind,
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
}

/// The [`Summary`] of every function.
#[derive(Default)]
pub struct Summaries {
    functions: SecondaryMap<FuncId, Summary>,
    pub(super) interfaces: SecondaryMap<FuncId, Interface>,
    escapes: SecondaryMap<GlobalId, bool>,
    is_written: SecondaryMap<GlobalId, bool>,
}

impl Summaries {
    /// Summarizes callees before callers. An indirect call may enter any function whose address is
    /// taken, and which accepts its arguments.
    pub fn of(program: &Program) -> Self {
        Model::new(program, Precision::Function).summaries
    }

    /// Whether a global may be reached through a pointer that does not plainly come from its name.
    pub fn may_escape(&self, global: GlobalId) -> bool {
        self.escapes[global]
    }

    /// Whether anything may write a global.
    pub(crate) fn may_be_written(&self, global: GlobalId) -> bool {
        self.escapes[global] || self.is_written[global]
    }
}

impl Index<FuncId> for Summaries {
    type Output = Summary;

    fn index(&self, function: FuncId) -> &Summary {
        &self.functions[function]
    }
}

/// What is known so far of a function, or of a group of the targets of indirect calls.
#[derive(Clone, Default)]
struct Draft<'a> {
    interface: Interface,
    reaches_outside: bool,
    may_stop: bool,
    /// The globals that it reads, and that it writes, by their names or by passing them.
    reads: IdSet<GlobalId>,
    writes: IdSet<GlobalId>,
    /// Its calls, and whom each enters.
    calls: Vec<(&'a Call, FuncId)>,
}

impl Draft<'_> {
    fn add(&mut self, program: &Program, root: Root, touch: Touch) {
        match root {
            Root::Global(global) if !program.decls.globals[global].constant => {
                let sides = [(touch.reads(), &mut self.reads), (touch.writes(), &mut self.writes)];
                sides.into_iter().filter(|side| side.0).for_each(|side| _ = side.1.insert(global));
            }
            _ => self.interface.add(root, touch),
        }
    }

    /// All that its callers depend on, but for the globals.
    fn outline(&self) -> (Interface, bool, bool) {
        (self.interface.clone(), self.reaches_outside, self.may_stop)
    }
}

struct Summarizer<'a> {
    program: &'a Program,
    origins: &'a SecondaryMap<FuncId, Origins>,
    targets: &'a Targets,
    drafts: SecondaryMap<FuncId, Draft<'a>>,
}

/// Interfaces go from callees to callers until they settle. Then the globals follow, in one search.
pub(super) fn summarize(
    program: &Program,
    graph: &CallGraph,
    origins: &SecondaryMap<FuncId, Origins>,
    targets: &Targets,
) -> Summaries {
    let mut summarizer = Summarizer { program, origins, targets, drafts: SecondaryMap::new() };
    for (id, decl) in &program.decls.functions {
        summarizer.drafts[id] = match &program.bodies[id] {
            Some(body) => summarizer.scan(id, body, graph.is_recursive(id)),
            None => Draft {
                interface: Interface::of_import(decl),
                reaches_outside: decl.effects == Effects::Any,
                may_stop: !decl.effects.always_returns(),
                ..Draft::default()
            },
        };
    }
    let order: Vec<_> = graph.bottom_up().concat();
    while summarizer.propagate(&order) {}
    summarizer.finish()
}

impl<'a> Summarizer<'a> {
    /// What a body does apart from calling functions.
    fn scan(&self, function: FuncId, body: &'a Body, is_recursive: bool) -> Draft<'a> {
        let origins = &self.origins[function];
        let mut draft = Draft { may_stop: is_recursive || may_stop(body), ..Draft::default() };
        origins.for_each_own_touch(body, |root, touch| draft.add(self.program, root, touch));
        for (_, call) in body.calls() {
            let Callee::Intrinsic(intrinsic) = call.callee else {
                draft.calls.extend(self.targets.callee(function, call).map(|it| (call, it)));
                continue;
            };
            let callee = Interface::of(Description::of_intrinsic(intrinsic), call.args.len());
            origins
                .for_each_touch_by(call, &callee, &mut |it, how| draft.add(self.program, it, how));
            if !matches!(intrinsic, Intrinsic::CopyMemory | Intrinsic::FillMemory) {
                (draft.reaches_outside, draft.may_stop) = (true, true);
            }
        }
        draft
    }

    /// Says whether anything changed.
    fn propagate(&mut self, order: &[FuncId]) -> bool {
        let mut changed = false;
        for (group, members) in self.targets.groups() {
            let mut merged = Draft { may_stop: true, ..Draft::default() };
            for member in members.iter().map(|&member| &self.drafts[member]) {
                member.interface.touches().for_each(|(root, how)| merged.interface.add(root, how));
                merged.reaches_outside |= member.reaches_outside;
            }
            self.drafts[group] = merged;
        }
        for &function in order {
            let mut draft = std::mem::take(&mut self.drafts[function]);
            let (before, calls) = (draft.outline(), std::mem::take(&mut draft.calls));
            for &(call, id) in &calls {
                let callee = &self.drafts[id];
                let interface = if id == function { &before.0 } else { &callee.interface };
                let mut add = |root, touch| draft.add(self.program, root, touch);
                self.origins[function].for_each_touch_by(call, interface, &mut add);
                draft.reaches_outside |= callee.reaches_outside;
                draft.may_stop |= callee.may_stop;
            }
            changed |= draft.outline() != before;
            self.drafts[function] = Draft { calls, ..draft };
        }
        changed
    }

    fn with_callees(
        &self,
        own: for<'d> fn(&'d Draft<'a>) -> &'d IdSet<GlobalId>,
    ) -> SecondaryMap<FuncId, IdSet<GlobalId>> {
        gather(self.drafts.keys(), |function, callees| {
            callees.extend(self.drafts[function].calls.iter().map(|call| call.1));
            callees.extend(self.targets.members(function));
            own(&self.drafts[function]).clone()
        })
    }

    fn finish(self) -> Summaries {
        let reads = self.with_callees(|draft| &draft.reads);
        let writes = self.with_callees(|draft| &draft.writes);
        let mut summaries = Summaries::default();
        for (id, Draft { interface, reaches_outside, may_stop, writes: own, .. }) in
            self.drafts.iter()
        {
            let goes = |how| interface.touches().any(|it| it.1.has(how));
            summaries.functions[id] = Summary {
                reads: Footprint::new(&reads[id], goes(Touch::READ)),
                writes: Footprint::new(&writes[id], goes(Touch::WRITE)),
                reaches_outside: *reaches_outside,
                may_stop: *may_stop,
            };
            summaries.interfaces[id] = interface.clone();
            own.iter().for_each(|global| summaries.is_written[global] = true);
        }
        for root in self.origins.values().flat_map(Origins::exposed) {
            if let Root::Global(global) = root {
                summaries.escapes[global] = true;
            }
        }
        for relocation in self.program.decls.globals.values().flat_map(|it| &it.relocations) {
            if let Symbol::Global(global) = relocation.symbol {
                summaries.escapes[global] = true;
            }
        }
        summaries
    }
}

/// Whether a body can loop or trap by itself.
fn may_stop(body: &Body) -> bool {
    let cfg = body.cfg();
    let loops_or_traps = cfg.reverse_postorder().iter().any(|&block| {
        matches!(body[block].terminator.kind, TerminatorKind::Trap(_))
            || cfg.successors(block).iter().any(|&next| cfg.rank(next) <= cfg.rank(block))
    });
    loops_or_traps
        || body
            .insts()
            .any(|it| matches!(it.1.kind, InstKind::Assign(_, value) if value.can_trap()))
}
