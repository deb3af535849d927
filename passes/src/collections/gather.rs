//! Unions of sets over all that each node of a graph can reach, in one search.

use cranelift_entity::{EntityRef, SecondaryMap};

use super::IdSet;

#[derive(Clone, Copy, Default)]
struct Visit {
    /// Its place in the order of the search, from 1.
    number: u32,
    lowest: u32,
    /// The number of its strongly connected component's root, once that is complete.
    component: u32,
}

/// Tarjan's search. The members of a component reach the same nodes, and so share one set.
struct Search<N: EntityRef, K: Clone> {
    visits: SecondaryMap<N, Visit>,
    sets: SecondaryMap<N, IdSet<K>>,
    /// By component, the node that last took its set: dense graphs offer the same one many times.
    takers: Vec<u32>,
    unfinished: Vec<N>,
}

/// For each node that the roots reach, the union of the sets of all that it reaches, itself too.
/// `expand` lists a node's successors, and gives its own set.
pub(crate) fn gather<N: EntityRef, K: EntityRef>(
    roots: impl IntoIterator<Item = N>,
    mut expand: impl FnMut(N, &mut Vec<N>) -> IdSet<K>,
) -> SecondaryMap<N, IdSet<K>> {
    let (visits, sets, unfinished) = Default::default();
    let mut search = Search { visits, sets, takers: vec![0], unfinished };
    let mut edges: Vec<_> = roots.into_iter().collect();
    // The nodes being searched, each with the number of edges that wait below its own.
    let mut path: Vec<(N, usize)> = Vec::new();
    loop {
        if let Some(&(node, waiting)) = path.last()
            && edges.len() == waiting
        {
            path.pop();
            search.leave(node);
            path.last().into_iter().for_each(|&(parent, _)| search.follow(parent, node));
            continue;
        }
        let Some(next) = edges.pop() else { return search.sets };
        if search.visits[next].number == 0 {
            path.push((next, edges.len()));
            search.enter(next, expand(next, &mut edges));
        } else if let Some(&(node, _)) = path.last() {
            search.follow(node, next);
        }
    }
}

impl<N: EntityRef, K: EntityRef> Search<N, K> {
    fn enter(&mut self, node: N, own: IdSet<K>) {
        let number = self.takers.len() as u32;
        self.takers.push(0);
        self.visits[node] = Visit { number, lowest: number, component: 0 };
        self.sets[node] = own;
        self.unfinished.push(node);
    }

    fn follow(&mut self, from: N, to: N) {
        let (source, target) = (self.visits[from], self.visits[to]);
        if target.component == 0 {
            self.visits[from].lowest = source.lowest.min(target.lowest);
        } else if std::mem::replace(&mut self.takers[target.component as usize], source.number)
            == source.number
        {
            return;
        }
        let reached = self.sets[to].clone();
        self.sets[from].union_with(&reached);
    }

    fn leave(&mut self, node: N) {
        let Visit { number, lowest, .. } = self.visits[node];
        while lowest == number
            && let Some(member) = self.unfinished.pop_if(|it| self.visits[*it].number >= number)
        {
            self.visits[member].component = number;
            self.sets[member] = self.sets[node].clone();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ir::Block;

    #[test]
    fn agrees_with_the_transitive_closure() {
        for seed in 0..500u64 {
            let mixed = seed.wrapping_mul(0x9e37_79b9_7f4a_7c15);
            let has_edge =
                |from: usize, to: usize| (mixed & mixed >> 7) >> (7 * from + to) & 1 == 1;
            let sets = gather((0..7).map(Block::new), |node, successors| {
                successors.extend((0..7).filter(|&to| has_edge(node.index(), to)).map(Block::new));
                IdSet::from_iter([node])
            });
            for start in 0..7 {
                let mut reached = vec![start];
                for _ in 0..7 {
                    let is_near =
                        |&to: &usize| reached.iter().any(|&it| it == to || has_edge(it, to));
                    reached = (0..7).filter(is_near).collect();
                }
                assert!(sets[Block::new(start)].iter().map(Block::index).eq(reached), "{seed}");
            }
        }
    }
}
