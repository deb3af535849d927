//! Checks the accesses of a counted loop once, before it starts.
//!
//! An innermost loop is translated as usual, and its IR shows which addresses move by a fixed
//! stride in each round. A [guard] then works out at run time how many rounds there can be, and
//! whether each such address is valid in the first and in the last. If so, a second copy of the loop
//! runs, in which those accesses have no check, and step through memory by one addition:
//!
//! ```text
//! for (i = 0; i < n; i++)        if (n >= 4 && valid(a + j) && valid(a + (n - 1) * m + j))
//!     sum += a[i * m + j];           for (i = 0, at = 0; i < n; i++, at += m) sum += (a + j)[at];
//!                                else
//!                                    the loop as it was
//! ```
//!
//! Otherwise the first copy runs, so a program traps exactly where it would have.

mod form;
mod guard;

use std::collections::HashMap;

use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{Block, InstBuilder, Value};

use super::Translator;
use super::address::{Checked, Sum};
use super::control::{Edge, Label};
use crate::bytecode::{Node, Op};
use crate::native::compile::budget::Allowance;
use form::Rounds;
use guard::Plan;

/// What the copy of a loop that is being translated does, or may rely on.
#[derive(Default)]
pub(super) struct LoopNotes {
    /// The accesses that are not valid by construction, each with its instruction.
    pub accesses: Vec<(u32, Sum)>,
    /// The branches, each with its instruction and its condition.
    pub branches: Vec<(u32, Value)>,
    /// For the instructions whose access the guard has checked: a pointer of the host's, an index
    /// from that, and a constant more.
    pub places: HashMap<u32, (Value, Option<Value>, i32)>,
}

/// What holds where a copy of the loop is entered.
struct Threshold {
    state: Vec<Value>,
    checked: Checked,
}

impl Translator<'_, '_> {
    /// Translates an innermost loop whose head has been begun. `body` is its nodes, in order.
    pub(super) fn counted_loop(&mut self, body: &[usize], allowance: &mut Allowance) -> Option<()> {
        let head = self.flow.order()[body[0]];
        let threshold = Threshold { state: self.state_for(head), checked: self.checked.clone() };
        let [guard, careful] = [(); 2].map(|()| self.out.new_block());
        self.out.ins().jump(guard, &[]);
        // Jumps to the head from outside the body belong to an outer loop.
        let outer = std::mem::replace(&mut self.labels[body[0]], Label::new(guard));

        let first_value = self.out.func.dfg.num_values();
        self.enter_copy(careful, body, &threshold);
        let params = self.state_for(head);
        let notes = self.fill_copy(body, LoopNotes::default(), allowance)?;
        let backs = Vec::from_iter(self.labels[body[0]].edges.iter().map(|edge| &edge.state[..]));
        let rounds = Rounds::new(&self.out.func.dfg, first_value, &threshold.state, &params, backs);
        let plan = Plan::new(&rounds, &self.exit_tests(body, &notes), &notes.accesses);

        self.out.go_on_in(guard);
        match plan {
            Some(plan) => self.unchecked_copy(&plan, careful, body, &threshold, allowance)?,
            None => _ = self.out.ins().jump(careful, &[]),
        }
        self.labels[body[0]] = outer;
        Some(())
    }

    /// Fills the guard, and makes the copy that it leads to if all is well.
    fn unchecked_copy(
        &mut self,
        plan: &Plan,
        careful: Block,
        body: &[usize],
        threshold: &Threshold,
        allowance: &mut Allowance,
    ) -> Option<()> {
        let (start, zero) = (self.out.new_block(), self.out.word(0));
        let before = self.out.func.dfg.num_insts();
        let passed = plan.emit(&mut self.out, careful, start);
        allowance.spend_instructions(self.out.func.dfg.num_insts() - before)?;
        let entry = self.enter_copy(start, body, threshold);
        let head = self.block_of(self.flow.order()[body[0]]);
        let indices =
            Vec::from_iter(passed.strides.iter().map(|_| self.out.append_param(head, I64)));
        let steps = indices.iter().zip(passed.strides);
        let next = Vec::from_iter(steps.map(|(&index, stride)| self.out.ins().iadd(index, stride)));

        let places = passed.places.into_iter().map(|(pc, pointer, stride, offset)| {
            (pc, (pointer, stride.map(|stride| indices[stride]), offset))
        });
        self.fill_copy(
            body,
            LoopNotes { places: places.collect(), ..Default::default() },
            allowance,
        )?;
        entry.append(indices.iter().map(|_| zero), &mut self.out.func.dfg);
        for back in &self.labels[body[0]].edges {
            back.append(next.iter().copied(), &mut self.out.func.dfg);
        }
        Some(())
    }

    /// Gives the body new blocks, jumps from `start` to the head, and begins that. Gives the jump.
    fn enter_copy(&mut self, start: Block, body: &[usize], threshold: &Threshold) -> Edge {
        body.iter().for_each(|&node| self.labels[node] = Label::new(self.out.new_block()));
        let head = self.flow.order()[body[0]];
        self.out.go_on_in(start);
        self.assume(head, threshold.state.clone());
        self.checked = threshold.checked.clone();
        self.jump(head);
        let entry = self.labels[body[0]].edges[0].clone();
        self.begin(head);
        entry
    }

    fn fill_copy(
        &mut self,
        body: &[usize],
        notes: LoopNotes,
        allowance: &mut Allowance,
    ) -> Option<LoopNotes> {
        self.loop_notes = Some(notes);
        for &position in body {
            let node = self.flow.order()[position];
            if position == body[0] {
                self.look_at_credit();
            } else {
                self.begin(node);
            }
            self.fill(node, allowance)?;
        }
        self.loop_notes.take()
    }

    /// Sets of branches that leave the loop, such that each round passes one of every set: that of
    /// the head, and those that jump back. Each is its condition, with the value that does not leave.
    fn exit_tests(&self, body: &[usize], notes: &LoopNotes) -> [Vec<(Value, bool)>; 2] {
        let is_inside = |pc| body.contains(&self.flow.position(Node::Block(pc)));
        let Node::Block(head) = self.flow.order()[body[0]] else { return Default::default() };
        let (mut at_head, mut at_latches) = (Vec::new(), Vec::new());
        for &(pc, condition) in &notes.branches {
            let op = self.code.ops[pc as usize];
            let (target, next) = (op.target().expect("it is a branch"), pc + 1);
            if is_inside(target) != is_inside(next) {
                let test = (condition, is_inside(target) == matches!(op, Op::JumpIf(_)));
                at_head.extend((pc == self.flow.block_end(head)).then_some(test));
                at_latches.extend([target, next].contains(&head).then_some(test));
            }
        }
        let covers_all = at_latches.len() == self.labels[body[0]].edges.len();
        [at_head, if covers_all { at_latches } else { Vec::new() }]
    }
}
