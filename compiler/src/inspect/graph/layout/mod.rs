//! A layered layout of boxes and arrows, after Sugiyama.
//!
//! 1. [`layers`] turns the edges that close cycles round, and gives each box a layer.
//! 2. An edge gets a point in each layer that it crosses. Its label is a box on the middle one.
//! 3. [`order`] sorts each layer, so that few edges cross.
//! 4. [`position`] spaces the layers' members, so that long edges run straight.
//! 5. [`route`] joins the points with curves, which bend only in the gaps between layers.
//!
//! All of it works downward; a layout that flows to the right is the mirror image of one.

mod layers;
mod order;
mod position;
mod route;
#[cfg(test)]
mod tests;

use super::model::Orientation;

/// The most points that edges may have in all. Past that the longest edges get none, and are drawn
/// over whatever lies in their way.
const MAX_POINTS: usize = 150_000;

/// The room beside a box for each edge from it to itself, without the label.
const LOOP_WIDTH: f32 = 26.0;

/// The least distance between two edges where they meet a box.
const PORT_GAP: f32 = 7.0;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Point {
    pub x: f32,
    pub y: f32,
}

/// An edge between two boxes, by index, and the size of its label.
#[derive(Clone, Copy)]
pub(crate) struct Link {
    pub from: usize,
    pub to: usize,
    pub label: Point,
}

#[derive(Default)]
pub(crate) struct Layout {
    pub size: Point,
    pub boxes: Vec<Area>,
    pub routes: Vec<Route>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Area {
    pub centre: Point,
    pub size: Point,
}

#[derive(Default)]
pub(crate) struct Route {
    /// The start, and then three points for each cubic Bézier curve.
    pub points: Vec<Point>,
    /// The centre of the label.
    pub label: Point,
}

/// A box, or a point of an edge.
#[derive(Default)]
struct Vertex {
    layer: usize,
    size: Point,
    /// Room on the right, for labels and loops.
    margin: f32,
    is_point: bool,
    above: Vec<usize>,
    below: Vec<usize>,
    /// Its place in its layer.
    index: usize,
    x: f32,
}

/// A graph whose edges all join one layer to the next. The boxes are the first vertices.
struct Hierarchy {
    vertices: Vec<Vertex>,
    layers: Vec<Vec<usize>>,
    /// For each link, its vertices from the top down.
    chains: Vec<Vec<usize>>,
}

/// Places boxes of these sizes. A box grows if its edges need the room.
pub(crate) fn layout(sizes: &[Point], links: &[Link], orientation: Orientation) -> Layout {
    let turn =
        |it: Point| if orientation == Orientation::Right { Point { x: it.y, y: it.x } } else { it };
    let sizes: Vec<_> = sizes.iter().copied().map(turn).collect();
    let links: Vec<_> = links.iter().map(|it| Link { label: turn(it.label), ..*it }).collect();
    let mut hierarchy = Hierarchy::new(&sizes, &links);
    order::minimize_crossings(&mut hierarchy);
    position::assign(&mut hierarchy);
    let mut layout = route::draw(&hierarchy, &links);
    let areas = layout.boxes.iter_mut().flat_map(|it| [&mut it.centre, &mut it.size]);
    let routes =
        layout.routes.iter_mut().flat_map(|it| it.points.iter_mut().chain([&mut it.label]));
    areas.chain(routes).chain([&mut layout.size]).for_each(|point| *point = turn(*point));
    layout
}

impl Hierarchy {
    fn new(sizes: &[Point], links: &[Link]) -> Self {
        // Labels get layers of their own, between those of the boxes.
        let stride =
            if links.iter().any(|it| it.label.x > 0.0 && it.from != it.to) { 2 } else { 1 };
        let vertex = |(&size, layer): (&Point, usize)| Vertex {
            layer: layer * stride,
            size,
            ..Vertex::default()
        };
        let vertices = sizes.iter().zip(layers::assign(sizes.len(), links)).map(vertex).collect();
        let mut hierarchy = Self { vertices, layers: Vec::new(), chains: Vec::new() };
        let longest = hierarchy.longest_with_points(links);
        links.iter().for_each(|link| hierarchy.add_chain(link, longest));
        for vertex in &mut hierarchy.vertices[..sizes.len()] {
            let ports = vertex.above.len().max(vertex.below.len());
            vertex.size.x = vertex.size.x.max(ports as f32 * PORT_GAP);
        }
        hierarchy
    }

    fn span(&self, link: &Link) -> usize {
        self.vertices[link.from].layer.abs_diff(self.vertices[link.to].layer)
    }

    /// The greatest span of an edge that gets points.
    fn longest_with_points(&self, links: &[Link]) -> usize {
        let mut spans: Vec<_> = links.iter().map(|link| self.span(link)).collect();
        spans.sort_unstable();
        let mut points = 0;
        let too_long = spans.into_iter().find(|span| {
            points += span;
            points > MAX_POINTS
        });
        too_long.map_or(usize::MAX, |span| (span - 1).max(2))
    }

    fn add_chain(&mut self, link: &Link, longest: usize) {
        let (span, mut ends) = (self.span(link), [link.from, link.to]);
        ends.sort_by_key(|&end| self.vertices[end].layer);
        let mut chain = vec![ends[0]];
        if span == 0 {
            self.vertices[link.from].margin += LOOP_WIDTH + link.label.x;
            let height = &mut self.vertices[link.from].size.y;
            *height = height.max(link.label.y);
        } else if span <= longest {
            for step in 1..span {
                let layer = self.vertices[ends[0]].layer + step;
                let label = if step == label_step(span) { link.label } else { Point::default() };
                let (size, margin) = (Point { x: 0.0, y: label.y }, label.x);
                chain.push(self.vertices.len());
                self.vertices.push(Vertex {
                    layer,
                    size,
                    margin,
                    is_point: true,
                    ..Vertex::default()
                });
            }
        }
        chain.push(ends[1]);
        for pair in chain.windows(2).filter(|_| (1..=longest).contains(&span)) {
            self.vertices[pair[0]].below.push(pair[1]);
            self.vertices[pair[1]].above.push(pair[0]);
        }
        self.chains.push(chain);
    }
}

/// How far down an edge its label is: near the middle, in a layer without boxes.
fn label_step(span: usize) -> usize {
    ((span - 1) / 2) | 1
}
