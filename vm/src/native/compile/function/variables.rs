//! What it takes to put the locals in SSA form: where each is live, and which a loop changes.
//!
//! Both searches go backward through the [`Flow`], and pay for every step.

use crate::bytecode::{Code, Flow, Node, Op};
use crate::native::compile::budget::Allowance;

/// The size of a [simple loop](Start::simple_loop).
const MAX_SIMPLE_NODES: usize = 16;
const MAX_SIMPLE_INSTRUCTIONS: usize = 600;

/// What is known at the start of a node.
#[derive(Clone, Default)]
pub(super) struct Start {
    /// The locals that may be read before they are written.
    pub live: Vec<u32>,
    /// For the head of a loop that can be entered nowhere else: which of them the loop assigns.
    pub assigned: Option<Vec<bool>>,
    /// How many such loops the node is in.
    pub depth: u32,
    /// For the head of a small loop that accesses memory, and has no call and no loop within it: its
    /// nodes, in order.
    pub simple_loop: Option<Vec<usize>>,
}

/// Nodes are named by their position in the flow's order.
struct Search {
    predecessors: Vec<Vec<usize>>,
    /// By node.
    writes: Vec<Vec<u32>>,
    /// By local: the nodes that write it, and those that read it before they do.
    writers: Vec<Vec<usize>>,
    readers: Vec<Vec<usize>>,
}

/// The start of each node, in the flow's order.
pub(super) fn analyze(code: &Code, flow: &Flow, allowance: &mut Allowance) -> Option<Vec<Start>> {
    let search = Search::new(code, flow);
    let mut starts = search.liveness(allowance)?;
    let mut in_loop = vec![usize::MAX; starts.len()];
    let mut assigned_in = vec![usize::MAX; code.locals.len()];
    for (head, _) in flow.order().iter().enumerate().filter(|&(_, &node)| flow.heads_loop(node)) {
        let latches = search.latches(head, code, flow);
        starts[head].simple_loop = search.simple_loop((head, latches), code, flow, allowance);
        let body = search.body(head, &mut in_loop, allowance)?;
        if body.iter().all(|&node| node >= head) {
            body.iter().for_each(|&node| starts[node].depth += 1);
            let writes = body.iter().flat_map(|&node| &search.writes[node]);
            writes.for_each(|&local| assigned_in[local as usize] = head);
            let live = starts[head].live.iter();
            starts[head].assigned =
                Some(live.map(|&it| assigned_in[it as usize] == head).collect());
        }
    }
    Some(starts)
}

impl Search {
    fn new(code: &Code, flow: &Flow) -> Self {
        let (nodes, locals) = (flow.order().len(), code.locals.len());
        let mut search = Self {
            predecessors: vec![Vec::new(); nodes],
            writes: vec![Vec::new(); nodes],
            writers: vec![Vec::new(); locals],
            readers: vec![Vec::new(); locals],
        };
        for (position, &node) in flow.order().iter().enumerate() {
            flow.for_each_successor(node, |next| {
                search.predecessors[flow.position(next)].push(position)
            });
            if let Node::Block(start) = node {
                let ops = &code.ops[start as usize..=flow.block_end(start) as usize];
                ops.iter().for_each(|&op| search.note(op, position));
            }
        }
        search
    }

    fn note(&mut self, op: Op, node: usize) {
        let (Op::Get(local) | Op::Set(local) | Op::Tee(local)) = op else { return };
        let (writers, readers) =
            (&mut self.writers[local as usize], &mut self.readers[local as usize]);
        if writers.last() == Some(&node) {
            return;
        }
        if !matches!(op, Op::Get(_)) {
            writers.push(node);
            self.writes[node].push(local);
        } else if readers.last() != Some(&node) {
            readers.push(node);
        }
    }

    /// Follows each local back from its readers until it meets a writer.
    fn liveness(&self, allowance: &mut Allowance) -> Option<Vec<Start>> {
        let mut starts = vec![Start::default(); self.predecessors.len()];
        let mut written_in = vec![u32::MAX; starts.len()];
        for (local, (writers, readers)) in (0..).zip(self.writers.iter().zip(&self.readers)) {
            writers.iter().for_each(|&node| written_in[node] = local);
            let mut pending = readers.clone();
            while let Some(node) = pending.pop() {
                if starts[node].live.last() != Some(&local) {
                    starts[node].live.push(local);
                    let before = &self.predecessors[node];
                    allowance.spend_steps(before.len())?;
                    pending.extend(before.iter().filter(|&&before| written_in[before] != local));
                }
            }
        }
        Some(starts)
    }

    /// The nodes that jump back to `head`. To start in an inner loop makes its head that of the outer
    /// loops too, so there only those count that also jump back in the whole function.
    fn latches(&self, head: usize, code: &Code, flow: &Flow) -> Vec<usize> {
        let mut latches = self.predecessors[head].clone();
        latches.retain(|&latch| latch >= head);
        if head == 0 {
            let whole = Flow::new(code, 0);
            let position = |node: usize| whole.position(flow.order()[node]);
            latches.retain(|&latch| position(latch) >= position(head));
        }
        latches
    }

    /// The loop that the jumps from `latches` back to `head` close, if it is simple.
    fn simple_loop(
        &self,
        (head, latches): (usize, Vec<usize>),
        code: &Code,
        flow: &Flow,
        allowance: &mut Allowance,
    ) -> Option<Vec<usize>> {
        let body = self.small_body(head, latches)?;
        let mut ops = Vec::new();
        for (index, &node) in body.iter().enumerate() {
            let Node::Block(start) = flow.order()[node] else { return None };
            if index > 0 && flow.heads_loop(Node::Block(start)) {
                return None;
            }
            ops.push(&code.ops[start as usize..=flow.block_end(start) as usize]);
        }
        let (size, ops) =
            (ops.iter().map(|ops| ops.len()).sum::<usize>(), ops.iter().copied().flatten());
        let is_simple = size <= MAX_SIMPLE_INSTRUCTIONS
            && ops.clone().any(|op| matches!(op, Op::Load(..) | Op::Store(..)))
            && !ops
                .clone()
                .any(|op| matches!(op, Op::Call(_) | Op::CallIndirect(_) | Op::Intrinsic(_)));
        // It may be translated twice, and get a guard.
        is_simple.then(|| allowance.spend_instructions(2 * size).and(Some(body)))?
    }

    /// The nodes that lead to `pending` from `head`, if they are few and there is no other way in.
    fn small_body(&self, head: usize, mut pending: Vec<usize>) -> Option<Vec<usize>> {
        let mut body = pending.first().map(|_| vec![head])?;
        while let Some(node) = pending.pop() {
            if !body.contains(&node) {
                let before = &self.predecessors[node];
                if node < head
                    || body.len() == MAX_SIMPLE_NODES
                    || before.len() > 2 * MAX_SIMPLE_NODES
                {
                    return None;
                }
                body.push(node);
                pending.extend(before);
            }
        }
        body.sort_unstable();
        Some(body)
    }

    /// The nodes that lead back to `head` without passing it. The search stops at any that comes
    /// before the head, which is a second way into the loop.
    fn body(
        &self,
        head: usize,
        marks: &mut [usize],
        allowance: &mut Allowance,
    ) -> Option<Vec<usize>> {
        let mut pending =
            Vec::from_iter(self.predecessors[head].iter().copied().filter(|&it| it > head));
        let mut body = vec![head];
        marks[head] = head;
        while let Some(node) = pending.pop() {
            if std::mem::replace(&mut marks[node], head) != head {
                body.push(node);
                if node < head {
                    break;
                }
                allowance.spend_steps(self.predecessors[node].len() + self.writes[node].len())?;
                pending.extend(&self.predecessors[node]);
            }
        }
        Some(body)
    }
}
