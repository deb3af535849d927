//! Orders the vertices of each layer, so that few edges cross.
//!
//! A depth-first search gives the first order, in which a tree has no crossing. Sweeps down and up
//! then move each vertex to the mean place of its neighbours, and the best order seen is kept.

use super::{Hierarchy, Vertex};

const SWEEPS: usize = 16;

pub(super) fn minimize_crossings(hierarchy: &mut Hierarchy) {
    let Hierarchy { vertices, layers, .. } = hierarchy;
    *layers = depth_first(vertices);
    layers.iter().for_each(|layer| number(layer, vertices));
    let mut best = (crossings(layers, vertices), layers.clone());
    for sweep in 0..SWEEPS {
        if best.0 == 0 {
            break;
        }
        if sweep % 2 == 0 {
            layers.iter_mut().for_each(|layer| sort(layer, vertices, |it| &it.above));
        } else {
            layers.iter_mut().rev().for_each(|layer| sort(layer, vertices, |it| &it.below));
        }
        layers.iter_mut().for_each(|layer| swap_neighbours(layer, vertices, sweep % 4 >= 2));
        let count = crossings(layers, vertices);
        if count < best.0 {
            best = (count, layers.clone());
        }
    }
    *layers = best.1;
    layers.iter().for_each(|layer| number(layer, vertices));
}

fn depth_first(vertices: &[Vertex]) -> Vec<Vec<usize>> {
    let depth = vertices.iter().map(|vertex| vertex.layer + 1).max().unwrap_or(0);
    let (mut layers, mut is_seen) = (vec![Vec::new(); depth], vec![false; vertices.len()]);
    let mut pending: Vec<_> =
        (0..vertices.len()).rev().filter(|&id| vertices[id].above.is_empty()).collect();
    while let Some(id) = pending.pop() {
        if !std::mem::replace(&mut is_seen[id], true) {
            layers[vertices[id].layer].push(id);
            pending.extend(vertices[id].below.iter().rev());
        }
    }
    layers
}

fn number(layer: &[usize], vertices: &mut [Vertex]) {
    layer.iter().enumerate().for_each(|(index, &id)| vertices[id].index = index);
}

/// A vertex without neighbours on that side keeps its place.
fn sort(layer: &mut [usize], vertices: &mut [Vertex], side: fn(&Vertex) -> &[usize]) {
    let is_free = |&id: &usize| !side(&vertices[id]).is_empty();
    let mean = |id: usize| {
        let neighbours = side(&vertices[id]);
        let sum: usize = neighbours.iter().map(|&other| vertices[other].index).sum();
        (sum as f32 / neighbours.len() as f32, id)
    };
    let mut sorted: Vec<_> = layer.iter().copied().filter(is_free).map(mean).collect();
    sorted.sort_by(|a, b| a.0.total_cmp(&b.0));
    layer.iter_mut().filter(|id| is_free(id)).zip(sorted).for_each(|(id, new)| *id = new.1);
    number(layer, vertices);
}

/// Exchanges neighbours in a layer where that undoes crossings. Taking ties too gets out of ruts.
fn swap_neighbours(layer: &mut [usize], vertices: &mut [Vertex], takes_ties: bool) {
    for index in 1..layer.len() {
        let between = |left: usize, right: usize| {
            let count = |left: &[usize], right: &[usize]| -> usize {
                let is_before = |a: usize, b: usize| vertices[a].index < vertices[b].index;
                left.iter().map(|&a| right.iter().filter(|&&b| is_before(b, a)).count()).sum()
            };
            let (left, right) = (&vertices[left], &vertices[right]);
            count(&left.above, &right.above) + count(&left.below, &right.below)
        };
        let (left, right) = (layer[index - 1], layer[index]);
        let (now, swapped) = (between(left, right), between(right, left));
        if swapped < now || takes_ties && swapped == now && now > 0 {
            layer.swap(index - 1, index);
            (vertices[left].index, vertices[right].index) = (index, index - 1);
        }
    }
}

/// Counts inversions among the lower ends of each layer's edges, with a Fenwick tree.
fn crossings(layers: &[Vec<usize>], vertices: &[Vertex]) -> usize {
    let mut total = 0;
    for pair in layers.windows(2) {
        let width = pair[1].len();
        let mut tree = vec![0; width + 1];
        for &id in &pair[0] {
            let ends = || vertices[id].below.iter().map(|&end| width - vertices[end].index);
            for mut at in ends().map(|from_right| from_right - 1) {
                while at > 0 {
                    total += tree[at];
                    at &= at - 1;
                }
            }
            for mut at in ends() {
                while at <= width {
                    tree[at] += 1;
                    at += at & at.wrapping_neg();
                }
            }
        }
    }
    total
}
