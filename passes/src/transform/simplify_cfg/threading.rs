//! Jump threading: an edge into a test whose outcome is known on that edge goes straight on.
//!
//! No edge is threaded through the header of a cycle, which would peel the loop for ever or give it
//! a second entrance.

use cranelift_entity::EntityRef;
use smallvec::SmallVec;

use crate::analysis::evaluate;
use crate::ir::BinOp::{self, *};
use crate::ir::{
    Block, Body, Comparison, Declarations, Inst, InstKind, Operand, TerminatorKind, Var,
};
use crate::pass::Context;

/// How many instructions before an edge are searched for constants.
const WINDOW: usize = 8;
/// How many assignments before a test may be copied to get past it.
const COPY_LIMIT: usize = 4;

pub(super) fn thread_edges(body: &mut Body, from: Block, is_header: &[bool], cx: &mut Context<'_>) {
    let (targets, room) = match body[from].terminator.kind {
        TerminatorKind::Jump(target) => ([Some(target), None], COPY_LIMIT),
        TerminatorKind::Branch(_, then, otherwise) if then != otherwise => {
            ([then, otherwise].map(Some), 0)
        }
        _ => return,
    };
    for through in targets.into_iter().flatten() {
        let insts = &body[through].insts;
        if !is_header[through.index()]
            && matches!(
                body[through].terminator.kind,
                TerminatorKind::Branch(..) | TerminatorKind::Switch(..)
            )
            && insts.len() <= room
            && insts.iter().all(|inst| matches!(inst.kind, InstKind::Assign(..)))
            && let Some(destination) = outcome(body, cx.decls, from, through)
        {
            cx.rewrote(
                body[through].terminator.stmt,
                "skipped this test where its outcome is known",
            );
            let copies = insts.clone();
            body.insts_mut(from).extend(copies);
            body.retarget(from, |target| if target == through { destination } else { target });
        }
    }
}

/// Where the test that ends `through` goes when control comes from `from`.
fn outcome(body: &Body, decls: &Declarations, from: Block, through: Block) -> Option<Block> {
    let condition = body[from].terminator.condition_for(through);
    let kind = &body[through].terminator.kind;
    if let (Some(known), &TerminatorKind::Branch(test, then, otherwise)) = (condition, kind) {
        if implies(known, test) {
            return Some(then);
        } else if test.negated().is_some_and(|opposite| implies(known, opposite)) {
            return Some(otherwise);
        }
    }
    let mut values = Values::default();
    let before = &body[from].insts;
    values.execute(&before[before.len().saturating_sub(WINDOW)..], decls);
    if let Some(Comparison { op: Eq, lhs: Operand::Var(var), rhs, .. }) = condition {
        values.latest.extend(rhs.as_int().map(|_| (var, Some(rhs))));
    }
    values.execute(&body[through].insts, decls);
    evaluate::target(kind, |operand| values.resolve(operand))
}

fn implies(known: Comparison, test: Comparison) -> bool {
    let weaker: &[BinOp] = match known.op {
        Eq => &[Le, Ge, LeU, GeU],
        Lt => &[Le, Ne],
        Gt => &[Ge, Ne],
        LtU => &[LeU, Ne],
        GtU => &[GeU, Ne],
        _ => &[],
    };
    [test, test.swapped()].iter().any(|test| {
        (test.lhs, test.rhs) == (known.lhs, known.rhs)
            && (test.op == known.op || weaker.contains(&test.op))
    })
}

/// The variables assigned along a short path, latest last, with their constants if they have any.
#[derive(Default)]
struct Values {
    latest: SmallVec<[(Var, Option<Operand>); 16]>,
}

impl Values {
    fn resolve(&self, operand: Operand) -> Operand {
        let entry = self.latest.iter().rfind(|entry| Operand::Var(entry.0) == operand);
        entry.and_then(|entry| entry.1).unwrap_or(operand)
    }

    fn execute(&mut self, insts: &[Inst], decls: &Declarations) {
        for inst in insts {
            let constant = match inst.kind {
                InstKind::Assign(_, value) => {
                    evaluate::rvalue(value.map_operands(|a| self.resolve(a)), decls)
                }
                _ => None,
            };
            self.latest.extend(inst.def().map(|dest| (dest, constant)));
        }
    }
}
