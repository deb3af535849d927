//! Grows a slice until it can run.
//!
//! A slice may need half a statement, or one argument of a function at one call and another at the
//! next. Text has only whole statements, and a function has one body for all its calls. So, as
//! Binkley proposed, every call that stays gets all the inputs that the remaining body uses.

use cranelift_entity::SecondaryMap;
use weir_passes::analysis::dependence::{Action, Marks, Node, Port, SystemGraph, Vertex};
use weir_passes::collections::IdSet;
use weir_passes::ir::{FuncId, Inst, StatementKind, Stmt};

use crate::inspect::slice::source::Source;

pub(super) struct Closure<'a> {
    source: &'a Source,
    graph: &'a SystemGraph,
    marks: Marks,
    pending: Vec<Vertex>,
    is_required: SecondaryMap<Stmt, bool>,
    /// The statements that were required since the last time of asking.
    news: Vec<Stmt>,
}

impl<'a> Closure<'a> {
    pub(super) fn new(source: &'a Source, graph: &'a SystemGraph, slice: Vec<Vertex>) -> Self {
        let (marks, is_required, news) = Default::default();
        Self { source, graph, marks, pending: slice, is_required, news }
    }

    /// Takes in all that a statement does when it runs. What a callee may do is up to its own text.
    pub(super) fn require(&mut self, stmt: Stmt) {
        if std::mem::replace(&mut self.is_required[stmt], true) {
            return;
        }
        self.news.push(stmt);
        // The return that ends a function does no harm, whichever jumps before it are cut.
        let is_head = self.source.statement(stmt).kind == StatementKind::Head;
        let is_last_return = |vertex: Vertex| {
            is_head
                && matches!(self.graph.action(vertex),
                    Some(Action::Code(at)) if self.source.subject.body(vertex.0).inst(at).is_none())
        };
        self.pending.extend(self.graph.steps_of[stmt].iter().filter(|&&vertex| {
            !is_last_return(vertex)
                && !matches!(
                    self.graph.action(vertex),
                    Some(Action::ActualIn(_, Port::Cell(_)) | Action::ActualOut(_, Port::Cell(_)))
                )
        }));
    }

    /// Takes in what the functions that some steps call print, and the calls on the way there.
    pub(super) fn require_output_of(&mut self, steps: &[Vertex]) {
        let (graph, subject) = (self.graph, &self.source.subject);
        let mut pending: Vec<_> = steps.iter().flat_map(|&step| graph.in_callees(step)).collect();
        let (mut called, mut printing) = (IdSet::default(), Vec::new());
        while let Some((function, _)) = pending.pop() {
            let flow = Some(&graph.flows[function]).filter(|_| called.insert(function));
            for (node, step) in flow.into_iter().flat_map(|flow| &flow.steps) {
                pending.extend(graph.in_callees((function, node)).filter(|it| it.1 == Node::ENTRY));
                if let Action::Code(at) = step.action
                    && let Some(call) = subject.body(function).inst(at).and_then(Inst::as_call)
                    && let Some(description) = subject.program.decls.description_of(&call.callee)
                    && description.may_print()
                {
                    printing.push((function, node));
                }
            }
        }
        let mut prints = IdSet::default();
        while let Some(vertex) = printing.pop() {
            self.pending.push(vertex);
            if prints.insert(vertex.0) {
                let calls = graph.in_callers((vertex.0, Node::ENTRY));
                printing.extend(calls.filter(|call| called.contains(call.0)));
            }
        }
    }

    /// Follows all dependences, and gives the statements that have become necessary.
    pub(super) fn settle(&mut self) -> Vec<Stmt> {
        while let Some(vertex) = self.pending.pop() {
            if self.marks.insert(vertex) {
                self.follow(vertex);
            }
        }
        std::mem::take(&mut self.news)
    }

    fn follow(&mut self, vertex: Vertex) {
        let (graph, function) = (self.graph, vertex.0);
        graph.for_each_source(vertex, |source| {
            self.pending.extend(Some((function, source)).filter(|&it| !self.marks.contains(it)));
        });
        let Some(step) = graph.step(vertex) else { return };
        step.stmt.into_iter().for_each(|stmt| self.require(stmt));
        match step.action {
            Action::Entry => self.enter(function),
            Action::ActualOut(..) => self.pending.extend(graph.in_callees(vertex)),
            Action::Call(site) => {
                self.pending.extend(graph.in_callees(vertex));
                let inputs = graph.flows[function].sites[site].inputs.0.iter();
                let is_used = |&it: &Vertex| graph.in_callees(it).any(|it| self.marks.contains(it));
                self.pending.extend(inputs.map(|input| (function, input.1)).filter(is_used));
            }
            Action::FormalIn(_) => {
                // An actual-in depends on nothing but its call for control.
                let call = |(caller, node): Vertex| (caller, graph.flows[caller].control[node][0]);
                self.pending
                    .extend(graph.in_callers(vertex).filter(|&it| self.marks.contains(call(it))));
            }
            _ => {}
        }
    }

    /// Takes in the code that runs whenever a function does, having no text to be cut from.
    fn enter(&mut self, function: FuncId) {
        let (source, flow) = (self.source, &self.graph.flows[function]);
        let is_in_input =
            |stmt| source.outliner.inputs.iter().any(|it| *it.name == *source.file_name(stmt));
        let is_cut = source.is_users(function) && is_in_input(source.subject.start(function));
        for (node, step) in &flow.steps {
            match (step.stmt, step.action) {
                (Some(stmt), _) if !is_cut || !is_in_input(stmt) => self.require(stmt),
                (None, Action::Call(_) | Action::Code(_)) if !is_cut => {
                    self.pending.push((function, node))
                }
                _ => {}
            }
        }
    }
}
