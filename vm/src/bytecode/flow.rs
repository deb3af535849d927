//! The control-flow graph of a verified function.

use super::{Code, Op};

/// A node of the graph. The operand stack is empty where one begins (rule V4).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Node {
    /// The basic block that starts at this instruction.
    Block(u32),
    /// A jump table. It is a node of its own because many switches may share it.
    Table(u32),
}

/// What can be reached from one block of a function.
pub(crate) struct Flow<'a> {
    code: &'a Code,
    is_target: Vec<bool>,
    /// In reverse postorder, so that only the edges that close a cycle lead backward.
    order: Vec<Node>,
    /// By [`Flow::index`].
    facts: Vec<Facts>,
}

#[derive(Clone, Copy, Default)]
struct Facts {
    visit: Visit,
    position: u32,
    heads_loop: bool,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Visit {
    #[default]
    NotYet,
    Open,
    Closed,
}

impl<'a> Flow<'a> {
    /// Searches depth first from the block at `start`, in linear time.
    pub(crate) fn new(code: &'a Code, start: u32) -> Self {
        let facts = vec![Facts::default(); code.ops.len() + code.tables.len()];
        let mut flow = Self { code, is_target: code.is_target(), order: Vec::new(), facts };
        let mut pending = vec![(Node::Block(start), Visit::Open)];
        while let Some((node, visit)) = pending.pop() {
            let index = flow.index(node);
            let facts = &mut flow.facts[index];
            if visit == Visit::Closed {
                facts.visit = visit;
                flow.order.push(node);
                continue;
            }
            facts.heads_loop |= facts.visit == Visit::Open;
            if facts.visit == Visit::NotYet {
                facts.visit = visit;
                pending.push((node, Visit::Closed));
                flow.for_each_successor(node, |next| pending.push((next, Visit::Open)));
            }
        }
        flow.order.reverse();
        for position in 0..flow.order.len() {
            let index = flow.index(flow.order[position]);
            flow.facts[index].position = position as u32;
        }
        flow
    }

    #[cfg_attr(not(native_engine), allow(dead_code))]
    pub(crate) fn order(&self) -> &[Node] {
        &self.order
    }

    /// Where a node that can be reached stands in the order.
    #[cfg_attr(not(native_engine), allow(dead_code))]
    pub(crate) fn position(&self, node: Node) -> usize {
        self.facts[self.index(node)].position as usize
    }

    /// Whether an edge leads back to a node. Every cycle has such a node.
    pub(crate) fn heads_loop(&self, node: Node) -> bool {
        self.facts[self.index(node)].heads_loop
    }

    /// The last instruction of the block that `pc` is in.
    pub(crate) fn block_end(&self, pc: u32) -> u32 {
        let ends = |&pc: &u32| {
            let op = self.code.ops[pc as usize];
            op.target().is_some() || !op.falls_through() || self.is_target[pc as usize + 1]
        };
        (pc..=u32::MAX).find(ends).expect("the last instruction does not fall through")
    }

    /// For each instruction, whether it starts one of some blocks that every cycle passes through.
    pub(crate) fn loop_blocks(&self) -> Vec<bool> {
        let mut marks = vec![false; self.code.ops.len()];
        for &node in self.order.iter().filter(|&&node| self.heads_loop(node)) {
            match node {
                Node::Block(pc) => marks[pc as usize] = true,
                Node::Table(table) => {
                    let targets = self.code.tables[table as usize].all_targets();
                    targets.for_each(|pc| marks[pc as usize] = true);
                }
            }
        }
        marks
    }

    pub(crate) fn for_each_successor(&self, node: Node, mut visit: impl FnMut(Node)) {
        let end = match node {
            Node::Block(pc) => self.block_end(pc),
            Node::Table(table) => {
                let targets = self.code.tables[table as usize].all_targets();
                return targets.map(Node::Block).for_each(visit);
            }
        };
        let op = self.code.ops[end as usize];
        if let Op::Switch(table) = op {
            visit(Node::Table(table));
        }
        let next = op.falls_through().then_some(end + 1);
        next.into_iter().chain(op.target()).map(Node::Block).for_each(visit);
    }

    fn index(&self, node: Node) -> usize {
        match node {
            Node::Block(pc) => pc as usize,
            Node::Table(table) => self.code.ops.len() + table as usize,
        }
    }
}
