//! The graphs of control: its flow between blocks or statements, and the dominator tree.

use cranelift_entity::PrimaryMap;
use weir_passes::ir::text::{Printer, Style};
use weir_passes::ir::{Block, Body, FuncId, StatementKind};

use crate::inspect::Subject;
use crate::inspect::graph::{
    Colour, EdgeKind, Graph, Node, NodeId, NodeKind, Orientation, Shape, Stroke,
};
use crate::inspect::view::{Edge, Statements, View, exits};

const BLOCK: NodeKind = NodeKind("block", Shape::Box, Colour::Grey);
const HEADER: NodeKind = NodeKind("loop-header", Shape::Box, Colour::Orange);
const IN_LOOP: NodeKind = NodeKind("in-loop", Shape::Box, Colour::Blue);
const UNREACHABLE: NodeKind = NodeKind("unreachable", Shape::Box, Colour::Red);
const STATEMENT: NodeKind = NodeKind("statement", Shape::Box, Colour::Grey);
const TEST: NodeKind = NodeKind("test", Shape::Rounded, Colour::Blue);
const ENTRY: NodeKind = NodeKind("entry", Shape::Double, Colour::Green);
const EXIT: NodeKind = NodeKind("exit", Shape::Double, Colour::Purple);

const FLOW: EdgeKind = EdgeKind("flow", Stroke::Solid, Colour::Grey);
const BACK: EdgeKind = EdgeKind("back-edge", Stroke::Dashed, Colour::Orange);
const DOMINATES: EdgeKind = EdgeKind("dominates", Stroke::Solid, Colour::Grey);

pub(crate) fn control_flow(subject: &Subject, functions: &[FuncId]) -> Graph {
    over_blocks("Control flow", subject, functions, |graph, body, nodes| {
        let dominators = body.dominators();
        for (block, data) in body.blocks() {
            for (target, label) in exits(&data.terminator.kind, [Some(true), Some(false)]) {
                let kind = if dominators.dominates(target, block) { &BACK } else { &FLOW };
                graph.link(kind, nodes[block], nodes[target], label);
            }
        }
    })
}

/// The flow graph of the textbooks: a node for each row of the tables.
pub(crate) fn control_flow_of_statements(subject: &Subject, functions: &[FuncId]) -> Graph {
    let (mut graph, shared) =
        (Graph::new("Control flow", Orientation::Down), Statements::of(subject));
    for &function in functions {
        let (view, name) = (View::of_statements(&shared, function), subject.name(function));
        let (edges, dominators) = (view.flow(), view.body.dominators());
        let mut add = |node: Node| graph.add(node.within(name));
        let entry = add(Node::new(&ENTRY, "entry"));
        let nodes: Vec<_> =
            (0..view.units.len()).map(|unit| add(statement_node(subject, &view, unit))).collect();
        let exit =
            edges.iter().any(|edge| edge.to.is_none()).then(|| add(Node::new(&EXIT, "exit")));
        for Edge { from, to, outcome, .. } in edges {
            let start = |unit: usize| view.units[unit].entry();
            let is_back =
                from.zip(to).is_some_and(|it| dominators.dominates(start(it.1), start(it.0)));
            let Some(to) = to.map(|unit| nodes[unit]).or(exit) else { continue };
            let from = from.map_or(entry, |unit| nodes[unit]);
            graph.link(if is_back { &BACK } else { &FLOW }, from, to, outcome);
        }
    }
    graph
}

fn statement_node(subject: &Subject, view: &View<'_>, index: usize) -> Node {
    let (unit, statement) = (&view.units[index], subject.statement(view.units[index].stmt));
    let kind = match statement.kind {
        _ if !view.body.cfg().is_reachable(unit.entry()) => &UNREACHABLE,
        StatementKind::Test => &TEST,
        _ => &STATEMENT,
    };
    Node::new(kind, format!("{}: {}", view.label(index), subject.text(unit.stmt)))
        .at_line(statement.line)
}

pub(crate) fn dominator_tree(subject: &Subject, functions: &[FuncId]) -> Graph {
    over_blocks("Dominator tree", subject, functions, |graph, body, nodes| {
        let dominators = body.dominators();
        for (block, &node) in nodes {
            if let Some(parent) = dominators.immediate(block) {
                graph.link(&DOMINATES, nodes[parent], node, "");
            }
        }
    })
}

fn over_blocks(
    title: &str,
    subject: &Subject,
    functions: &[FuncId],
    add_edges: impl Fn(&mut Graph, &Body, &PrimaryMap<Block, NodeId>),
) -> Graph {
    let (mut graph, decls) = (Graph::new(title, Orientation::Down), &subject.program.decls);
    let printer = Printer::new(decls, Style::Brief);
    for &function in functions {
        let body = subject.body(function);
        let printer = printer.body(function, body);
        let nodes = body.blocks().iter().map(|(block, data)| {
            let first = body.stmt(body.start_of(block));
            let node =
                block_node(body, block).details(printer.lines(data)).within(subject.name(function));
            graph.add(node.at_line(decls.statements[first].line))
        });
        let nodes = nodes.collect();
        add_edges(&mut graph, body, &nodes);
    }
    graph
}

fn block_node(body: &Body, block: Block) -> Node {
    let loops = body.loops();
    match loops.innermost(block).map(|id| &loops[id]) {
        Some(it) if it.header == block => {
            Node::new(&HEADER, format!("{block} (loop, depth {})", it.depth))
        }
        Some(it) => Node::new(&IN_LOOP, format!("{block} (in loop {})", it.header)),
        None if body.cfg().is_reachable(block) => Node::new(&BLOCK, block.to_string()),
        None => Node::new(&UNREACHABLE, block.to_string()),
    }
}
