//! Cuts a graph into the panels of its picture, and gives each piece its text, size and place.

use cranelift_entity::SecondaryMap;
use hashbrown::HashMap;

use super::layout::{Layout, Link, Point, layout};
use super::model::{Edge, Graph, Node, NodeId};
use crate::inspect::output::width;
use crate::inspect::text::shortened;

/// The advance of a character, and the height of a line, in the 12-pixel fixed-width font.
pub(super) const CHARACTER: Point = Point { x: 7.25, y: 15.0 };
/// The space between a box and its text.
pub(super) const PADDING: Point = Point { x: 9.0, y: 5.0 };
/// The space between a panel's frame and its content, and between panels.
pub(super) const MARGIN: f32 = 16.0;

/// Longer lines are cut. The other formats have them whole.
const MAX_COLUMNS: usize = 64;
/// Likewise for the lines of an edge's label.
const MAX_LABEL_LINES: usize = 5;

/// A part of the graph that no edge leaves: a function, or the whole.
#[derive(Default)]
pub(super) struct Panel<'a> {
    pub title: Option<&'a str>,
    pub nodes: Vec<(&'a Node, Vec<Line>)>,
    pub edges: Vec<(&'a Edge, Vec<String>)>,
    pub layout: Layout,
    pub corner: Point,
}

/// A line of text in a box.
pub(super) enum Line {
    /// The function, where no frame names it.
    Caption(String),
    Label(String),
    Detail(String),
}

impl Line {
    pub(super) fn text(&self) -> &str {
        let (Self::Caption(text) | Self::Label(text) | Self::Detail(text)) = self;
        text
    }
}

/// The panels in rows, and the size of them all.
pub(super) fn arrange(graph: &Graph) -> (Vec<Panel<'_>>, Point) {
    let mut panels = split(graph);
    let sizes: Vec<_> = panels.iter().map(Panel::size).collect();
    let square = sizes.iter().map(|size| size.x * size.y).sum::<f32>().sqrt();
    let row_width = sizes.iter().map(|size| size.x).fold(1000f32.max(1.4 * square), f32::max);
    let (mut next, mut whole) = (Point::default(), Point::default());
    for (panel, size) in panels.iter_mut().zip(sizes) {
        if next.x + size.x > row_width {
            next = Point { x: 0.0, y: whole.y + MARGIN };
        }
        panel.corner = next;
        whole = Point { x: whole.x.max(next.x + size.x), y: whole.y.max(next.y + size.y) };
        next.x += size.x + MARGIN;
    }
    (panels, whole)
}

fn split(graph: &Graph) -> Vec<Panel<'_>> {
    let function = |id: NodeId| graph.nodes[id].function.as_deref();
    let is_separable = graph.edges.iter().all(|edge| function(edge.from) == function(edge.to));
    let (mut panels, mut numbers) = (Vec::<(Panel<'_>, Vec<Link>)>::new(), HashMap::new());
    let mut places = SecondaryMap::<NodeId, (usize, usize)>::new();
    for (id, node) in &graph.nodes {
        let title = function(id).filter(|_| is_separable);
        let number = *numbers.entry(title).or_insert_with(|| {
            panels.push((Panel { title, ..Panel::default() }, Vec::new()));
            panels.len() - 1
        });
        let nodes = &mut panels[number].0.nodes;
        places[id] = (number, nodes.len());
        nodes.push((node, lines(node, !is_separable)));
    }
    for edge in &graph.edges {
        let ((number, from), (_, to)) = (places[edge.from], places[edge.to]);
        let lines = label_lines(&edge.label);
        let size = extent(lines.iter().map(String::as_str));
        let label =
            if lines.is_empty() { size } else { Point { x: size.x + 10.0, y: size.y + 4.0 } };
        panels[number].1.push(Link { from, to, label });
        panels[number].0.edges.push((edge, lines));
    }
    let placed = panels.into_iter().map(|(mut panel, links)| {
        let sizes: Vec<_> = panel.nodes.iter().map(|(_, lines)| box_size(lines)).collect();
        panel.layout = layout(&sizes, &links, graph.orientation);
        panel
    });
    placed.collect()
}

fn lines(node: &Node, has_caption: bool) -> Vec<Line> {
    let caption = node.function.as_deref().filter(|_| has_caption).map(cut).map(Line::Caption);
    let details = node.details.iter().map(|line| Line::Detail(cut(line)));
    caption.into_iter().chain([Line::Label(cut(&node.label))]).chain(details).collect()
}

fn label_lines(label: &str) -> Vec<String> {
    let mut lines: Vec<_> = label.lines().map(cut).collect();
    if lines.len() > MAX_LABEL_LINES {
        let hidden = lines.drain(MAX_LABEL_LINES - 1..).count();
        lines.push(format!("and {hidden} more"));
    }
    lines
}

fn cut(text: &str) -> String {
    shortened(text, MAX_COLUMNS).into_owned()
}

pub(super) fn extent<'a>(lines: impl ExactSizeIterator<Item = &'a str>) -> Point {
    let y = lines.len() as f32 * CHARACTER.y;
    Point { x: lines.map(width).max().unwrap_or(0) as f32 * CHARACTER.x, y }
}

fn box_size(lines: &[Line]) -> Point {
    let text = extent(lines.iter().map(Line::text));
    Point { x: text.x + 2.0 * PADDING.x, y: text.y + 2.0 * PADDING.y }
}

impl Panel<'_> {
    /// Where the layout starts within the panel.
    pub(super) fn inset(&self) -> Point {
        self.title.map_or_else(Point::default, |_| Point { x: MARGIN, y: MARGIN + CHARACTER.y })
    }

    pub(super) fn size(&self) -> Point {
        let (inset, content) = (self.inset(), self.layout.size);
        let title = extent(self.title.into_iter());
        Point { x: content.x.max(title.x) + 2.0 * inset.x, y: content.y + inset.y + inset.x }
    }
}
