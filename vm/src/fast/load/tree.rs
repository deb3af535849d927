//! Expression trees, as the loader recovers them from the operand stack.

use std::ops::Index;

use crate::fast::shape::Symbol;

/// The offset in bytes of a slot of the frame.
pub(super) type SlotOffset = u32;

/// A node of a [`Forest`].
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct NodeId(u32);

/// A place in the code whose address is known only after encoding.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Target {
    /// An instruction of this function's bytecode.
    Label(u32),
    /// One of this function's jump tables.
    Table(u32),
    /// A function's start.
    Function(u32),
}

/// The operands that one symbol reads: the address of a target, if it has one, then plain words.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Operands {
    pub target: Option<Target>,
    words: [u32; 4],
    len: u8,
}

impl Operands {
    pub(super) fn to(target: Target) -> Self {
        Self { target: Some(target), ..Self::default() }
    }

    pub(super) fn of(word: u32) -> Self {
        Self::default().word(word)
    }

    pub(super) fn word(mut self, word: u32) -> Self {
        self.words[usize::from(self.len)] = word;
        self.len += 1;
        self
    }

    pub(super) fn wide(self, bits: u64) -> Self {
        self.word(bits as u32).word((bits >> 32) as u32)
    }

    pub(super) fn words(&self) -> &[u32] {
        &self.words[..self.len.into()]
    }
}

/// What a node stands for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    Slot(SlotOffset),
    Const(u64),
    Op(Symbol, Operands),
}

#[derive(Clone, Copy)]
pub(super) struct Node {
    pub kind: Kind,
    children: [NodeId; 3],
    arity: u8,
    pub height: u8,
    /// Whether the tree reads memory or can trap, so that it cannot wait past a store or call.
    pub is_ordered: bool,
    /// The dispatches needed to bring the value into a slot.
    pub cost: u32,
    /// The bytecode instruction to blame for a trap.
    pub pc: u32,
}

impl Node {
    pub(super) fn children(&self) -> &[NodeId] {
        &self.children[..self.arity.into()]
    }
}

/// The trees of the statement being translated.
#[derive(Default)]
pub(super) struct Forest {
    nodes: Vec<Node>,
    /// The bytecode instruction being translated.
    pub pc: u32,
}

impl Forest {
    pub(super) fn clear(&mut self) {
        self.nodes.clear();
    }

    pub(super) fn slot(&mut self, slot: SlotOffset) -> NodeId {
        self.push(Kind::Slot(slot), &[], 0)
    }

    pub(super) fn constant(&mut self, bits: u64) -> NodeId {
        self.push(Kind::Const(bits), &[], 1)
    }

    /// Records the dispatches that it takes to compute a node into a slot.
    pub(super) fn set_cost(&mut self, id: NodeId, cost: u32) {
        self.nodes[id.0 as usize].cost = cost;
    }

    /// Adds an inner node as it is, with no cost yet.
    pub(super) fn node(
        &mut self,
        symbol: Symbol,
        operands: Operands,
        children: &[NodeId],
    ) -> NodeId {
        self.push(Kind::Op(symbol, operands), children, 0)
    }

    fn push(&mut self, kind: Kind, children: &[NodeId], cost: u32) -> NodeId {
        let is_ordered = match kind {
            Kind::Op(Symbol::Load(_), _) => true,
            Kind::Op(Symbol::Binary(op, ty), _) => op.can_trap(ty),
            _ => false,
        };
        let arity = children.len() as u8;
        let mut node = Node {
            kind,
            children: Default::default(),
            arity,
            height: 0,
            is_ordered,
            cost,
            pc: self.pc,
        };
        for (place, &child) in node.children.iter_mut().zip(children) {
            *place = child;
            node.height = node.height.max(self[child].height + 1);
            node.is_ordered |= self[child].is_ordered;
        }
        self.nodes.push(node);
        NodeId(self.nodes.len() as u32 - 1)
    }

    pub(super) fn as_const(&self, id: NodeId) -> Option<u64> {
        if let Kind::Const(bits) = self[id].kind { Some(bits) } else { None }
    }

    /// The node's symbol and children, unless it is a leaf.
    pub(super) fn as_op(&self, id: NodeId) -> Option<(Symbol, &[NodeId])> {
        let node = &self[id];
        if let Kind::Op(symbol, _) = node.kind { Some((symbol, node.children())) } else { None }
    }

    /// Whether two trees of one statement have the same value.
    pub(super) fn same(&self, a: NodeId, b: NodeId) -> bool {
        let (a, b) = (&self[a], &self[b]);
        a.kind == b.kind && a.children().iter().zip(b.children()).all(|(&a, &b)| self.same(a, b))
    }
}

impl Index<NodeId> for Forest {
    type Output = Node;

    fn index(&self, id: NodeId) -> &Node {
        &self.nodes[id.0 as usize]
    }
}
