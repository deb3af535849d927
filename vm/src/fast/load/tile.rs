//! Covers a tree with the catalog's shapes, in the fewest dispatches.
//!
//! The search walks the tree and the catalog's trie together. At each node it either goes on inside
//! the shape, or cuts there, at the cost of computing that subtree into a slot beforehand.
//! Trees are built bottom-up and each node keeps that cost, so a search looks no deeper than the
//! largest shape.

use smallvec::SmallVec;

use super::tree::{Forest, Kind, NodeId};
use crate::fast::catalog::CATALOG;
use crate::fast::shape::{Register, Symbol};
use crate::fast::trie::Prefix;

/// One shape laid over the top of a tree: its symbols, each with what it covers.
pub(super) type Tile = SmallVec<[(Symbol, Child); 16]>;

/// A node, and the register from which its parent could take its value.
#[derive(Clone, Copy)]
pub(super) struct Child {
    pub id: NodeId,
    pub register: Register,
}

impl Child {
    fn root(id: NodeId) -> Self {
        Self { id, register: Register::Int }
    }
}

/// The best tile for a statement, and the dispatches that it takes with its subtrees.
pub(super) fn best(forest: &Forest, statement: NodeId) -> Option<(Tile, u32)> {
    let mut search = Search::new(forest, true);
    search.inside(Prefix::EMPTY, Child::root(statement), 1);
    search.best_cost.map(|cost| (search.best, cost))
}

/// The dispatches that it takes to compute an operation into a slot.
pub(super) fn cost_of_value(forest: &Forest, value: NodeId) -> u32 {
    let mut search = Search::new(forest, false);
    if let Some(set) = CATALOG.extend(Prefix::EMPTY, Symbol::Set) {
        search.inside(set, Child::root(value), 1);
    }
    search.best_cost.expect("the catalog has every operation on slots")
}

struct Search<'a> {
    forest: &'a Forest,
    /// The nodes still to cover, the next one last.
    pending: SmallVec<[Child; 16]>,
    /// The symbols spelled so far.
    path: Tile,
    /// Whether the tile itself is wanted, and not just its cost.
    keeps_tile: bool,
    best: Tile,
    best_cost: Option<u32>,
}

impl<'a> Search<'a> {
    fn new(forest: &'a Forest, keeps_tile: bool) -> Self {
        Self {
            forest,
            pending: SmallVec::new(),
            path: Tile::new(),
            keeps_tile,
            best: Tile::new(),
            best_cost: None,
        }
    }

    /// Covers the pending nodes in every way that could beat the best so far.
    fn next(&mut self, prefix: Prefix, cost: u32) {
        if self.best_cost.is_some_and(|best| cost >= best) {
            return;
        }
        let Some(child) = self.pending.pop() else {
            if CATALOG.is_complete(prefix) {
                self.best_cost = Some(cost);
                if self.keeps_tile {
                    self.best.clone_from(&self.path);
                }
            }
            return;
        };
        self.inside(prefix, child, cost);
        self.step(prefix, Symbol::Slot, child, &[], cost + self.forest[child.id].cost);
        self.pending.push(child);
    }

    /// Covers a node with a symbol of its own.
    fn inside(&mut self, prefix: Prefix, child: Child, cost: u32) {
        let node = &self.forest[child.id];
        match node.kind {
            Kind::Slot(_) => {}
            Kind::Const(bits) => {
                let forms = [
                    (Symbol::Literal(bits as u8), bits <= 8),
                    (Symbol::Imm, bits == bits as i32 as u64),
                    (Symbol::Wide, true),
                ];
                for (symbol, _) in forms.into_iter().filter(|&(_, fits)| fits) {
                    self.step(prefix, symbol, child, &[], cost);
                }
            }
            Kind::Op(symbol, _) => {
                self.step(prefix, symbol, child, node.children(), cost);
                if let (Symbol::Binary(op, ty), &[a, b]) = (symbol, node.children())
                    && let Some(swapped) = op.swapped()
                {
                    self.step(prefix, Symbol::Binary(swapped, ty), child, &[b, a], cost);
                }
            }
        }
    }

    /// Covers a node with `symbol`, if a shape goes on so, and then the nodes `below` it.
    fn step(&mut self, prefix: Prefix, symbol: Symbol, child: Child, below: &[NodeId], cost: u32) {
        let Some(prefix) = CATALOG.extend(prefix, symbol) else { return };
        self.path.push((symbol, child));
        for (index, &id) in below.iter().enumerate().rev() {
            self.pending.push(Child { id, register: symbol.input(index) });
        }
        self.next(prefix, cost);
        self.pending.truncate(self.pending.len() - below.len());
        self.path.pop();
    }
}
