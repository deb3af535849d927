//! Spaces the vertices of each layer, by the method of Brandes and Köpf.
//!
//! Each vertex is lined up with its median neighbour where that is possible, and the columns that
//! result are packed. This is done from each of the four corners, and the middle results averaged.

use hashbrown::HashSet;

use super::{Hierarchy, Vertex};

const BOX_GAP: f32 = 22.0;
const POINT_GAP: f32 = 12.0;

/// The hierarchy as seen from one of its corners.
struct View<'a> {
    vertices: &'a [Vertex],
    layers: Vec<Vec<usize>>,
    from_below: bool,
    from_right: bool,
}

pub(super) fn assign(hierarchy: &mut Hierarchy) {
    let (vertices, crossing) = (&hierarchy.vertices, crossing_long_edges(hierarchy));
    let extent = |xs: &[f32]| {
        let sides = xs.iter().zip(vertices).map(|(x, it)| (x - left(it), x + right(it)));
        sides.fold((f32::MAX, f32::MIN), |all, it| (all.0.min(it.0), all.1.max(it.1)))
    };
    let candidates = [(false, false), (false, true), (true, false), (true, true)].map(|corner| {
        let view = View::new(hierarchy, corner);
        let xs = view.pack(&view.columns(&crossing));
        (extent(&xs), view.from_right, xs)
    });
    let extents = candidates.iter().map(|it| it.0);
    let narrowest = extents.min_by(|a, b| (a.1 - a.0).total_cmp(&(b.1 - b.0))).unwrap_or_default();
    let balanced = |id: usize| {
        let mut xs = candidates.each_ref().map(|(extent, from_right, xs)| {
            xs[id] + if *from_right { narrowest.1 - extent.1 } else { narrowest.0 - extent.0 }
        });
        xs.sort_by(f32::total_cmp);
        xs[1].midpoint(xs[2])
    };
    let xs: Vec<_> = (0..vertices.len()).map(balanced).collect();
    let start = extent(&xs).0;
    hierarchy.vertices.iter_mut().zip(xs).for_each(|(vertex, x)| vertex.x = x - start);
}

fn left(vertex: &Vertex) -> f32 {
    vertex.size.x / 2.0
}

pub(super) fn right(vertex: &Vertex) -> f32 {
    vertex.size.x / 2.0 + vertex.margin
}

/// The edges, from top to bottom, that cross the middle of a long edge, which must stay straight.
fn crossing_long_edges(hierarchy: &Hierarchy) -> HashSet<(usize, usize)> {
    let (vertices, mut crossing) = (&hierarchy.vertices, HashSet::new());
    let is_inner = |it: &Vertex| it.is_point && vertices[it.above[0]].is_point;
    for layer in &hierarchy.layers {
        let mut least = 0;
        for run in layer.split_inclusive(|&id| is_inner(&vertices[id])) {
            let last = &vertices[run[run.len() - 1]];
            let most = if is_inner(last) { vertices[last.above[0]].index } else { usize::MAX };
            for &id in run.iter().filter(|&&id| !is_inner(&vertices[id])) {
                let is_outside = |&&top: &&usize| !(least..=most).contains(&vertices[top].index);
                crossing.extend(vertices[id].above.iter().filter(is_outside).map(|&top| (top, id)));
            }
            least = most;
        }
    }
    crossing
}

impl<'a> View<'a> {
    fn new(hierarchy: &'a Hierarchy, (from_below, from_right): (bool, bool)) -> Self {
        let mut layers = hierarchy.layers.clone();
        if from_below {
            layers.reverse();
        }
        if from_right {
            layers.iter_mut().for_each(|layer| layer.reverse());
        }
        Self { vertices: &hierarchy.vertices, layers, from_below, from_right }
    }

    fn place(&self, id: usize) -> isize {
        let index = self.vertices[id].index as isize;
        if self.from_right { -index } else { index }
    }

    /// For each vertex, the first of those that it is lined up with.
    fn columns(&self, crossing: &HashSet<(usize, usize)>) -> Vec<usize> {
        let mut columns: Vec<_> = (0..self.vertices.len()).collect();
        for layer in &self.layers {
            let mut taken = isize::MIN;
            for &id in layer {
                let vertex = &self.vertices[id];
                let mut earlier =
                    if self.from_below { &vertex.below } else { &vertex.above }.clone();
                earlier.sort_by_key(|&other| self.place(other));
                let medians = earlier.iter().take(earlier.len() / 2 + 1);
                let is_free = |&&other: &&usize| {
                    let edge = if self.from_below { (id, other) } else { (other, id) };
                    self.place(other) > taken && !crossing.contains(&edge)
                };
                if let Some(&other) =
                    medians.skip(earlier.len().saturating_sub(1) / 2).find(is_free)
                {
                    (columns[id], taken) = (columns[other], self.place(other));
                }
            }
        }
        columns
    }

    fn distance(&self, near: usize, far: usize) -> f32 {
        let (near, far) = (&self.vertices[near], &self.vertices[far]);
        let gap = if near.is_point || far.is_point { POINT_GAP } else { BOX_GAP };
        gap + if self.from_right { left(near) + right(far) } else { right(near) + left(far) }
    }

    /// For each column, the others that it has edges to.
    fn anchors(&self, columns: &[usize]) -> Vec<Vec<usize>> {
        let mut anchors = vec![Vec::new(); columns.len()];
        for (vertex, &column) in self.vertices.iter().zip(columns) {
            let neighbours = vertex.above.iter().chain(&vertex.below).map(|&id| columns[id]);
            anchors[column].extend(neighbours.filter(|&other| other != column));
        }
        anchors
    }

    /// Pushes each column toward this side, then draws it back up to those that it has edges to.
    fn pack(&self, columns: &[usize]) -> Vec<f32> {
        let count = columns.len();
        let (mut beyond, mut waits) = (vec![Vec::new(); count], vec![0; count]);
        for pair in self.layers.iter().flat_map(|layer| layer.windows(2)) {
            beyond[columns[pair[0]]].push((columns[pair[1]], self.distance(pair[0], pair[1])));
            waits[columns[pair[1]]] += 1;
        }
        let mut ready: Vec<_> = (0..count).filter(|&column| waits[column] == 0).collect();
        let (mut xs, mut order) = (vec![0f32; count], Vec::new());
        while let Some(column) = ready.pop() {
            order.push(column);
            for &(next, distance) in &beyond[column] {
                xs[next] = xs[next].max(xs[column] + distance);
                waits[next] -= 1;
                ready.extend((waits[next] == 0).then_some(next));
            }
        }
        let anchors = self.anchors(columns);
        for &column in order.iter().rev().cycle().take(2 * count) {
            let limits = beyond[column].iter().map(|&(next, distance)| xs[next] - distance);
            let nearest = anchors[column].iter().map(|&other| xs[other]).reduce(f32::min);
            let wanted = nearest.unwrap_or(xs[column]).max(xs[column]);
            xs[column] = limits.fold(wanted, f32::min);
        }
        columns
            .iter()
            .map(|&column| if self.from_right { -xs[column] } else { xs[column] })
            .collect()
    }
}
