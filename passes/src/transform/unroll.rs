//! Runs a small counted loop four iterations at a time, with one test and one step for each
//! counter.
//!
//! ```text
//! L: f(i); i = i + 1; if i < n goto L    =>    U: f(i); f(i + 1); f(i + 2); f(i + 3); i = i + 4
//!                                                 if i < n - 3 goto U; if i < n goto L
//! ```
//!
//! Sound because the fast loop runs only while `i < n - 3`, with that subtraction known not to
//! wrap: then the three tests that it leaves out would all pass, and `i + 3` does not wrap either.
//! The original loop does what remains.

use hashbrown::HashMap;

use crate::analysis::Universe;
use crate::analysis::induction::{Induction, is_signed_order};
use crate::ir::{
    BinOp, Block, BlockData, Body, Comparison, Inst, InstKind, Loop, Operand, Rvalue, Stmt,
    Terminator, TerminatorKind, Ty, UnOp, Var,
};
use crate::pass::Context;

const FACTOR: i64 = 4;
const MAX_INSTS: usize = 14;
const MAX_STRIDE: u64 = 1 << 16;

/// A loop of one block that a counter ends.
#[derive(Clone, Copy)]
struct Counted {
    id: Loop,
    /// The test for going round again, with the counter on the left.
    test: Comparison,
    /// An ordering of the counter and the bound that implies the test.
    ordering: BinOp,
    stride: i64,
}

pub(super) fn run(body: &mut Body, cx: &mut Context<'_>) {
    let loops = body.loops();
    let wanted: Vec<_> = loops.leaves().filter_map(|id| counted(body, id)).collect();
    if wanted.is_empty() {
        return;
    }
    let is_crossing = Universe::Crossing.members(body);
    let preheaders =
        body.ensure_preheaders(&wanted.iter().map(|counted| counted.id).collect::<Vec<_>>());
    let mut placements = Vec::new();
    for (counted, preheader) in wanted.iter().zip(preheaders) {
        let header = loops[counted.id].header;
        cx.rewrote(body[header].terminator.stmt, format_args!("unrolled the loop {FACTOR} times"));
        placements.extend(
            unroll(body, counted, header, preheader, &is_crossing).map(|block| (header, block)),
        );
    }
    body.move_blocks_before(&placements);
}

fn counted(body: &Body, id: Loop) -> Option<Counted> {
    let &[block] = body.loops().blocks(id) else { return None };
    let insts = &body[block].insts;
    if insts.len() > MAX_INSTS || insts.iter().any(|inst| matches!(inst.kind, InstKind::Call(_))) {
        return None;
    }
    Induction::of(body, id).counters.iter().find_map(|counter| {
        let ([step], [guard]) = (&counter.steps[..], &counter.guards[..]) else { return None };
        let (_, stride) =
            insts[step.at.index].as_step().filter(|step| step.1.unsigned_abs() <= MAX_STRIDE)?;
        let ordering = match (guard.stays_if.op, stride) {
            (op @ (BinOp::Lt | BinOp::Le | BinOp::LtU | BinOp::LeU), 1..) => op,
            (op @ (BinOp::Gt | BinOp::Ge | BinOp::GtU | BinOp::GeU), ..=-1) => op,
            (BinOp::Ne, 1..) => BinOp::Lt,
            (BinOp::Ne, ..=-1) => BinOp::Gt,
            _ => return None,
        };
        Some(Counted { id, test: guard.stays_if, ordering, stride })
    })
}

/// Adds the test before the fast loop, the fast loop, and the test after it.
fn unroll(
    body: &mut Body,
    counted: &Counted,
    header: Block,
    preheader: Block,
    is_crossing: &[bool],
) -> [Block; 3] {
    let (Counted { test, ordering, stride, .. }, stmt) = (*counted, body[header].terminator.stmt);
    // Sign extension is free, and at 64 bits the limit cannot wrap.
    let is_widened =
        test.ty == Ty::I32 && is_signed_order(ordering) && test.rhs.as_const().is_none();
    let ty = if is_widened { Ty::I64 } else { test.ty };
    let mut copier = Copier { offsets: HashMap::new(), insts: Vec::new(), counted };
    let widened = |copier: &mut Copier<'_>, body: &mut Body, value| match is_widened {
        true => copier.compute(body, Rvalue::Unary(UnOp::Sext, Ty::I32, value), ty, stmt).into(),
        false => value,
    };
    let (bound, margin) =
        (widened(&mut copier, body, test.rhs), Operand::int(ty, (FACTOR - 1) * stride));
    let limit =
        copier.compute(body, Rvalue::Binary(BinOp::Sub, ty, bound, margin), ty, stmt).into();
    let did_not_wrap = Comparison { op: ordering, ty, lhs: limit, rhs: bound };
    body.insts_mut(preheader).append(&mut copier.insts);

    let has_room = |lhs| Comparison { op: ordering, ty, lhs, rhs: limit };
    let has_room_at_first = has_room(widened(&mut copier, body, test.lhs));
    let first_test = std::mem::take(&mut copier.insts);
    (0..FACTOR).for_each(|round| copier.iteration(body, header, is_crossing, round));
    let has_room_again = has_room(widened(&mut copier, body, test.lhs));
    let [before, fast, after] =
        [0, 1, 2].map(|index| Block::from_u32(body.blocks().len() as u32 + index));
    let exit = body[header]
        .terminator
        .kind
        .targets()
        .into_iter()
        .find(|&target| target != header)
        .expect("a counted loop has an exit");
    for (insts, test, then, otherwise) in [
        (first_test, has_room_at_first, fast, header),
        (copier.insts, has_room_again, fast, after),
        (vec![], test, header, exit),
    ] {
        body.add_block(BlockData {
            insts,
            terminator: Terminator { kind: TerminatorKind::Branch(test, then, otherwise), stmt },
        });
    }
    let entrance = TerminatorKind::Branch(did_not_wrap, before, header);
    body.set_terminator(
        preheader,
        if is_widened { TerminatorKind::Jump(before) } else { entrance },
    );
    [before, fast, after]
}

/// Copies iterations, putting off every step until the last.
struct Copier<'a> {
    counted: &'a Counted,
    /// How far each variable lags behind the value that it would have had.
    offsets: HashMap<Var, i64>,
    insts: Vec<Inst>,
}

impl Copier<'_> {
    fn iteration(&mut self, body: &mut Body, block: Block, is_crossing: &[bool], round: i64) {
        let insts = body.duplicate(block, is_crossing).insts;
        let is_only_write = |var| insts.iter().filter(|inst| inst.def() == Some(var)).count() == 1;
        for inst in &insts {
            let Some((var, stride)) = inst.as_step().filter(|step| is_only_write(step.0)) else {
                self.copy(body, inst.clone());
                continue;
            };
            let offset = self.offsets.remove(&var).unwrap_or(0).wrapping_add(stride);
            if round + 1 < FACTOR {
                self.offsets.insert(var, offset);
            } else {
                self.insts.push(Inst::assign(var, displaced(body, var, offset), inst.stmt));
            }
        }
    }

    fn copy(&mut self, body: &mut Body, mut inst: Inst) {
        let (Counted { test, ordering, .. }, stmt) = (*self.counted, inst.stmt);
        let exact_widening = if is_signed_order(ordering) { UnOp::Sext } else { UnOp::Zext };
        if let InstKind::Assign(_, value) = &mut inst.kind
            && *value == Rvalue::Unary(exact_widening, Ty::I32, test.lhs)
            && let Some(&offset) = test.lhs.as_var().and_then(|counter| self.offsets.get(&counter))
        {
            // The counter does not wrap, so the offset can go outside, where an address absorbs it.
            let wide = self.compute(body, *value, Ty::I64, stmt);
            *value = displaced(body, wide, offset);
        } else {
            inst.for_each_operand_mut(|operand| {
                if let Operand::Var(var) = operand
                    && let Some(&offset) = self.offsets.get(var)
                {
                    let (value, ty) = (displaced(body, *var, offset), body.locals.vars[*var].ty);
                    *var = self.compute(body, value, ty, stmt);
                }
            });
        }
        self.insts.push(inst);
    }

    fn compute(&mut self, body: &mut Body, value: Rvalue, ty: Ty, stmt: Stmt) -> Var {
        let temporary = body.locals.add_temp(ty);
        self.insts.push(Inst::assign(temporary, value, stmt));
        temporary
    }
}

fn displaced(body: &Body, var: Var, offset: i64) -> Rvalue {
    let ty = body.locals.vars[var].ty;
    Rvalue::Binary(BinOp::Add, ty, var.into(), Operand::int(ty, offset))
}
