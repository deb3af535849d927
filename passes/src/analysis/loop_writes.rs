//! Which variables a loop assigns, for any loop, without a set for each.

use std::sync::Arc;

use crate::collections::Groups;
use crate::ir::{Block, Body, Loop, Loops, Operand, Var};

/// A variable with more assignments than this is taken to change in every loop.
const WRITE_LIMIT: usize = 16;

/// Where each variable is assigned.
pub(crate) struct LoopWrites {
    loops: Arc<Loops>,
    blocks: Groups<Var, Block>,
}

impl LoopWrites {
    pub(crate) fn of(body: &Body) -> Self {
        let loops = body.loops();
        let in_loops = body.insts().filter(|(at, _)| loops.innermost(at.block).is_some());
        let writes: Vec<_> =
            in_loops.filter_map(|(at, inst)| Some((inst.def()?, at.block))).collect();
        Self { blocks: Groups::new(&writes), loops }
    }

    /// Whether an operand surely keeps its value throughout a loop.
    pub(crate) fn is_invariant(&self, operand: Operand, id: Loop) -> bool {
        operand.as_var().is_none_or(|var| {
            let blocks = &self.blocks[var];
            blocks.len() <= WRITE_LIMIT
                && !blocks.iter().any(|&block| self.loops.contains(id, block))
        })
    }
}
