//! Finds out which edges mean that a test of the source holds, and which that it fails.
//!
//! A branch does not say: `!` swaps its targets, and `&&` makes several. But the front ends place
//! the code for a test that holds right after the test, except in `do ... while`, where it is
//! before.

use std::collections::BTreeMap;
use std::iter::successors;

use cranelift_entity::SecondaryMap;
use weir_passes::ir::{Block, Body, Declarations, Fault, StatementKind, Stmt, TerminatorKind};

use super::units::jump_target;

/// For the two arms of each block's branch, what the test came to if the arm leaves it.
pub(in crate::inspect) type Outcomes = SecondaryMap<Block, [Option<bool>; 2]>;

/// An arm that leaves a test.
struct Exit {
    from: Block,
    arm: usize,
    target: Block,
    /// Where it gets to past the test's own jumps.
    end: Block,
}

/// The body must be laid out as lowering left it.
pub(in crate::inspect) fn outcomes(body: &Body, decls: &Declarations) -> Outcomes {
    let mut tests = BTreeMap::<Stmt, Vec<Exit>>::new();
    for (from, data) in body.blocks() {
        let stmt = data.terminator.stmt;
        if let TerminatorKind::Branch(_, then, otherwise) = data.terminator.kind
            && decls.statements[stmt].kind == StatementKind::Test
        {
            let exits = [then, otherwise].into_iter().enumerate().filter_map(|(arm, target)| {
                Some(Exit { from, arm, target, end: way_out(body, from, target)? })
            });
            tests.entry(stmt).or_default().extend(exits);
        }
    }
    let mut outcomes = Outcomes::new();
    for exits in tests.values().filter(|exits| exits.iter().any(|it| it.end != exits[0].end)) {
        // A constant operand leaves a jump to where another arm goes directly.
        let is_detour =
            |exit: &&Exit| exit.end != exit.target && exits.iter().any(|it| it.target == exit.end);
        let holds = exits.iter().filter(|it| !is_detour(it)).min_by_key(|it| it.target);
        for exit in exits {
            outcomes[exit.from][exit.arm] = holds.map(|holds| holds.end == exit.end);
        }
    }
    outcomes
}

/// Where an edge of a test leads, unless that is to more of the test.
fn way_out(body: &Body, from: Block, target: Block) -> Option<Block> {
    let is_own = |block: Block| body.stmt(body.start_of(block)) == body[from].terminator.stmt;
    let next = |&block: &Block| jump_target(body, block).filter(|_| block > from && is_own(block));
    let end = successors(Some(target), next).take(body.blocks().len()).last()?;
    let has_no_guard = body[end].terminator.kind == TerminatorKind::Trap(Fault::NoTrueGuard);
    (end <= from || !is_own(end) || has_no_guard).then_some(end)
}
