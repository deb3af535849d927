//! Writes a graph for Graphviz.

use std::collections::BTreeMap;
use std::fmt::{self, Display, Formatter, Write};

use super::model::{Edge, EdgeKind, Graph, Node, NodeId, NodeKind, Orientation, Shape, Stroke};
use crate::inspect::text::printable;

impl Graph {
    pub(crate) fn dot(&self) -> impl Display {
        fmt::from_fn(|f| {
            writeln!(f, "digraph \"{}\" {{", escaped(&self.title))?;
            let direction = if self.orientation == Orientation::Down { "TB" } else { "LR" };
            writeln!(f, "  graph [rankdir={direction}, fontname=monospace];")?;
            writeln!(f, "  node [shape=box, fontname=monospace, fontsize=11];")?;
            writeln!(f, "  edge [fontname=monospace, fontsize=10];")?;
            self.write_clusters(f)?;
            self.edges.iter().try_for_each(|edge| write_edge(f, edge))?;
            writeln!(f, "}}")
        })
    }

    fn write_clusters(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let mut clusters = BTreeMap::<_, Vec<_>>::new();
        for (id, node) in &self.nodes {
            clusters.entry(node.function.as_deref()).or_default().push(id);
        }
        let mut clusters: Vec<_> = clusters.into_iter().collect();
        clusters.sort_by_key(|(_, members)| members[0]);
        for (number, (function, members)) in clusters.into_iter().enumerate() {
            if let Some(name) = function {
                writeln!(f, "  subgraph cluster_{number} {{\n    label=\"{}\";", escaped(name))?;
            }
            let indent = if function.is_some() { "    " } else { "  " };
            members.iter().try_for_each(|&id| write_node(f, indent, id, &self.nodes[id]))?;
            if function.is_some() {
                writeln!(f, "  }}")?;
            }
        }
        Ok(())
    }
}

fn write_node(f: &mut Formatter<'_>, indent: &str, id: NodeId, node: &Node) -> fmt::Result {
    write!(f, "{indent}{id} [label=\"{}", escaped(&node.label))?;
    if !node.details.is_empty() {
        f.write_str("\\n")?;
    }
    node.details.iter().try_for_each(|line| write!(f, "{}\\l", escaped(line)))?;
    let NodeKind(_, shape, colour) = node.kind;
    let style = match shape {
        Shape::Box => "filled",
        Shape::Rounded => "\"filled,rounded\"",
        Shape::Double => "\"filled,rounded\", peripheries=2",
    };
    let (dark, light) = colour.shades();
    writeln!(f, "\", style={style}, color=\"{dark}\", fillcolor=\"{light}\"];")
}

fn write_edge(f: &mut Formatter<'_>, edge: &Edge) -> fmt::Result {
    write!(f, "  {} -> {} [", edge.from, edge.to)?;
    if !edge.label.is_empty() {
        write!(f, "label=\"{}\", ", escaped(&edge.label))?;
    }
    let EdgeKind(_, stroke, colour) = edge.kind;
    let style = match stroke {
        Stroke::Solid => "",
        Stroke::Dashed => "style=dashed, ",
        Stroke::Dotted => "style=dotted, ",
    };
    writeln!(f, "{style}color=\"{}\"];", colour.shades().0)
}

/// The inside of a quoted string. Graphviz would read `&lt;` there as `<`.
fn escaped(text: &str) -> impl Display {
    fmt::from_fn(move |f| {
        text.char_indices().try_for_each(|(at, c)| match c {
            '"' | '\\' => write!(f, "\\{c}"),
            '\n' => f.write_str("\\n"),
            '&' if starts_entity(&text[at + 1..]) => f.write_str("&amp;"),
            _ => f.write_char(printable(c)),
        })
    })
}

fn starts_entity(text: &str) -> bool {
    text.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '#').starts_with(';')
}
