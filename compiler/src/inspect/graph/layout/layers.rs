//! Gives each box a layer, so that every edge but those that close a cycle points down.

use super::Link;

pub(super) fn assign(count: usize, links: &[Link]) -> Vec<usize> {
    let order = reverse_postorder(count, links);
    let mut ranks = vec![0; count];
    order.iter().enumerate().for_each(|(rank, &node)| ranks[node] = rank);
    let (mut above, mut below) = (vec![Vec::new(); count], vec![Vec::new(); count]);
    for link in links.iter().filter(|link| link.from != link.to) {
        let is_forward = ranks[link.from] < ranks[link.to];
        let (top, bottom) = if is_forward { (link.from, link.to) } else { (link.to, link.from) };
        below[top].push(bottom);
        above[bottom].push(top);
    }
    let mut layers = vec![0; count];
    for &node in &order {
        layers[node] = above[node].iter().map(|&top| layers[top] + 1).max().unwrap_or(0);
    }
    // A box with more edges below than above shortens them by sinking as far as it can.
    for &node in order.iter().rev().filter(|&&node| below[node].len() > above[node].len()) {
        layers[node] = below[node].iter().map(|&bottom| layers[bottom] - 1).min().unwrap_or(0);
    }
    layers
}

/// The search starts from the boxes that nothing points to, and then from any that it missed.
fn reverse_postorder(count: usize, links: &[Link]) -> Vec<usize> {
    let (mut successors, mut is_target) = (vec![Vec::new(); count], vec![false; count]);
    for link in links.iter().rev().filter(|link| link.from != link.to) {
        successors[link.from].push(link.to);
        is_target[link.to] = true;
    }
    let (mut order, mut is_seen) = (Vec::new(), vec![false; count]);
    for root in (0..count).filter(|&node| !is_target[node]).chain(0..count) {
        let mut path = Vec::from_iter((!is_seen[root]).then_some(root));
        while let Some(&node) = path.last() {
            is_seen[node] = true;
            match successors[node].pop() {
                Some(next) => path.extend((!is_seen[next]).then_some(next)),
                None => order.extend(path.pop()),
            }
        }
    }
    order.reverse();
    order
}
