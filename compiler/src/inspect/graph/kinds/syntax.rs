//! The syntax tree.

use crate::inspect::graph::{Colour, EdgeKind, Graph, Node, NodeKind, Orientation, Shape, Stroke};
use crate::source::SyntaxTree;

const CONSTRUCT: NodeKind = NodeKind("construct", Shape::Rounded, Colour::Blue);
const LEAF: NodeKind = NodeKind("leaf", Shape::Box, Colour::Grey);
const CHILD: EdgeKind = EdgeKind("child", Stroke::Solid, Colour::Grey);

type Nodes = [(usize, String)];

/// The trees of all files, or only those of the functions of one name.
pub(crate) fn syntax_tree(trees: &[SyntaxTree], function: Option<&str>) -> Graph {
    let mut graph = Graph::new("Syntax tree", Orientation::Down);
    for item in trees.iter().flat_map(|tree| tree.0.chunk_by(|_, next| next.0 > 0)) {
        let name = function_name(item);
        if function.is_none() || function == name {
            add_item(&mut graph, item, name);
        }
    }
    graph
}

fn function_name(item: &Nodes) -> Option<&str> {
    let mut parts = item.iter().filter(|node| node.0 == 1);
    match item[0].1.as_str() {
        "program" => Some("main"),
        "function" => parts.find_map(|node| node.1.strip_prefix("declarator ")),
        _ => None,
    }
}

fn add_item(graph: &mut Graph, item: &Nodes, function: Option<&str>) {
    let mut ancestors = Vec::new();
    for (index, (depth, text)) in item.iter().enumerate() {
        let has_children = item.get(index + 1).is_some_and(|next| next.0 > *depth);
        let node = Node::new(if has_children { &CONSTRUCT } else { &LEAF }, text);
        let id = graph.add(Node { function: function.map(Into::into), ..node });
        ancestors.truncate(*depth);
        if let Some(&parent) = ancestors.last() {
            graph.link(&CHILD, parent, id, "");
        }
        ancestors.push(id);
    }
}
