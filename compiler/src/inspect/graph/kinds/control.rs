//! The graphs over basic blocks: control flow, and the dominator tree.

use cranelift_entity::PrimaryMap;
use weir_passes::ir::text::{Printer, Style};
use weir_passes::ir::{Block, Body, FuncId, TerminatorKind};

use crate::inspect::Subject;
use crate::inspect::graph::{
    Colour, EdgeKind, Graph, Node, NodeId, NodeKind, Orientation, Shape, Stroke,
};

const BLOCK: NodeKind = NodeKind("block", Shape::Box, Colour::Grey);
const HEADER: NodeKind = NodeKind("loop-header", Shape::Box, Colour::Orange);
const IN_LOOP: NodeKind = NodeKind("in-loop", Shape::Box, Colour::Blue);
const UNREACHABLE: NodeKind = NodeKind("unreachable", Shape::Box, Colour::Red);

const FLOW: EdgeKind = EdgeKind("flow", Stroke::Solid, Colour::Grey);
const BACK: EdgeKind = EdgeKind("back-edge", Stroke::Dashed, Colour::Orange);
const DOMINATES: EdgeKind = EdgeKind("dominates", Stroke::Solid, Colour::Grey);

pub(crate) fn control_flow(subject: &Subject, functions: &[FuncId]) -> Graph {
    over_blocks("Control flow", subject, functions, |graph, body, nodes| {
        let dominators = body.dominators();
        for (block, data) in body.blocks() {
            for (target, label) in exits(&data.terminator.kind) {
                let kind = if dominators.dominates(target, block) { &BACK } else { &FLOW };
                graph.link(kind, nodes[block], nodes[target], label);
            }
        }
    })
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

/// Each target once, with the outcomes that lead to it.
fn exits(terminator: &TerminatorKind) -> Vec<(Block, String)> {
    let mut outcomes: Vec<(Block, String)> = match terminator {
        TerminatorKind::Branch(_, then, otherwise) => {
            vec![(*then, "true".into()), (*otherwise, "false".into())]
        }
        TerminatorKind::Switch(_, cases, default) => {
            let cases = cases.iter().map(|(case, target)| (*target, case.to_string()));
            cases.chain([(*default, "else".into())]).collect()
        }
        other => other.targets().into_iter().map(|target| (target, String::new())).collect(),
    };
    outcomes.sort_by_key(|outcome| outcome.0);
    let merged = outcomes.chunk_by(|a, b| a.0 == b.0).map(|same| {
        (same[0].0, same.iter().map(|outcome| &*outcome.1).collect::<Vec<_>>().join(", "))
    });
    merged.collect()
}
