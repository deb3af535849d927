//! Constant folding and algebraic simplification.
//!
//! ```text
//! t = p + 8             t = p + 8
//! x = i32[t + 4]   =>   x = i32[p + 12]
//! y = x * 4             y = x << 2
//! ```
//!
//! Every rule is an identity of the wrapping integers or of IEEE 754, exact for all operands, and
//! none makes an instruction dearer. A rule may look at the assignment that computed an operand
//! where that is *available*: the operand still equals that right side.

mod binary;
mod compare;
mod known;
mod memory;
mod unary;

use cranelift_entity::SecondaryMap;

use self::known::Known;
use crate::analysis::{Available, Facts, evaluate, solve};
use crate::ir::{
    BinOp, Block, Body, Comparison, Edits, Inst, InstKind, Location, Operand, Rvalue,
    TerminatorKind,
};
use crate::pass::Context;

/// The most rules that are applied to one instruction in one run.
const STEP_LIMIT: usize = 32;

pub(super) fn run(body: &mut Body, cx: &mut Context<'_>) {
    let facts = Facts::assignments(body, cx.decls, |dest, value| match value {
        Rvalue::Copy(source) => source.as_var().is_none() && body.locals.vars[dest].name.is_none(),
        Rvalue::Load(access, address) => access.size() < 4 || address.base.is_address(),
        _ => true,
    });
    let mut constants = SecondaryMap::new();
    let mut edits = Edits::default();
    solve(Available(&facts), body).rewrite(body, |body, at, state| {
        let known = Known { decls: cx.decls, facts: &facts, state, constants: &constants };
        // Constants in named variables are left to `const-prop`; these are parts of an expression.
        let mut changed = false;
        body.edit_operands(at, |operand| {
            if let Some(constant) = known.constant(*operand) {
                (*operand, changed) = (constant, true);
            }
        });
        let remark = match body.inst(at) {
            Some(_) => fold_inst(&known, body, at, &mut edits),
            None => fold_terminator(&known, body, at.block),
        };
        if let Some(remark) = remark.or(changed.then_some("folded a constant operand")) {
            cx.rewrote(body.stmt(at), remark);
        }
        if let Some(fact) = facts.established_at(at)
            && let Some(&Inst { kind: InstKind::Assign(dest, Rvalue::Copy(value)), .. }) =
                body.inst(at)
            && value.as_var().is_none()
            && body.locals.vars[dest].name.is_none()
        {
            constants[fact] = Some(value);
        }
    });
    edits.apply(body);
}

/// The ever simpler forms of an rvalue, itself excluded.
fn simplifications(known: &Known<'_>, value: Rvalue) -> impl Iterator<Item = Rvalue> {
    let step = |&value: &Rvalue| match (value, evaluate::rvalue(value, known.decls)) {
        (Rvalue::Copy(_), _) => None,
        (_, Some(constant)) => Some(Rvalue::Copy(constant)),
        (Rvalue::Unary(op, ty, a), _) => unary::simplify(known, op, ty, a),
        (Rvalue::Binary(op, ty, a, b), _) => binary::simplify(known, op, ty, a, b),
        (Rvalue::Select(condition, a, b), _) => compare::simplify_select(known, condition, a, b),
        (Rvalue::Load(access, address), _) => {
            memory::simplify_address(known, address).map(|address| Rvalue::Load(access, address))
        }
    };
    std::iter::successors(step(&value), step).take(STEP_LIMIT)
}

fn fold_inst(
    known: &Known<'_>,
    body: &mut Body,
    at: Location,
    edits: &mut Edits,
) -> Option<&'static str> {
    let (kind, remark) = match body.inst(at)?.kind {
        InstKind::Assign(dest, old) => {
            let new = simplifications(known, old).last()?;
            (InstKind::Assign(dest, new), describe(old, new))
        }
        InstKind::Store(access, address, value) => {
            (memory::simplify_store(known, access, address, value)?, "simplified a store")
        }
        InstKind::Call(_) => return memory::fold_call(known.decls, body, at, edits),
    };
    body.replace(at, kind);
    Some(remark)
}

fn describe(old: Rvalue, new: Rvalue) -> &'static str {
    use BinOp::{And, Div, DivU, Mul, Rem, RemU, Shl, ShrU};
    match (old, new) {
        (_, Rvalue::Copy(Operand::Var(_))) => "removed an operation that changes nothing",
        (_, Rvalue::Copy(_)) => "folded an expression to a constant",
        (_, Rvalue::Load(..)) => "folded an offset into a load",
        (
            Rvalue::Binary(Mul | Div | DivU | Rem | RemU, ..),
            Rvalue::Binary(Shl | ShrU | And, ..),
        ) => "turned arithmetic by a power of two into a shift or mask",
        _ => "simplified an expression",
    }
}

fn fold_terminator(known: &Known<'_>, body: &mut Body, block: Block) -> Option<&'static str> {
    let old = &body[block].terminator.kind;
    let new = match *old {
        TerminatorKind::Branch(test, then, otherwise) => fold_branch(known, test, then, otherwise)?,
        _ => TerminatorKind::Jump(evaluate::target(old, |operand| operand)?),
    };
    let is_decided = matches!(new, TerminatorKind::Jump(_));
    body.set_terminator(block, new);
    Some(if is_decided { "this test always goes the same way" } else { "simplified a test" })
}

fn fold_branch(
    known: &Known<'_>,
    test: Comparison,
    then: Block,
    otherwise: Block,
) -> Option<TerminatorKind> {
    // A float ordering has no negation, but a branch on it can exchange its targets.
    if let (BinOp::Eq, Some(0)) = (test.op, test.rhs.as_int())
        && let Some(inner) = known.comparison(test.lhs).filter(|inner| inner.negated().is_none())
    {
        return Some(TerminatorKind::Branch(inner, otherwise, then));
    }
    let as_terminator = |value| match value {
        Rvalue::Copy(truth) => {
            Some(TerminatorKind::Jump(if truth.as_int()? != 0 { then } else { otherwise }))
        }
        _ => Some(TerminatorKind::Branch(Comparison::from_rvalue(value)?, then, otherwise)),
    };
    simplifications(known, test.to_rvalue()).filter_map(as_terminator).last()
}
