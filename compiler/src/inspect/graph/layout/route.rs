//! Gives the layers their heights, and draws each edge through its points.

use std::fmt::{self, Display};

use super::position::right;
use super::{Area, Hierarchy, LOOP_WIDTH, Layout, Link, Point, Route, label_step};

/// The least gap between two layers.
const LAYER_GAP: f32 = 20.0;
/// A gap grows with the distance that edges travel sideways in it, up to this.
const MAX_LAYER_GAP: f32 = 160.0;
/// The distance between two edges where they meet a box that has room.
const WIDE_PORT_GAP: f32 = 18.0;

/// The top and the bottom of a layer.
type Band = (f32, f32);

pub(super) fn draw(hierarchy: &Hierarchy, links: &[Link]) -> Layout {
    let (vertices, bands) = (&hierarchy.vertices, bands(hierarchy));
    let area = |id: usize| {
        let (vertex, (top, bottom)) = (&vertices[id], bands[vertices[id].layer]);
        Area { centre: Point { x: vertex.x, y: top.midpoint(bottom) }, size: vertex.size }
    };
    let (starts, ends) = (ports(hierarchy, false), ports(hierarchy, true));
    let mut loop_room = vec![0.0; vertices.len()];
    let mut routes = Vec::new();
    for (index, (link, chain)) in links.iter().zip(&hierarchy.chains).enumerate() {
        if link.from == link.to {
            routes.push(self_loop(area(link.from), link.label, &mut loop_room[link.from]));
            continue;
        }
        let (first, last) = (area(chain[0]), area(chain[chain.len() - 1]));
        let mut route = Route::from(Point { x: starts[index], y: first.bottom() });
        route.descend(starts[index], bands[vertices[chain[0]].layer].1);
        for &id in &chain[1..] {
            let (vertex, band) = (&vertices[id], bands[vertices[id].layer]);
            let (x, y) =
                if vertex.is_point { (vertex.x, band.1) } else { (ends[index], last.top()) };
            route.descend(x, band.0);
            route.descend(x, y);
        }
        let anchor = match chain.len() {
            2 => first.centre.halfway(last.centre),
            count => area(chain[label_step(count - 1)]).centre,
        };
        route.label = Point { x: anchor.x + link.label.x / 2.0, ..anchor };
        if chain[0] != link.from {
            route.points.reverse();
        }
        routes.push(route);
    }
    let width = vertices.iter().map(|vertex| vertex.x + right(vertex)).fold(0.0, f32::max);
    let size = Point { x: width, y: bands.last().map_or(0.0, |band| band.1) };
    let boxes = (0..vertices.len()).take_while(|&id| !vertices[id].is_point).map(area).collect();
    Layout { size, boxes, routes }
}

fn bands(hierarchy: &Hierarchy) -> Vec<Band> {
    let (vertices, mut top) = (&hierarchy.vertices, 0.0);
    let band = |layer: &Vec<usize>| {
        let members = || layer.iter().map(|&id| &vertices[id]);
        let height = members().map(|it| it.size.y).fold(0.0, f32::max);
        let travels = members().flat_map(|it| it.below.iter().map(|&end| it.x - vertices[end].x));
        let gap = (LAYER_GAP + travels.map(f32::abs).fold(0.0, f32::max) / 7.0).min(MAX_LAYER_GAP);
        let band = (top, top + height);
        top += height + gap;
        band
    };
    hierarchy.layers.iter().map(band).collect()
}

/// Where each edge meets its upper or its lower box: side by side, in the order of where they lead.
fn ports(hierarchy: &Hierarchy, is_lower: bool) -> Vec<f32> {
    let vertices = &hierarchy.vertices;
    let end = |(index, chain): (usize, &Vec<usize>)| {
        let (own, next) = if is_lower { (chain.len() - 1, chain.len() - 2) } else { (0, 1) };
        (chain[own] != chain[next]).then(|| (chain[own], vertices[chain[next]].x, index))
    };
    let mut ends: Vec<_> = hierarchy.chains.iter().enumerate().filter_map(end).collect();
    ends.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    let mut xs = vec![0.0; hierarchy.chains.len()];
    for ends in ends.chunk_by(|a, b| a.0 == b.0) {
        let (vertex, count) = (&vertices[ends[0].0], ends.len() as f32);
        let gap = (vertex.size.x / (count + 1.0)).min(WIDE_PORT_GAP);
        for (place, end) in ends.iter().enumerate() {
            xs[end.2] = vertex.x + gap * (place as f32 - (count - 1.0) / 2.0);
        }
    }
    xs
}

/// A loop on the right of a box, beyond the room that earlier loops have taken.
fn self_loop(area: Area, label: Point, taken: &mut f32) -> Route {
    let (side, y, rise) = (area.centre.x + area.size.x / 2.0, area.centre.y, area.size.y / 4.0);
    let reach = *taken + LOOP_WIDTH;
    *taken = reach + label.x;
    // A cubic curve goes three quarters of the way to its control points.
    let (far, rise) = (side + reach * 4.0 / 3.0 - 4.0, rise.min(12.0));
    let points = [(side, y + rise), (far, y + 2.0 * rise), (far, y - 2.0 * rise), (side, y - rise)];
    Route {
        points: points.map(|(x, y)| Point { x, y }).into(),
        label: Point { x: side + reach + label.x / 2.0, y },
    }
}

impl From<Point> for Route {
    fn from(start: Point) -> Self {
        Self { points: vec![start], label: start }
    }
}

impl Route {
    /// Goes on to a lower point, leaving and arriving vertically.
    fn descend(&mut self, x: f32, y: f32) {
        let is_same = |a: f32, b: f32| (a - b).abs() < 0.01;
        if let [.., start, _, _, end] = self.points[..]
            && is_same(start.x, x)
            && is_same(end.x, x)
        {
            self.points.truncate(self.points.len() - 3);
        }
        let from = self.points[self.points.len() - 1];
        if !is_same(from.y, y) {
            let middle = from.y.midpoint(y);
            self.points.extend([
                Point { y: middle, ..from },
                Point { x, y: middle },
                Point { x, y },
            ]);
        }
    }

    /// The data of an SVG path.
    pub(crate) fn path(&self) -> impl Display {
        fmt::from_fn(|f| {
            self.points.iter().enumerate().try_for_each(|(index, point)| {
                let command = ["M", "C"].get(index).unwrap_or(&" ");
                write!(f, "{command}{} {}", point.x.round() as i32, point.y.round() as i32)
            })
        })
    }
}

impl Point {
    fn halfway(self, other: Self) -> Self {
        Self { x: self.x.midpoint(other.x), y: self.y.midpoint(other.y) }
    }
}

impl Area {
    pub(crate) fn left(self) -> f32 {
        self.centre.x - self.size.x / 2.0
    }

    pub(crate) fn top(self) -> f32 {
        self.centre.y - self.size.y / 2.0
    }

    fn bottom(self) -> f32 {
        self.centre.y + self.size.y / 2.0
    }
}
