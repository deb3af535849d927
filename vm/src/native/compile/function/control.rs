//! Blocks, the jumps between them, and the values that those carry.
//!
//! A jump carries the *state* of its target: the live locals, the credit, and for a table the case.
//! Nodes are translated in reverse postorder, so when a block is begun, all jumps to it are known
//! but those that close a loop. It takes a parameter for each part of the state on which they
//! differ, or which the loop may change.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{Block, DataFlowGraph, Inst, InstBuilder, JumpTableData, Value};

use super::Translator;
use super::address::Checked;
use crate::bytecode::Node;

/// A node's block.
pub(super) struct Label {
    block: Block,
    /// The jumps to it: until it is begun those so far, and then those that close a loop.
    pub edges: Vec<Edge>,
    /// What all of those have checked.
    checked: Checked,
    /// Once it is begun, the parts of the state that are its parameters.
    params: Option<Vec<usize>>,
}

/// One of the destinations of a jump.
#[derive(Clone)]
pub(super) struct Edge {
    jump: Inst,
    destination: usize,
    pub state: Vec<Value>,
}

impl Label {
    pub(super) fn new(block: Block) -> Self {
        Self { block, edges: Vec::new(), checked: Checked::default(), params: None }
    }

    pub(super) fn is_begun(&self) -> bool {
        self.params.is_some()
    }
}

impl Edge {
    /// Adds to the jump's arguments.
    pub(super) fn append(
        &self,
        values: impl IntoIterator<Item = Value>,
        graph: &mut DataFlowGraph,
    ) {
        let DataFlowGraph { insts, jump_tables, exception_tables, value_lists, .. } = graph;
        let destinations = insts[self.jump].branch_destination_mut(jump_tables, exception_tables);
        for value in values {
            destinations[self.destination].append_argument(value, value_lists);
        }
    }

    fn pass(&self, params: &[usize], graph: &mut DataFlowGraph) {
        self.append(params.iter().map(|&part| self.state[part]), graph);
    }
}

impl Translator<'_, '_> {
    /// Starts to fill a node's block.
    pub(super) fn begin(&mut self, node: Node) {
        let (position, heads_loop) = (self.flow.position(node), self.flow.heads_loop(node));
        let (label, start) = (&mut self.labels[position], &self.starts[position]);
        let edges = std::mem::take(&mut label.edges);
        let mut state = edges[0].state.clone();
        let may_change = |part| {
            let assigned = start.assigned.as_ref().and_then(|assigned| assigned.get(part));
            heads_loop && assigned != Some(&false)
        };
        let differs = |part: usize| edges.iter().any(|edge| edge.state[part] != state[part]);
        let params = Vec::from_iter((0..state.len()).filter(|&it| may_change(it) || differs(it)));
        for &part in &params {
            let ty = self.out.type_of_value(state[part]);
            state[part] = self.out.append_param(label.block, ty);
        }
        edges.iter().for_each(|edge| edge.pass(&params, &mut self.out.func.dfg));
        label.params = Some(params);
        self.out.go_on_in(label.block);
        // What was checked before a loop stays valid in it, unless there is another way in.
        let checked = std::mem::take(&mut label.checked);
        self.checked =
            if !heads_loop || start.assigned.is_some() { checked } else { Checked::default() };
        self.assume(node, state);
    }

    /// What a jump from here to `node` carries.
    pub(super) fn state_for(&self, node: Node) -> Vec<Value> {
        let live = self.starts[self.flow.position(node)].live.iter();
        let locals = live.map(|&local| self.locals[local as usize]);
        locals.chain(self.out.credit).chain(self.stack.iter().copied()).collect()
    }

    /// Goes on from the start of `node`, with what a jump there has carried.
    pub(super) fn assume(&mut self, node: Node, state: Vec<Value>) {
        let (live, mut state) = (&self.starts[self.flow.position(node)].live, state.into_iter());
        live.iter().zip(&mut state).for_each(|(&local, value)| self.locals[local as usize] = value);
        self.out.credit = self.out.credit.and_then(|_| state.next());
        (self.stack, self.live_count) = (state.collect(), live.len());
        if let Node::Block(pc) = node {
            self.pc = pc;
        }
    }

    pub(super) fn jump(&mut self, target: Node) {
        let block = self.block_of(target);
        let jump = self.out.ins().jump(block, &[]);
        self.arrive(jump, 0, target);
    }

    /// Jumps if the condition on the stack is `wanted`.
    pub(super) fn branch(&mut self, mut wanted: bool, target: u32) {
        let ([mut test], mut targets) = (self.pop(), [target, self.pc + 1].map(Node::Block));
        self.loop_notes.iter_mut().for_each(|notes| notes.branches.push((self.pc, test)));
        // Cranelift lays out the second destination first, and takes all that lies between the ends
        // of a loop for part of it. So the second is the next block, unless that leaves a loop.
        let depth = |node| self.starts[self.flow.position(node)].depth;
        let is_forward = !self.labels[self.flow.position(targets[0])].is_begun();
        if is_forward && depth(targets[0]) > depth(targets[1]) {
            targets.reverse();
            wanted = !wanted;
        }
        if !wanted {
            test = self.out.ins().icmp_imm_s(IntCC::Equal, test, 0);
        }
        let [then, otherwise] = targets.map(|target| self.block_of(target));
        let jump = self.out.ins().brif(test, then, &[], otherwise, &[]);
        (0..).zip(targets).for_each(|(destination, target)| self.arrive(jump, destination, target));
    }

    /// Goes to a table's block, with the index of the case. Any other index selects the default.
    pub(super) fn switch(&mut self, index: u32) {
        let ([value], table) = (self.pop(), &self.code.tables[index as usize]);
        let (out, cases) = (&mut self.out, table.targets.len() as i64);
        let fits = |case: i64| i32::try_from(case).is_ok();
        let is_narrow = out.type_of_value(value) == I32;
        let case = if is_narrow && fits(table.low) && fits(table.low + cases) {
            let low = out.constant((table.low as i32).into());
            out.ins().isub(value, low)
        } else {
            let value = if is_narrow { out.ins().sextend(I64, value) } else { value };
            let case = out.ins().iadd_imm_s(value, table.low.wrapping_neg());
            let is_beyond = out.ins().icmp_imm_s(IntCC::UnsignedGreaterThan, case, cases);
            let case = out.ins().ireduce(I32, case);
            let usual = out.branch_if_rare(is_beyond);
            self.stack.push(out.ins().iconst(I32, cases));
            self.jump(Node::Table(index));
            self.stack.clear();
            self.out.resume(usual);
            case
        };
        self.stack.push(case);
        self.jump(Node::Table(index));
    }

    /// Fills a table's block.
    pub(super) fn dispatch(&mut self, index: u32) {
        let ([case], table) = (self.pop(), &self.code.tables[index as usize]);
        // Cranelift counts the default first.
        let targets = [&table.default].into_iter().chain(&table.targets).map(|&pc| Node::Block(pc));
        let calls = Vec::from_iter(targets.clone().map(|target| {
            let block = self.block_of(target);
            self.out.func.dfg.block_call(block, &[])
        }));
        let jump_table = self.out.func.create_jump_table(JumpTableData::new(calls[0], &calls[1..]));
        let jump = self.out.ins().br_table(case, jump_table);
        (0..).zip(targets).for_each(|(destination, target)| self.arrive(jump, destination, target));
    }

    pub(super) fn block_of(&self, node: Node) -> Block {
        self.labels[self.flow.position(node)].block
    }

    /// Takes note of one destination of a jump that has been made.
    fn arrive(&mut self, jump: Inst, destination: usize, node: Node) {
        let edge = Edge { jump, destination, state: self.state_for(node) };
        let label = &mut self.labels[self.flow.position(node)];
        if let Some(params) = &label.params {
            edge.pass(params, &mut self.out.func.dfg);
        } else if label.edges.is_empty() {
            label.checked = self.checked.clone();
        } else {
            label.checked.intersect(&self.checked);
        }
        label.edges.push(edge);
    }
}
