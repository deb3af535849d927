//! Draws a graph.

use std::fmt::{self, Display, Formatter};

use super::layout::{Area, Point, Route};
use super::model::{Colour, EdgeKind, Graph, NodeKind, Shape, Stroke};
use super::panels::{CHARACTER, Line, MARGIN, PADDING, Panel, arrange, extent};
use crate::inspect::output::markup;

const FONTS: &str = "'DejaVu Sans Mono', Menlo, Consolas, monospace";
/// From the top of a line of text to its baseline.
const ASCENT: f32 = 11.5;
/// The width of a sample in the legend.
const SAMPLE: f32 = 26.0;

/// What the legend explains.
#[derive(PartialEq)]
enum Key {
    Node(&'static NodeKind),
    Edge(&'static EdgeKind),
}

impl Graph {
    pub(crate) fn svg(&self) -> impl Display {
        fmt::from_fn(|f| {
            let ((panels, content), legend) = (arrange(self), self.legend());
            let top = MARGIN + 2.0 * CHARACTER.y;
            let legend_top = top + content.y + MARGIN;
            let legend_width = legend.iter().map(Key::width).sum();
            let title_width = extent([self.title.as_str()].into_iter()).x;
            let width = content.x.max(legend_width).max(title_width) + 2.0 * MARGIN;
            let height = legend_top + if legend.is_empty() { 0.0 } else { CHARACTER.y + MARGIN };
            write_prologue(f, &self.title, Point { x: width.ceil(), y: height.ceil() })?;
            for panel in &panels {
                let (x, y) = (MARGIN + panel.corner.x, top + panel.corner.y);
                writeln!(f, "<g transform=\"translate({x:.0} {y:.0})\">")?;
                write_panel(f, panel)?;
                writeln!(f, "</g>")?;
            }
            let mut corner = Point { x: MARGIN, y: legend_top };
            for key in &legend {
                key.write(f, corner)?;
                corner.x += key.width();
            }
            writeln!(f, "</svg>")
        })
    }

    /// The kinds that occur, where there are several to tell apart.
    fn legend(&self) -> Vec<Key> {
        fn distinct(keys: impl Iterator<Item = Key>) -> impl Iterator<Item = Key> {
            let mut found = Vec::new();
            keys.for_each(|key| found.extend((!found.contains(&key)).then_some(key)));
            (found.len() > 1).then_some(found).into_iter().flatten()
        }
        let nodes = distinct(self.nodes.values().map(|node| Key::Node(node.kind)));
        nodes.chain(distinct(self.edges.iter().map(|edge| Key::Edge(edge.kind)))).collect()
    }
}

fn write_prologue(f: &mut Formatter<'_>, title: &str, Point { x, y }: Point) -> fmt::Result {
    writeln!(
        f,
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{x}\" height=\"{y}\" \
         viewBox=\"0 0 {x} {y}\" font-family=\"{FONTS}\" font-size=\"12\" fill=\"#1f2328\">"
    )?;
    writeln!(f, "<title>{}</title>\n<defs>", markup(title))?;
    for colour in Colour::ALL {
        writeln!(
            f,
            "<marker id=\"arrow{}\" markerWidth=\"8\" markerHeight=\"7\" refX=\"7.5\" refY=\"3.5\" \
             orient=\"auto\"><path d=\"M0 0L8 3.5L0 7z\" fill=\"{}\"/></marker>",
            colour as u8,
            colour.shades().0
        )?;
    }
    writeln!(f, "</defs>\n<rect width=\"{x}\" height=\"{y}\" fill=\"#fff\"/>")?;
    write_text(f, Point { x: MARGIN, y: MARGIN }, " font-weight=\"bold\"", title)
}

fn write_panel(f: &mut Formatter<'_>, panel: &Panel<'_>) -> fmt::Result {
    let (size, inset) = (panel.size(), panel.inset());
    if let Some(title) = panel.title {
        writeln!(
            f,
            "<rect width=\"{:.0}\" height=\"{:.0}\" rx=\"6\" fill=\"none\" stroke=\"#d0d7de\"/>",
            size.x, size.y
        )?;
        write_text(f, Point { x: MARGIN, y: 7.0 }, " font-weight=\"bold\"", title)?;
    }
    writeln!(f, "<g transform=\"translate({} {})\">", inset.x, inset.y)?;
    for ((edge, lines), route) in panel.edges.iter().zip(&panel.layout.routes) {
        write_line(f, edge.kind, route.path())?;
        write_label(f, edge.kind, route, lines)?;
    }
    for ((node, lines), &area) in panel.nodes.iter().zip(&panel.layout.boxes) {
        write_box(f, node.kind, area)?;
        write_content(f, area, lines)?;
    }
    writeln!(f, "</g>")
}

fn write_line(f: &mut Formatter<'_>, kind: &EdgeKind, path: impl Display) -> fmt::Result {
    let &EdgeKind(_, stroke, colour) = kind;
    let dashes = match stroke {
        Stroke::Solid => "",
        Stroke::Dashed => " stroke-dasharray=\"6 3\"",
        Stroke::Dotted => " stroke-dasharray=\"2 3\"",
    };
    writeln!(
        f,
        "<path d=\"{path}\" fill=\"none\" stroke=\"{}\"{dashes} marker-end=\"url(#arrow{})\"/>",
        colour.shades().0,
        colour as u8
    )
}

fn write_label(
    f: &mut Formatter<'_>,
    kind: &EdgeKind,
    route: &Route,
    lines: &[String],
) -> fmt::Result {
    let area = Area { centre: route.label, size: extent(lines.iter().map(String::as_str)) };
    let style = format!(" fill=\"{}\"", kind.2.shades().0);
    lines.iter().enumerate().try_for_each(|(index, line)| {
        let corner = Point { x: area.left(), y: area.top() + index as f32 * CHARACTER.y };
        write_text(f, corner, &style, line)
    })
}

fn write_box(f: &mut Formatter<'_>, kind: &NodeKind, area: Area) -> fmt::Result {
    let (radius, insets): (f32, &[f32]) = match kind.1 {
        Shape::Box => (2.0, &[0.0]),
        Shape::Rounded => (11.0, &[0.0]),
        Shape::Double => (11.0, &[0.0, 2.5]),
    };
    let (dark, light) = kind.2.shades();
    insets.iter().try_for_each(|inset| {
        writeln!(
            f,
            "<rect x=\"{:.1}\" y=\"{:.1}\" width=\"{:.1}\" height=\"{:.1}\" rx=\"{}\" \
             fill=\"{light}\" stroke=\"{dark}\"/>",
            area.left() + inset,
            area.top() + inset,
            area.size.x - 2.0 * inset,
            area.size.y - 2.0 * inset,
            radius.min(area.size.y / 2.0) - inset
        )
    })
}

fn write_content(f: &mut Formatter<'_>, area: Area, lines: &[Line]) -> fmt::Result {
    let has_details = lines.iter().any(|line| matches!(line, Line::Detail(_)));
    let top = area.centre.y - lines.len() as f32 * CHARACTER.y / 2.0;
    lines.iter().enumerate().try_for_each(|(index, line)| {
        let (x, style) = match line {
            Line::Caption(_) if has_details => (area.left() + PADDING.x, " fill=\"#57606a\""),
            Line::Caption(_) => (area.centre.x, " text-anchor=\"middle\" fill=\"#57606a\""),
            Line::Label(_) if has_details => (area.left() + PADDING.x, " font-weight=\"bold\""),
            Line::Label(_) => (area.centre.x, " text-anchor=\"middle\""),
            Line::Detail(_) => (area.left() + PADDING.x, ""),
        };
        write_text(f, Point { x, y: top + index as f32 * CHARACTER.y }, style, line.text())
    })
}

fn write_text(f: &mut Formatter<'_>, corner: Point, style: &str, text: &str) -> fmt::Result {
    let (x, y) = (corner.x, corner.y + ASCENT);
    writeln!(f, "<text x=\"{x:.1}\" y=\"{y:.1}\"{style}>{}</text>", markup(text))
}

impl Key {
    fn name(&self) -> &'static str {
        let (Self::Node(NodeKind(name, ..)) | Self::Edge(EdgeKind(name, ..))) = self;
        name
    }

    fn width(&self) -> f32 {
        SAMPLE + (self.name().len() + 4) as f32 * CHARACTER.x
    }

    fn write(&self, f: &mut Formatter<'_>, corner: Point) -> fmt::Result {
        let centre = Point { x: corner.x + SAMPLE / 2.0, y: corner.y + CHARACTER.y / 2.0 };
        match self {
            Self::Node(kind) => {
                write_box(f, kind, Area { centre, size: Point { x: SAMPLE, ..CHARACTER } })?
            }
            Self::Edge(kind) => {
                write_line(f, kind, format_args!("M{} {}h{SAMPLE}", corner.x, centre.y))?
            }
        }
        let after = Point { x: corner.x + SAMPLE + CHARACTER.x, ..corner };
        write_text(f, after, " fill=\"#57606a\"", self.name())
    }
}
