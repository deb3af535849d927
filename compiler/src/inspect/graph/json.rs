//! Writes a graph for programs to read, with one node or edge a line.

use std::fmt::{self, Display};

use serde::Serialize;

use super::model::Graph;
use crate::inspect::output::{json, json_lines};

#[derive(Serialize)]
struct Node<'a> {
    id: u32,
    kind: &'a str,
    label: &'a str,
    details: &'a [String],
    function: Option<&'a str>,
    line: Option<u32>,
}

#[derive(Serialize)]
struct Edge<'a> {
    from: u32,
    to: u32,
    kind: &'a str,
    label: &'a str,
}

impl Graph {
    pub(crate) fn json(&self) -> impl Display {
        fmt::from_fn(|f| {
            write!(f, "{{\"title\":{},\n\"nodes\":", json(&self.title))?;
            let nodes = self.nodes.iter().map(|(id, node)| Node {
                id: id.as_u32(),
                kind: node.kind.0,
                label: &node.label,
                details: &node.details,
                function: node.function.as_deref(),
                line: node.line,
            });
            json_lines(f, nodes)?;
            f.write_str(",\n\"edges\":")?;
            let edges = self.edges.iter().map(|edge| Edge {
                from: edge.from.as_u32(),
                to: edge.to.as_u32(),
                kind: edge.kind.0,
                label: &edge.label,
            });
            json_lines(f, edges)?;
            f.write_str("}\n")
        })
    }
}
