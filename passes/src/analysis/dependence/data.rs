//! Data dependence: a step depends on the definitions that reach its uses.
//!
//! An edge for each such pair would be quadratic. So definitions meet in *merge* nodes, much as in
//! SSA form: where paths join, and where a write may leave the old value in place.

use cranelift_entity::EntityRef;
use hashbrown::HashMap;

use super::flow::{Flow, Node, Place};
use crate::collections::Groups;
use crate::ir::Block;

pub(super) struct DataEdges {
    /// For each node, those whose values it takes.
    pub sources: Groups<Node, Node>,
    /// Steps and merges together.
    pub node_count: usize,
}

struct Linker {
    predecessors: Groups<Block, Block>,
    edges: Vec<(Node, Node)>,
    node_count: usize,
    at_start: HashMap<(Block, Place), Node>,
    /// Only for the places that a block defines.
    at_end: HashMap<(Block, Place), Node>,
    /// The merges at the starts of blocks that have no edges yet.
    unlinked: Vec<(Block, Place, Node)>,
}

pub(super) fn dependences(flow: &Flow) -> DataEdges {
    let (edges, at_start, at_end, unlinked) = Default::default();
    let (predecessors, node_count) = (flow.predecessors(), flow.steps.len());
    let mut linker = Linker { predecessors, edges, node_count, at_start, at_end, unlinked };
    for (block, data) in &flow.blocks {
        for node in data.nodes() {
            for &place in &flow.steps[node].uses {
                linker.link(node, block, place);
            }
            for &(place, is_sure) in &flow.steps[node].defs {
                let value = if is_sure { node } else { linker.either(node, block, place) };
                linker.at_end.insert((block, place), value);
            }
        }
    }
    while let Some((block, place, merge)) = linker.unlinked.pop() {
        for index in 0..linker.predecessors[block].len() {
            linker.link(merge, linker.predecessors[block][index], place);
        }
    }
    DataEdges { sources: Groups::new(&linker.edges), node_count: linker.node_count }
}

impl Linker {
    fn new_merge(&mut self) -> Node {
        self.node_count += 1;
        Node::new(self.node_count - 1)
    }

    /// Makes a node take the value that a place has after the steps of a block seen so far.
    fn link(&mut self, node: Node, block: Block, place: Place) {
        let value = self.at_end.get(&(block, place)).copied();
        let value = value.unwrap_or_else(|| self.value_at_start(block, place));
        self.edges.push((node, value));
    }

    /// The merge of a definition with the value before it.
    fn either(&mut self, definition: Node, block: Block, place: Place) -> Node {
        let merge = self.new_merge();
        self.edges.push((merge, definition));
        self.link(merge, block, place);
        merge
    }

    fn value_at_start(&mut self, block: Block, place: Place) -> Node {
        if let Some(&merge) = self.at_start.get(&(block, place)) {
            return merge;
        }
        let merge = self.new_merge();
        self.at_start.insert((block, place), merge);
        self.unlinked.push((block, place, merge));
        merge
    }
}
