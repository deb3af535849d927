//! Turns a body into a [`Flow`].

use cranelift_entity::{EntityRef, PrimaryMap};
use smallvec::SmallVec;
use weir_vm::library::description::Ending;

use super::cells::{Cell, Effect, Memory};
use super::flow::{Action, Flow, FlowBlock, Node, Place, Port, Ports, Site, SiteData, Step};
use super::request::{Probe, Request, Variable};
use crate::analysis::LocationMap;
use crate::collections::Groups;
use crate::ir::{
    Block, Body, Call, Callee, FuncId, Inst, Intrinsic, Location, Operand, StatementKind, Stmt,
    Terminator, TerminatorKind,
};

struct Builder<'a> {
    request: &'a Request<'a>,
    memory: &'a Memory,
    function: FuncId,
    body: &'a Body,
    flow: Flow,
    current: Block,
    exit: Block,
    /// The statement of the steps being made.
    stmt: Option<Stmt>,
    /// The blocks that may end in an `exit` or a `longjmp`, and those that start with a `setjmp`.
    escapes: Vec<Block>,
    landings: Vec<Block>,
}

/// The flow graph of a function, as yet without control dependences.
pub(super) fn flow(request: &Request<'_>, memory: &Memory, function: FuncId, body: &Body) -> Flow {
    let mut blocks: PrimaryMap<Block, _> =
        body.blocks().keys().map(|_| FlowBlock::default()).collect();
    let [entry, exit] = [(); 2].map(|()| blocks.push(FlowBlock::default()));
    let (steps, sites, inputs, outputs, escapes, landings) = Default::default();
    let (steps_at, control) = (LocationMap::new(body), Groups::new(&[]));
    let flow = Flow { steps, blocks, entry, sites, inputs, outputs, steps_at, control };
    let (current, stmt) = (entry, None);
    let mut builder =
        Builder { request, memory, function, body, flow, current, exit, stmt, escapes, landings };
    builder.enter();
    for at in body.locations() {
        if at.index == 0 {
            builder.open(at.block);
        }
        builder.stmt = (request.owner)(function, at);
        for (index, probe) in request.probes.iter().enumerate() {
            if (probe.function, probe.at) == (function, at) {
                builder.probe(index, probe);
            }
        }
        let first = builder.flow.steps.next_key();
        let decider = match body.inst(at) {
            Some(inst) => builder.instruction(inst, at),
            None => builder.terminator(&body[at.block].terminator, at),
        };
        builder.flow.steps_at[at] = (first, decider);
    }
    builder.leave();
    builder.flow
}

fn var_in(operand: Operand) -> Option<Place> {
    operand.as_var().map(Place::Var)
}

impl Builder<'_> {
    fn push(
        &mut self,
        action: Action,
        uses: impl IntoIterator<Item = Place>,
        defs: impl IntoIterator<Item = (Place, bool)>,
    ) -> Node {
        let (uses, defs) = (uses.into_iter().collect(), defs.into_iter().collect());
        self.flow.steps.push(Step { action, stmt: self.stmt, uses, defs })
    }

    fn open(&mut self, block: Block) {
        self.current = block;
        self.flow.blocks[block].steps.start = self.flow.steps.len();
    }

    fn close(&mut self, successors: impl IntoIterator<Item = Block>, phantom: Option<Block>) {
        let data = &mut self.flow.blocks[self.current];
        data.steps.end = self.flow.steps.len();
        data.successors = successors.into_iter().collect();
        data.successors.sort_unstable();
        data.successors.dedup();
        data.phantom = phantom.filter(|phantom| !data.successors.contains(phantom));
    }

    /// Goes on in a new block. The last step leads there if it `returns`, and out if it `escapes`.
    fn split(&mut self, returns: bool, escapes: bool) {
        let next = self.flow.blocks.push(FlowBlock::default());
        self.escapes.extend(escapes.then_some(self.current));
        self.close(
            returns.then_some(next).into_iter().chain(escapes.then_some(self.exit)),
            Some(next),
        );
        self.open(next);
    }

    fn enter(&mut self) {
        self.push(Action::Entry, [], []);
        let params = (0..).zip(&self.body.locals.params);
        let params = params.map(|(index, &var)| (Port::Argument(index), Place::Var(var)));
        let cells = self.memory.interfaces[self.function].inputs.iter();
        for (port, place) in params.chain(cells.map(|it| (Port::Cell(it), Place::Cell(it)))) {
            let node = self.push(Action::FormalIn(port), [], [(place, true)]);
            self.flow.inputs.0.push((port, node));
        }
        self.close([self.body.entry()], Some(self.exit));
    }

    fn leave(&mut self) {
        self.stmt = None;
        self.open(self.exit);
        let cells = self.memory.interfaces[self.function].outputs.iter();
        let signature = &self.request.program.decls.functions[self.function].signature;
        let result = signature.result.map(|_| (Port::Result, Place::Result));
        for (port, place) in cells.map(|it| (Port::Cell(it), Place::Cell(it))).chain(result) {
            let node = self.push(Action::FormalOut(port), [place], []);
            self.flow.outputs.0.push((port, node));
        }
        self.close([], None);
        for &block in &self.escapes {
            let data = &mut self.flow.blocks[block];
            let others =
                self.landings.iter().filter(|&&it| data.all_successors().all(|to| to != it));
            data.successors.extend(others.copied().collect::<Vec<_>>());
        }
    }

    fn probe(&mut self, index: usize, probe: &Probe) {
        let vars = probe.variables.iter().filter_map(|variable| match *variable {
            Variable::Scalar(var) => Some(Place::Var(var)),
            _ => None,
        });
        let places = vars.chain(self.memory.probed[index].iter().copied().map(Place::Cell));
        if probe.defines {
            self.push(Action::Probe(index), [], places.map(|place| (place, false)));
        } else {
            self.push(Action::Probe(index), places, []);
        }
    }

    /// Gives the step that decides whether control gets past it.
    fn instruction(&mut self, inst: &Inst, at: Location) -> Node {
        let nothing = Effect::default();
        let effect = self.memory.effect(self.function, at).unwrap_or(&nothing);
        let Some(call) = inst.as_call() else { return self.plain(inst, at, effect) };
        let bodies = &self.request.program.bodies;
        let callees: Vec<_> =
            effect.callees.iter().copied().filter(|&it| bodies[it].is_some()).collect();
        if !callees.is_empty() {
            return self.call(inst, call, at, effect, callees);
        }
        if call.callee == Callee::Intrinsic(Intrinsic::SetJump) {
            self.split(true, false);
            self.landings.push(self.current);
        }
        let node = self.plain(inst, at, effect);
        let description = self.request.program.decls.description_of(&call.callee);
        let returns = description.is_none_or(|it| it.ending == Ending::Returns);
        let escapes = effect.writes.iter().any(|write| Some(write.0) == self.memory.escape);
        // A trap leads nowhere, and so decides nothing: whether the program traps is ignored.
        if escapes || !returns {
            self.split(returns, escapes);
        }
        node
    }

    /// One step for an instruction, or for what a call does in the host.
    fn plain(&mut self, inst: &Inst, at: Location, effect: &Effect) -> Node {
        let mut uses: SmallVec<[_; 4]> = effect.reads.iter().copied().map(Place::Cell).collect();
        inst.for_each_use(|var| uses.push(Place::Var(var)));
        let writes = effect.writes.iter().map(|&(cell, is_sure)| (Place::Cell(cell), is_sure));
        self.push(Action::Code(at), uses, writes.chain(inst.def().map(|it| (Place::Var(it), true))))
    }

    /// Spells out a call that may enter the defined functions `callees`.
    fn call(
        &mut self,
        inst: &Inst,
        call: &Call,
        at: Location,
        effect: &Effect,
        callees: Vec<FuncId>,
    ) -> Node {
        let site = self.flow.sites.next_key();
        let pointer = if let Callee::Indirect(it, _) = call.callee { var_in(it) } else { None };
        let node = self.push(Action::Call(site), pointer, []);
        let mut inputs = Ports::default();
        let args = (0..).zip(&call.args).map(|(index, &arg)| (Port::Argument(index), var_in(arg)));
        let cells =
            effect.interface.inputs.iter().map(|it| (Port::Cell(it), Some(Place::Cell(it))));
        for (port, place) in args.chain(cells) {
            inputs.0.push((port, self.push(Action::ActualIn(site, port), place, [])));
        }
        let has_import = callees.len() < effect.callees.len() || !effect.writes.is_empty();
        if has_import {
            self.plain(inst, at, effect);
        }
        let (outputs, escape) = self.actual_outs(site, call, effect, &callees, has_import);
        self.flow.sites.push(SiteData { call: node, callees, inputs, outputs });
        escape.unwrap_or(node)
    }

    /// Adds the steps for what comes out of a call. Gives them, and the one that tells whether the
    /// call ends by `exit` or `longjmp`. That comes after the other cells and before the result.
    fn actual_outs(
        &mut self,
        site: Site,
        call: &Call,
        effect: &Effect,
        callees: &[FuncId],
        has_import: bool,
    ) -> (Ports, Option<Node>) {
        let (memory, mut outputs, mut escape) = (self.memory, Ports::default(), None);
        let is_sure = |cell| {
            !has_import && callees.iter().all(|&it| memory.interfaces[it].outputs.contains(cell))
        };
        let mut cells: Vec<Cell> = effect.interface.outputs.iter().collect();
        cells.sort_by_key(|&cell| Some(cell) == memory.escape);
        for cell in cells {
            let port = Port::Cell(cell);
            let output =
                self.push(Action::ActualOut(site, port), [], [(Place::Cell(cell), is_sure(cell))]);
            outputs.0.push((port, output));
            if Some(cell) == memory.escape {
                escape = Some(output);
                self.split(true, true);
            }
        }
        if let Some(dest) = call.dest {
            let action = Action::ActualOut(site, Port::Result);
            let output = self.push(action, [], [(Place::Var(dest), !has_import)]);
            outputs.0.push((Port::Result, output));
        }
        outputs.0.sort_unstable();
        (outputs, escape)
    }

    fn terminator(&mut self, terminator: &Terminator, at: Location) -> Node {
        let mut uses = SmallVec::<[_; 2]>::new();
        terminator.for_each_use(|var| uses.push(Place::Var(var)));
        // What depends on returning here does not depend on the value.
        if let TerminatorKind::Return(Some(_)) = terminator.kind {
            self.push(Action::Code(at), uses.drain(..), [(Place::Result, true)]);
        }
        let node = self.push(Action::Code(at), uses, []);
        let following = Block::new(at.block.index() + 1);
        let next = if self.body.blocks().is_valid(following) { following } else { self.exit };
        let statement = &self.request.program.decls.statements[terminator.stmt];
        let is_written = statement.kind == StatementKind::Jump;
        match terminator.kind {
            TerminatorKind::Return(_) => self.close([self.exit], is_written.then_some(next)),
            TerminatorKind::Jump(target) => self.close([target], is_written.then_some(next)),
            TerminatorKind::Trap(_) => self.close([], Some(next)),
            TerminatorKind::Branch(test, then, otherwise)
                if self.request.guards.is_none()
                    && let (Some(a), Some(b)) = (test.lhs.as_const(), test.rhs.as_const()) =>
            {
                let holds = test.op.eval(a, b) == Some(1.into());
                let (taken, other) = if holds { (then, otherwise) } else { (otherwise, then) };
                self.close([taken], Some(other));
            }
            _ => self.close(terminator.kind.targets(), None),
        }
        node
    }
}
