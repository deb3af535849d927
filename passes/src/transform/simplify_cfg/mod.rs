//! Control-flow clean-up.
//!
//! ```text
//! b1: t = 1                       b1: t = 1
//!     goto b2                         x = 2
//! b2: goto b3                =>       goto b5
//! b3: if t != 0 goto b4 else b5
//! b4: x = 2; goto b5
//! ```
//!
//! Each step runs the same instructions in the same order, leaving out only jumps, tests whose
//! outcome is known, and what follows a call that never returns.
//! A cycle of empty blocks stays a cycle, so a program that hangs still hangs.
//! The blocks that remain keep their order.

mod threading;

use cranelift_entity::EntityRef;

use crate::analysis::evaluate;
use crate::ir::{BinOp, Block, BlockData, Body, Comparison, Fault, Operand, TerminatorKind};
use crate::pass::Context;

/// One step can open the way for another; more rounds than this are left to the next run.
const ROUND_LIMIT: usize = 4;

pub(super) fn run(body: &mut Body, cx: &mut Context<'_>) {
    body.blocks().keys().for_each(|block| end_at_final_call(body, block, cx));
    for _ in 0..ROUND_LIMIT {
        let reported = cx.rewrites.count;
        let mut is_header = cycle_headers(body);
        skip_empty_blocks(body, &mut is_header, cx);
        for block in body.blocks().keys() {
            threading::thread_edges(body, block, &is_header, cx);
            simplify_terminator(body, block, cx);
        }
        let cfg = body.cfg();
        for (_, data) in body.blocks().iter().filter(|(block, _)| !cfg.is_reachable(*block)) {
            match data.insts.first() {
                Some(inst) => cx.rewrote(inst.stmt, "removed unreachable code"),
                None => cx.rewrites.mark_changed(),
            }
        }
        merge_blocks(body, cx);
        body.remove_unreachable_blocks();
        if cx.rewrites.count == reported {
            break;
        }
    }
}

/// Nothing runs after a call such as `abort` or `exit`.
fn end_at_final_call(body: &mut Body, block: Block, cx: &mut Context<'_>) {
    let (data, end) = (&body[block], TerminatorKind::Trap(Fault::Unreachable));
    if let Some(index) = data.insts.iter().position(|inst| cx.decls.is_final(inst))
        && (index + 1 < data.insts.len() || data.terminator.kind != end)
    {
        cx.rewrote(data.insts[index].stmt, "ended the path at a call that never returns");
        body.insts_mut(block).truncate(index + 1);
        body.set_terminator(block, end);
    }
}

/// By block, whether an edge that closes a cycle leads to it.
fn cycle_headers(body: &Body) -> Vec<bool> {
    let cfg = body.cfg();
    let closes_cycle = |from: Block, to: Block| cfg.rank(from) >= cfg.rank(to);
    let is_header = |block| cfg.predecessors(block).iter().any(|&from| closes_cycle(from, block));
    body.blocks().keys().map(is_header).collect()
}

fn skip_empty_blocks(body: &mut Body, is_header: &mut [bool], cx: &mut Context<'_>) {
    let mut destinations: Vec<_> = body.blocks().keys().collect();
    // In postorder a target's destination is final by the time that it is needed, or else is
    // itself.
    for &block in body.cfg().reverse_postorder().iter().rev() {
        if let (TerminatorKind::Jump(target), []) =
            (&body[block].terminator.kind, &body[block].insts[..])
        {
            let destination = destinations[target.index()];
            // Two loops that came to share a header would no longer be seen as two.
            if !(is_header[block.index()] && is_header[destination.index()]) {
                destinations[block.index()] = destination;
                is_header[destination.index()] |= is_header[block.index()];
            }
        }
    }
    for block in body.blocks().keys() {
        let terminator = &body[block].terminator;
        if terminator.kind.targets().iter().any(|&target| destinations[target.index()] != target) {
            cx.rewrote(terminator.stmt, "skipped a jump to a jump");
            body.retarget(block, |target| destinations[target.index()]);
        }
    }
}

fn simplify_terminator(body: &mut Body, block: Block, cx: &mut Context<'_>) {
    let old = &body[block].terminator;
    let kind = match (&old.kind, evaluate::target(&old.kind, |operand| operand)) {
        (_, Some(target)) => TerminatorKind::Jump(target),
        (&TerminatorKind::Branch(_, then, otherwise), _) if then == otherwise => {
            TerminatorKind::Jump(then)
        }
        (TerminatorKind::Switch(value, cases, default), _) => {
            let needed: Vec<_> = cases.iter().copied().filter(|case| case.1 != *default).collect();
            match needed[..] {
                [] => TerminatorKind::Jump(*default),
                [(case, target)] => {
                    let ty = body.locals.ty(*value);
                    let test =
                        Comparison { op: BinOp::Eq, ty, lhs: *value, rhs: Operand::int(ty, case) };
                    TerminatorKind::Branch(test, target, *default)
                }
                _ if needed.len() < cases.len() => TerminatorKind::Switch(*value, needed, *default),
                _ => return,
            }
        }
        (&TerminatorKind::Jump(target), _) if only_returns(&body[target]) => {
            cx.rewrote(old.stmt, "returned at once instead of jumping to a return");
            *body.terminator_mut(block) = body[target].terminator.clone();
            return;
        }
        _ => return,
    };
    cx.rewrote(old.stmt, "removed a needless test");
    body.set_terminator(block, kind);
}

fn only_returns(data: &BlockData) -> bool {
    data.insts.is_empty() && matches!(data.terminator.kind, TerminatorKind::Return(_))
}

/// Appends to each block the blocks that only it jumps to, and leaves them unreachable.
fn merge_blocks(body: &mut Body, cx: &mut Context<'_>) {
    let cfg = body.cfg();
    let has_one_source = |block| {
        cfg.predecessors(block).iter().filter(|&&from| cfg.is_reachable(from)).nth(1).is_none()
    };
    for &block in cfg.reverse_postorder() {
        while let TerminatorKind::Jump(next) = body[block].terminator.kind
            && has_one_source(next)
        {
            let blocks = body.blocks_mut();
            let mut insts = std::mem::take(&mut blocks[next].insts);
            let terminator = blocks[next].terminator.clone();
            blocks[next].terminator.kind = TerminatorKind::Trap(Fault::Unreachable);
            cx.rewrote(blocks[block].terminator.stmt, "merged a block into the one before it");
            blocks[block].insts.append(&mut insts);
            blocks[block].terminator = terminator;
        }
    }
}
