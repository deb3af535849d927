//! The data-flow graph: which definitions feed which uses.

use std::collections::{BTreeMap, BTreeSet};

use weir_passes::analysis::{Chains, Definition};
use weir_passes::ir::text::{Printer, Style};
use weir_passes::ir::{Body, FuncId, Location, Var};

use crate::inspect::Subject;
use crate::inspect::graph::{Colour, EdgeKind, Graph, Node, NodeKind, Orientation, Shape, Stroke};
use crate::inspect::view::{Statements, View};

const CODE: NodeKind = NodeKind("code", Shape::Box, Colour::Blue);
const INITIAL: NodeKind = NodeKind("initial-value", Shape::Rounded, Colour::Green);

const FEEDS: EdgeKind = EdgeKind("feeds", Stroke::Solid, Colour::Grey);
const FEEDS_BACK: EdgeKind = EdgeKind("feeds-back", Stroke::Dashed, Colour::Orange);

/// An end of an edge.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum End<P> {
    Initial(Var),
    Code(P),
}

pub(crate) fn data_flow_of_statements(subject: &Subject, functions: &[FuncId]) -> Graph {
    let (mut graph, shared) = (Graph::new("Data flow", Orientation::Down), Statements::of(subject));
    for &function in functions {
        let view = View::of_statements(&shared, function);
        let node = |index: usize| {
            let stmt = view.units[index].stmt;
            let label = format!("{}: {}", view.label(index), subject.text(stmt));
            Node::new(&CODE, label).at_line(view.decls.statements[stmt].line)
        };
        let (part, name) =
            (|at: Location| view.owner(at.block), |var| view.name(var).map(Into::into));
        add_function(&mut graph, subject.name(function), &view.body, part, node, name);
    }
    graph
}

pub(crate) fn data_flow_of_instructions(subject: &Subject, functions: &[FuncId]) -> Graph {
    let (mut graph, decls) = (Graph::new("Data flow", Orientation::Down), &subject.program.decls);
    let printer = Printer::new(decls, Style::Brief);
    for &function in functions {
        let body = subject.body(function);
        let printer = printer.body(function, body);
        let node = |at: Location| {
            let code = match body.inst(at) {
                Some(inst) => printer.inst(inst).to_string(),
                None => printer.terminator(&body[at.block].terminator).to_string(),
            };
            Node::new(&CODE, format!("{}: {code}", at.block))
                .at_line(decls.statements[body.stmt(at)].line)
        };
        let name = |var: Var| Some(printer.operand(var.into()).to_string());
        add_function(&mut graph, subject.name(function), body, Some, node, name);
    }
    graph
}

/// Adds the chains between the parts of a body. A part that is on no chain gets no node.
fn add_function<P: Copy + Ord>(
    graph: &mut Graph,
    function: &str,
    body: &Body,
    part: impl Fn(Location) -> Option<P>,
    node: impl Fn(P) -> Node,
    name: impl Fn(Var) -> Option<String>,
) {
    let (chains, cfg) = (Chains::compute(body), body.cfg());
    let mut edges = BTreeMap::<_, (Vec<String>, bool)>::new();
    body.for_each_use(|at, var| {
        let (Some(user), Some(name)) = (part(at), name(var)) else { return };
        for Definition { at: source, .. } in chains.definitions(at).filter(|it| it.var == var) {
            let from = source.and_then(&part).map_or(End::Initial(var), End::Code);
            let order = |at: Location| (cfg.rank(at.block), at.index);
            let is_back = source.is_some_and(|source| order(source) >= order(at));
            if from != End::Code(user) || is_back {
                let edge = edges.entry((from, End::Code(user))).or_insert((Vec::new(), is_back));
                edge.0.extend((!edge.0.contains(&name)).then(|| name.clone()));
            }
        }
    });
    let ends: BTreeSet<_> = edges.keys().flat_map(|it| [it.0, it.1]).collect();
    let nodes = ends.into_iter().map(|end| {
        let node = match end {
            End::Initial(var) => Node::new(&INITIAL, name(var).unwrap_or_default()),
            End::Code(part) => node(part),
        };
        (end, graph.add(node.within(function)))
    });
    let nodes: BTreeMap<_, _> = nodes.collect();
    for ((from, to), (names, is_back)) in edges {
        let kind = if is_back { &FEEDS_BACK } else { &FEEDS };
        graph.link(kind, nodes[&from], nodes[&to], names.join(", "));
    }
}
