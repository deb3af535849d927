//! Replaces a branch that only chooses a value by a select, which cannot be mispredicted.
//!
//! ```text
//! if a < b { m = a } else { m = b }    =>    t = a < b; m = select t, a, b
//! ```
//!
//! Sound because both arms are plain arithmetic, with no load or trap, and are computed into fresh
//! variables; only the select writes a variable that outlives them.

use cranelift_entity::SecondaryMap;
use hashbrown::HashSet;

use crate::analysis::Universe;
use crate::ir::{
    BinOp, Block, BlockData, Body, Cfg, Inst, InstKind, Operand, Rvalue, TerminatorKind, Ty, Var,
};
use crate::pass::Context;

/// The most operations, in both arms together, that are worth computing in vain.
const MAX_SPECULATED: usize = 2;
/// The same behind a test of some bits, which is likely to be mispredicted often.
const MAX_SPECULATED_ON_BITS: usize = 5;

/// One way from the branch to the place where the ways meet.
#[derive(Clone, Copy)]
struct Arm {
    /// The block on the way, and the one variable that it gives a lasting value.
    assignment: Option<(Block, Var)>,
    join: Block,
    operations: usize,
}

pub(super) fn run(body: &mut Body, cx: &mut Context<'_>) {
    let (cfg, is_crossing) = (body.cfg(), Universe::Crossing.members(body));
    // A switch must branch anyway, and `thread-states` needs to know which state it gets.
    let states = body.blocks().values().filter_map(|data| match data.terminator.kind {
        TerminatorKind::Switch(value, ..) => value.as_var(),
        _ => None,
    });
    let states: HashSet<_> = states.collect();
    for &block in cfg.reverse_postorder() {
        let TerminatorKind::Branch(test, then, otherwise) = body[block].terminator.kind else {
            continue;
        };
        let [yes, no] = [then, otherwise].map(|target| arm(body, &cfg, &is_crossing, target));
        let Some((_, dest)) = yes.assignment.or(no.assignment) else { continue };
        let same_variable =
            [yes, no].iter().flat_map(|arm| arm.assignment).all(|(_, var)| var == dest);
        if then == otherwise
            || yes.join != no.join
            || !same_variable
            || states.contains(&dest)
            || yes.operations + no.operations > budget(&body[block].insts, test.lhs)
        {
            continue;
        }
        let stmt = body[block].terminator.stmt;
        let [a, b] = [yes, no].map(|arm| {
            arm.assignment.map_or(dest.into(), |(from, _)| speculate(body, from, block))
        });
        let holds = body.locals.add_temp(Ty::I32);
        body.insts_mut(block).extend([
            Inst::assign(holds, test.to_rvalue(), stmt),
            Inst::assign(dest, Rvalue::Select(holds.into(), a, b), stmt),
        ]);
        body.set_terminator(block, TerminatorKind::Jump(yes.join));
        cx.rewrote(stmt, "chose the value without branching");
    }
    if cx.rewrites.changed() {
        body.remove_unreachable_blocks();
    }
}

/// How many operations may be speculated behind a test of `tested`, which `insts` compute.
fn budget(insts: &[Inst], tested: Operand) -> usize {
    match insts.iter().rfind(|inst| inst.def() == tested.as_var()).map(|inst| &inst.kind) {
        Some(InstKind::Assign(_, Rvalue::Binary(BinOp::And | BinOp::Xor, ..))) => {
            MAX_SPECULATED_ON_BITS
        }
        _ => MAX_SPECULATED,
    }
}

fn arm(body: &Body, cfg: &Cfg, is_crossing: &SecondaryMap<Var, bool>, block: Block) -> Arm {
    let direct = Arm { assignment: None, join: block, operations: 0 };
    let BlockData { insts, terminator } = &body[block];
    let (TerminatorKind::Jump(join), [before @ .., last], [_]) =
        (&terminator.kind, &insts[..], cfg.predecessors(block))
    else {
        return direct;
    };
    let is_temporary = |inst: &Inst| inst.def().is_some_and(|var| !is_crossing[var]);
    match last.def() {
        Some(dest) if insts.iter().all(Inst::is_arithmetic) && before.iter().all(is_temporary) => {
            let is_copy = |inst: &&Inst| matches!(inst.kind, InstKind::Assign(_, Rvalue::Copy(_)));
            let operations = insts.len() - insts.iter().filter(is_copy).count();
            Arm { assignment: Some((block, dest)), join: *join, operations }
        }
        _ => direct,
    }
}

/// Appends an arm's instructions to `to`, writing only fresh variables, and gives the last one's
/// value.
fn speculate(body: &mut Body, arm: Block, to: Block) -> Operand {
    let mut insts = body.duplicate(arm, &SecondaryMap::new()).insts;
    let last = insts.last().expect("an arm assigns");
    let value = match last.kind {
        InstKind::Assign(_, Rvalue::Copy(value)) => {
            insts.pop();
            value
        }
        _ => last.def().expect("an arm assigns").into(),
    };
    body.insts_mut(to).extend(insts);
    value
}
