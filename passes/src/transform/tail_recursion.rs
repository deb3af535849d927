//! Turns a function's last call to itself into a jump.
//!
//! ```text
//! f(n): if n == 0 return 1         f(n): k = 1
//!       t = f(n - 1)         =>       L: if n == 0 return k * 1
//!       return n * t                     k = k * n; n = n - 1; goto L
//! ```
//!
//! Sound because the caller has nothing left to do but one integer operation that is associative
//! and commutative, and because no address of its frame has escaped. A function that can end only
//! by overflowing the stack is left to do so.

use cranelift_entity::EntityRef;

use crate::analysis::{Aliasing, Liveness};
use crate::ir::{
    BinOp, Block, Body, Call, Inst, InstKind, Location, Operand, Rvalue, Stmt, TerminatorKind, Ty,
    Var,
};
use crate::pass::Context;

/// How many instructions and jumps may lie between a tail call and its return.
const MAX_DISTANCE: usize = 8;

struct TailCall {
    at: Location,
    /// The arithmetic after the call that does not need its result.
    independent: Vec<Inst>,
    /// What is done to the result before it is returned.
    pending: Option<(BinOp, Operand)>,
}

/// The operations that are still due on whatever is returned, as one.
#[derive(Clone, Copy)]
struct Accumulator {
    op: BinOp,
    ty: Ty,
    var: Var,
}

pub(super) fn run(body: &mut Body, cx: &mut Context<'_>) {
    let own = body.direct_calls().filter(|&(_, callee, _)| callee == cx.function);
    let mut calls: Vec<_> = own.filter_map(|(at, _, call)| tail_call(body, at, call)).collect();
    let op = calls.iter().find_map(|call| call.pending).map(|pending| pending.0);
    calls.retain(|call| call.pending.is_none_or(|pending| Some(pending.0) == op));
    if calls.is_empty()
        || !can_return_without(body, &calls)
        || body.manages_stack()
        || Aliasing::new(body, cx.decls).has_escaping_slot()
    {
        return;
    }
    let unassigned = Liveness::compute(body).read_before_assigned(body);
    let result = cx.decls.functions[cx.function].signature.result;
    let accumulator =
        op.zip(result).map(|(op, ty)| Accumulator { op, ty, var: body.locals.add_temp(ty) });
    for call in &calls {
        cx.rewrote(body.stmt(call.at), "turned a tail call into a jump");
        pass_arguments(body, call, accumulator, &unassigned);
    }
    let (entry, head) = (body.entry(), body.split_block(body.start_of(body.entry())));
    for call in &calls {
        let block = if call.at.block == entry { head } else { call.at.block };
        body.set_terminator(block, TerminatorKind::Jump(head));
    }
    if let Some(accumulator) = accumulator {
        accumulator.install(body);
    }
    let rest = body.blocks().keys().filter(|&block| block != entry && block != head);
    body.reorder_blocks(&[entry, head].into_iter().chain(rest).collect::<Vec<_>>());
    body.remove_unreachable_blocks();
}

/// Follows a call to the return of its result, if nothing on the way stops it being a jump.
fn tail_call(body: &Body, at: Location, call: &Call) -> Option<TailCall> {
    let mut tail = TailCall { at, independent: Vec::new(), pending: None };
    // The variables that hold the result, and all that have been derived from it.
    let (mut holder, mut derived) = (call.dest, Vec::from_iter(call.dest));
    let mut next = Location { index: at.index + 1, ..at };
    for _ in 0..MAX_DISTANCE {
        let Some(inst) = body.inst(next) else {
            match body[next.block].terminator.kind {
                TerminatorKind::Jump(target) => next = body.start_of(target),
                TerminatorKind::Return(value) => {
                    return value.is_none_or(|v| Some(v) == holder.map(Into::into)).then_some(tail);
                }
                _ => return None,
            }
            continue;
        };
        next.index += 1;
        let InstKind::Assign(dest, value) = inst.kind else { return None };
        let is_derived = |x: Operand| x.as_var().is_some_and(|var| derived.contains(&var));
        let mut is_independent = tail.pending.is_none() && !derived.contains(&dest);
        value.for_each_operand(|operand| is_independent &= !is_derived(operand));
        let result = holder.map(Operand::from);
        match value {
            _ if !inst.is_arithmetic() => return None,
            _ if is_independent => {
                tail.independent.push(inst.clone());
                continue;
            }
            Rvalue::Copy(source) if Some(source) == result => {}
            Rvalue::Binary(op, ty, a, b) if ty.is_int() && identity(op).is_some() => {
                let other =
                    if Some(a) == result { b } else { Some(a).filter(|_| Some(b) == result)? };
                if is_derived(other) || tail.pending.replace((op, other)).is_some() {
                    return None;
                }
            }
            _ => return None,
        }
        holder = Some(dest);
        derived.push(dest);
    }
    None
}

/// The identity of an operation that can be accumulated.
fn identity(op: BinOp) -> Option<i64> {
    match op {
        BinOp::Add | BinOp::Or | BinOp::Xor => Some(0),
        BinOp::Mul => Some(1),
        BinOp::And => Some(-1),
        _ => None,
    }
}

/// Whether some path ends without making one of the calls.
fn can_return_without(body: &Body, calls: &[TailCall]) -> bool {
    let (cfg, mut seen) = (body.cfg(), vec![false; body.blocks().len()]);
    calls.iter().for_each(|call| seen[call.at.block.index()] = true);
    let mut pending = vec![body.entry()];
    while let Some(block) = pending.pop() {
        if !std::mem::replace(&mut seen[block.index()], true) {
            if cfg.successors(block).is_empty() {
                return true;
            }
            pending.extend(cfg.successors(block));
        }
    }
    false
}

/// Replaces a call and what follows it in its block by the assignments that start a new call.
fn pass_arguments(body: &mut Body, tail: &TailCall, total: Option<Accumulator>, zeroed: &[Var]) {
    let removed = body.insts_mut(tail.at.block).drain(tail.at.index..).next();
    let Some(Inst { kind: InstKind::Call(call), stmt }) = removed else { return };
    let copy = |dest, source| Inst::assign(dest, Rvalue::Copy(source), stmt);
    let params = body.locals.params.clone();
    let saved: Vec<_> =
        params.iter().map(|&var| body.locals.add_temp(body.locals.vars[var].ty)).collect();
    let mut insts: Vec<_> = saved.iter().zip(call.args).map(|(&var, arg)| copy(var, arg)).collect();
    insts.extend_from_slice(&tail.independent);
    insts.extend(
        total.zip(tail.pending).map(|(total, (_, term))| total.with(total.var, term, stmt)),
    );
    insts.extend(params.iter().zip(saved).map(|(&param, var)| copy(param, var.into())));
    insts.extend(zeroed.iter().map(|&var| copy(var, body.locals.zero(var))));
    body.insts_mut(tail.at.block).extend(insts);
}

impl Accumulator {
    fn with(self, dest: Var, term: Operand, stmt: Stmt) -> Inst {
        Inst::assign(dest, Rvalue::Binary(self.op, self.ty, self.var.into(), term), stmt)
    }

    /// Starts it at the entry, and applies it at every return.
    fn install(self, body: &mut Body) {
        let (entry, blocks): (_, Vec<Block>) = (body.entry(), body.blocks().keys().collect());
        let start = Rvalue::Copy(Operand::int(self.ty, identity(self.op).unwrap_or_default()));
        let stmt = body[entry].terminator.stmt;
        body.insts_mut(entry).push(Inst::assign(self.var, start, stmt));
        for block in blocks {
            if let TerminatorKind::Return(Some(value)) = body[block].terminator.kind {
                let (total, stmt) = (body.locals.add_temp(self.ty), body[block].terminator.stmt);
                body.insts_mut(block).push(self.with(total, value, stmt));
                body.set_terminator(block, TerminatorKind::Return(Some(total.into())));
            }
        }
    }
}
