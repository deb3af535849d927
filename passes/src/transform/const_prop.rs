//! Conditional constant propagation.
//!
//! ```text
//! x = 4                           x = 4
//! if x > 9 goto b1 else b2   =>   goto b2
//! b1: x = n                       b1: x = n
//! b2: y = x + 1                   b2: y = 5
//! ```
//!
//! Sound because [`Constants`] gives a variable a constant only if it has that value on every path
//! that can run. A division by zero has no value, so it stays, and traps.

use crate::analysis::{Constants, Universe, evaluate, solve};
use crate::ir::{Body, Inst, InstKind, Location, Rvalue, TerminatorKind};
use crate::pass::Context;

pub(super) fn run(body: &mut Body, cx: &mut Context<'_>) {
    let solution = solve(Constants::new(body, cx.decls, Universe::Crossing), body);
    solution.rewrite(body, |body, at, state| {
        let mut replaced = None;
        body.edit_operands(at, |operand| {
            if let Some(var) = operand.as_var()
                && let Some(constant) = solution.analysis.value(state, var)
            {
                (*operand, replaced) = (constant, Some(var));
            }
        });
        if !complete(body, at, cx)
            && let Some(var) = replaced
        {
            let var = &body.locals.vars[var];
            cx.rewrote(body.stmt(at), format_args!("replaced `{var}` by its constant value"));
        }
    });
}

/// Carries out an assignment or branch whose operands are constant, and says whether it was one.
fn complete(body: &mut Body, at: Location, cx: &mut Context<'_>) -> bool {
    match body.inst(at) {
        Some(&Inst { kind: InstKind::Assign(dest, value), stmt }) => {
            let constant = evaluate::rvalue(value, cx.decls).map(Rvalue::Copy);
            let Some(constant) = constant.filter(|&constant| constant != value) else {
                return false;
            };
            body.replace(at, InstKind::Assign(dest, constant));
            cx.rewrote(stmt, format_args!("`{}` is constant here", body.locals.vars[dest]));
        }
        Some(_) => return false,
        None => {
            let kind = &body[at.block].terminator.kind;
            let Some(target) = evaluate::target(kind, |operand| operand) else { return false };
            body.set_terminator(at.block, TerminatorKind::Jump(target));
            cx.rewrote(body.stmt(at), "this test always goes the same way");
        }
    }
    true
}
