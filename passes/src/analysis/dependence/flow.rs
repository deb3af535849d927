//! A function as a flow graph of steps that define and use places.
//!
//! Calls are spelled out as in Horwitz, Reps and Binkley's system dependence graph: a step for each
//! value that goes in or comes out, on either side, with cells of memory as further parameters.

use std::ops::Range;

use cranelift_entity::{EntityRef, PrimaryMap, entity_impl};
use smallvec::SmallVec;

use super::cells::Cell;
use crate::analysis::LocationMap;
use crate::collections::Groups;
use crate::ir::{Block, FuncId, Location, Stmt, Var};

/// A step, or beyond their numbers a merge of definitions.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Node(u32);
entity_impl!(Node, "node");

/// A call that may enter a defined function.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Site(u32);
entity_impl!(Site, "site");

/// Something that holds a value.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Place {
    Result,
    Var(Var),
    Cell(Cell),
}

/// A way for a value to pass between a caller and its callee.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Port {
    Argument(u32),
    Cell(Cell),
    Result,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Action {
    Entry,
    FormalIn(Port),
    FormalOut(Port),
    /// An instruction or a terminator, or the part of a call that goes to the host.
    Code(Location),
    Call(Site),
    ActualIn(Site, Port),
    ActualOut(Site, Port),
    /// The probe with this index.
    Probe(usize),
}

pub struct Step {
    pub action: Action,
    pub stmt: Option<Stmt>,
    pub uses: SmallVec<[Place; 2]>,
    /// With whether the old value is sure to be gone.
    pub defs: SmallVec<[(Place, bool); 1]>,
}

#[derive(Clone, Default)]
pub struct FlowBlock {
    pub steps: Range<usize>,
    pub successors: SmallVec<[Block; 2]>,
    /// Where control would go if its last step were left out. No run goes there, but what lies
    /// there depends on that step, as Ball and Horwitz showed for jumps.
    pub phantom: Option<Block>,
}

/// Steps by their ports, ascending.
#[derive(Default)]
pub struct Ports(pub Vec<(Port, Node)>);

pub struct SiteData {
    pub call: Node,
    /// The defined functions that it may enter.
    pub callees: Vec<FuncId>,
    pub inputs: Ports,
    pub outputs: Ports,
}

pub struct Flow {
    pub steps: PrimaryMap<Node, Step>,
    pub blocks: PrimaryMap<Block, FlowBlock>,
    pub entry: Block,
    pub sites: PrimaryMap<Site, SiteData>,
    pub inputs: Ports,
    pub outputs: Ports,
    /// For each instruction, its first step, and the one that decides where control goes next.
    pub steps_at: LocationMap<(Node, Node)>,
    /// For each step, those that decide whether it runs.
    pub control: Groups<Node, Node>,
}

impl Node {
    pub const ENTRY: Self = Self(0);
}

impl Ports {
    pub fn position(&self, port: Port) -> Option<usize> {
        self.0.binary_search_by_key(&port, |it| it.0).ok()
    }

    pub fn get(&self, port: Port) -> Option<Node> {
        Some(self.0[self.position(port)?].1)
    }
}

impl FlowBlock {
    pub fn nodes(&self) -> impl DoubleEndedIterator<Item = Node> + use<> {
        self.steps.clone().map(Node::new)
    }

    pub(super) fn all_successors(&self) -> impl Iterator<Item = Block> {
        self.successors.iter().copied().chain(self.phantom)
    }
}

impl Flow {
    /// The step that chooses among a block's successors, if there are several.
    pub fn decider(&self, block: Block) -> Option<Node> {
        let data = &self.blocks[block];
        data.all_successors().nth(1)?;
        if block == self.entry { Some(Node::ENTRY) } else { data.nodes().next_back() }
    }

    /// For each block, those from which values flow into it. No value leaves dead code, but dead
    /// code sees the values that it would see if it ran.
    pub fn predecessors(&self) -> Groups<Block, Block> {
        let mut is_reachable = vec![false; self.blocks.len()];
        let mut pending = vec![self.entry];
        while let Some(block) = pending.pop() {
            if !std::mem::replace(&mut is_reachable[block.index()], true) {
                pending.extend(&self.blocks[block].successors);
            }
        }
        let mut edges = Vec::new();
        for (from, data) in &self.blocks {
            let is_live = is_reachable[from.index()];
            let is_taken = |to| is_live && Some(to) != data.phantom;
            let targets =
                data.all_successors().filter(|&to| !is_reachable[to.index()] || is_taken(to));
            edges.extend(targets.map(|to| (to, from)));
        }
        Groups::new(&edges)
    }
}

impl EntityRef for Place {
    fn new(index: usize) -> Self {
        match index {
            0 => Self::Result,
            _ if index % 2 == 1 => Self::Var(Var::new(index / 2)),
            _ => Self::Cell(Cell::new(index / 2 - 1)),
        }
    }

    fn index(self) -> usize {
        match self {
            Self::Result => 0,
            Self::Var(var) => 2 * var.index() + 1,
            Self::Cell(cell) => 2 * cell.index() + 2,
        }
    }
}
