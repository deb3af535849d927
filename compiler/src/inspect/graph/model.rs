//! The one model that every kind of graph fills in, and every writer reads.

use cranelift_entity::{PrimaryMap, entity_impl};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct NodeId(u32);
entity_impl!(NodeId, "n");

/// A directed multigraph. Earlier nodes and edges are drawn first, where there is a choice.
#[derive(Default)]
pub(crate) struct Graph {
    pub title: String,
    pub orientation: Orientation,
    pub nodes: PrimaryMap<NodeId, Node>,
    pub edges: Vec<Edge>,
}

/// The way that most edges point.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Orientation {
    #[default]
    Down,
    Right,
}

pub(crate) struct Node {
    pub kind: &'static NodeKind,
    pub label: String,
    /// Text below the label, such as a block's code.
    pub details: Vec<String>,
    /// The function that it is part of. Pictures keep each function's nodes together, or name it.
    pub function: Option<String>,
    pub line: Option<u32>,
}

pub(crate) struct Edge {
    pub kind: &'static EdgeKind,
    pub from: NodeId,
    pub to: NodeId,
    /// May have several lines.
    pub label: String,
}

/// A role of nodes: its name in JSON and in the legend, and its look.
#[derive(PartialEq)]
pub(crate) struct NodeKind(pub &'static str, pub Shape, pub Colour);

/// A role of edges: its name in JSON and in the legend, and its look.
#[derive(PartialEq)]
pub(crate) struct EdgeKind(pub &'static str, pub Stroke, pub Colour);

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Shape {
    Box,
    Rounded,
    /// Rounded, with two outlines.
    Double,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Stroke {
    Solid,
    Dashed,
    Dotted,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Colour {
    Grey,
    Blue,
    Green,
    Orange,
    Red,
    Purple,
}

impl Colour {
    pub(super) const ALL: [Self; 6] =
        [Self::Grey, Self::Blue, Self::Green, Self::Orange, Self::Red, Self::Purple];

    /// A dark shade for lines, and a light one for areas.
    pub(super) fn shades(self) -> (&'static str, &'static str) {
        match self {
            Self::Grey => ("#57606a", "#f6f8fa"),
            Self::Blue => ("#0b5cad", "#e3f0fd"),
            Self::Green => ("#1a7f37", "#e4f7e9"),
            Self::Orange => ("#a85400", "#fff1dc"),
            Self::Red => ("#c0262d", "#fde9e9"),
            Self::Purple => ("#7440c4", "#f3ecfd"),
        }
    }
}

impl Graph {
    pub(crate) fn new(title: impl Into<String>, orientation: Orientation) -> Self {
        Self { title: title.into(), orientation, ..Self::default() }
    }

    pub(crate) fn add(&mut self, node: Node) -> NodeId {
        self.nodes.push(node)
    }

    pub(crate) fn link(
        &mut self,
        kind: &'static EdgeKind,
        from: NodeId,
        to: NodeId,
        label: impl Into<String>,
    ) {
        self.edges.push(Edge { kind, from, to, label: label.into() });
    }
}

impl Node {
    pub(crate) fn new(kind: &'static NodeKind, label: impl Into<String>) -> Self {
        Self { kind, label: label.into(), details: Vec::new(), function: None, line: None }
    }

    pub(crate) fn details(self, details: impl IntoIterator<Item = String>) -> Self {
        Self { details: details.into_iter().collect(), ..self }
    }

    pub(crate) fn within(self, function: &str) -> Self {
        Self { function: Some(function.into()), ..self }
    }

    pub(crate) fn at_line(self, line: u32) -> Self {
        Self { line: Some(line), ..self }
    }
}
