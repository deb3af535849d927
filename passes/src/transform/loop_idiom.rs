//! Replaces a loop that only fills or copies memory by one call of an intrinsic.
//!
//! ```text
//! L: u8[a + i] = 0; i = i + 1; if i < n goto L    =>    fill_memory(a + i, 0, n - i); i = n
//! ```
//!
//! Sound because the loop's stores are adjacent and ascending, and its trip count follows from the
//! first value that it tests. An index that wrapped on the way would have made an invalid access.
//! The loop itself stays for a short run, and for a copy that would read what it has written.

use hashbrown::HashMap;

use crate::analysis::Universe;
use crate::ir::{
    Access, Address, BinOp, Block, BlockData, Body, Call, Callee, Comparison, Inst, InstKind,
    Intrinsic, Loop, Operand, Rvalue, Stmt, Terminator, TerminatorKind, Ty, UnOp, Var,
};
use crate::pass::Context;

const MAX_INSTS: usize = 16;
/// Fewer trips than this are quicker than the arithmetic and the call.
const MIN_TRIPS: i64 = 12;
const MAX_STRIDE: u64 = 1 << 16;

struct Idiom {
    id: Loop,
    /// The variables that outlive an iteration, and how far each moves in one.
    counters: Vec<(Var, i64)>,
    /// The test for going round again, with the moving value on the left, and how far that moves.
    test: (Comparison, i64),
    exit: Block,
}

pub(super) fn run(body: &mut Body, cx: &mut Context<'_>) {
    let loops = body.loops();
    let mut single_blocks = loops.leaves().filter(|&id| loops.blocks(id).len() == 1).peekable();
    if single_blocks.peek().is_none() {
        return;
    }
    let is_crossing = Universe::Crossing.members(body);
    let idioms: Vec<_> = single_blocks.filter_map(|id| recognize(body, id, &is_crossing)).collect();
    let preheaders = body.ensure_preheaders(&Vec::from_iter(idioms.iter().map(|idiom| idiom.id)));
    let mut placements = Vec::new();
    for (idiom, preheader) in idioms.iter().zip(preheaders) {
        let (header, first_new) = (loops[idiom.id].header, body.blocks().len());
        let stmt = body[header].terminator.stmt;
        cx.rewrote(stmt, "did the work of the loop in one copy or fill");
        Writer { body, block: preheader, header, stmt }.shortcut(idiom);
        placements.extend(body.blocks().keys().skip(first_new).map(|block| (header, block)));
    }
    if !placements.is_empty() {
        body.move_blocks_before(&placements);
    }
}

/// How far a value moves from one iteration to the next.
#[derive(Clone, Copy, Default)]
struct Motion {
    stride: i64,
    /// Whether that holds only of an address, because a narrower value is taken not to wrap.
    is_widened: bool,
}

/// The motions of the variables that a loop assigns, as far as a walk through it has come.
struct Motions(HashMap<Var, Option<Motion>>);

impl Motions {
    fn of(&self, operand: Operand) -> Option<Motion> {
        operand
            .as_var()
            .and_then(|var| self.0.get(&var).copied())
            .unwrap_or(Some(Motion::default()))
    }

    fn of_value(&self, value: Rvalue) -> Option<Motion> {
        let (a, factor, b) = match value {
            Rvalue::Copy(a) => return self.of(a),
            Rvalue::Unary(UnOp::Sext | UnOp::Zext, _, a) => {
                return Some(Motion { is_widened: true, ..self.of(a)? });
            }
            Rvalue::Binary(BinOp::Add, Ty::I32 | Ty::I64, a, b) => (a, 1, self.of(b)?),
            Rvalue::Binary(BinOp::Mul, _, a, b) => (a, b.as_int()?, Motion::default()),
            Rvalue::Binary(BinOp::Shl, _, a, b) if let Some(count @ 0..16) = b.as_int() => {
                (a, 1 << count, Motion::default())
            }
            _ => return None,
        };
        let a = self.of(a)?;
        let stride = a.stride.checked_mul(factor)?.checked_add(b.stride)?;
        let is_widened = a.is_widened || b.is_widened;
        (stride.unsigned_abs() <= MAX_STRIDE).then_some(Motion { stride, is_widened })
    }

    fn walks(&self, access: Access, address: Address) -> bool {
        self.of(address.base).is_some_and(|motion| motion.stride == access.size().into())
    }
}

fn recognize(body: &Body, id: Loop, is_crossing: &[bool]) -> Option<Idiom> {
    let block = body.loops()[id].header;
    let BlockData { insts, terminator } =
        Some(&body[block]).filter(|b| b.insts.len() <= MAX_INSTS)?;
    let counters = counters(insts, is_crossing)?;
    let moving = |&(var, stride): &(Var, i64)| (var, Some(Motion { stride, is_widened: false }));
    let (mut motions, mut loaded, mut stores) =
        (Motions(counters.iter().map(moving).collect()), None, 0);
    for inst in insts {
        match inst.kind {
            InstKind::Assign(dest, Rvalue::Load(access, from))
                if stores == 0 && loaded.is_none() =>
            {
                loaded = Some(motions.walks(access, from).then_some((dest, access.size()))?);
                motions.0.insert(dest, None);
            }
            InstKind::Assign(dest, value) => {
                _ = motions.0.insert(dest, Some(motions.of_value(value)?))
            }
            InstKind::Store(access, to, value) if motions.walks(access, to) => {
                let is_idiom = match loaded {
                    Some((var, size)) => {
                        value == var.into() && size == access.size() && motions.of(value).is_none()
                    }
                    None => motions.of(value)?.stride == 0 && filling(access, value).is_some(),
                };
                stores += is_idiom.then_some(1)?;
            }
            _ => return None,
        }
    }
    let test = terminator.condition_for(block).filter(|test| stores == 1 && test.ty.is_int())?;
    let test = if motions.of(test.lhs)?.stride == 0 { test.swapped() } else { test };
    let (left, right) = (motions.of(test.lhs)?, motions.of(test.rhs)?);
    let is_countable = !left.is_widened && right.stride == 0 && approaches(test, left.stride);
    let exit = terminator.kind.targets().into_iter().find(|&target| target != block)?;
    is_countable.then_some(Idiom { id, counters, test: (test, left.stride), exit })
}

/// The variables that outlive an iteration, if each is assigned just once, as `v = v + c`.
fn counters(insts: &[Inst], is_crossing: &[bool]) -> Option<Vec<(Var, i64)>> {
    let mut counters = Vec::<(Var, i64)>::new();
    for inst in
        insts.iter().filter(|inst| inst.def().is_some_and(|var| is_crossing[var.as_u32() as usize]))
    {
        let (var, stride) = inst.as_step().filter(|step| step.1.unsigned_abs() <= MAX_STRIDE)?;
        if counters.iter().any(|counter| counter.0 == var) {
            return None;
        }
        counters.push((var, stride));
    }
    Some(counters)
}

/// The byte that a store repeats.
fn filling(access: Access, value: Operand) -> Option<Operand> {
    if access.size() == 1 {
        return Some(value);
    }
    let bytes = value.as_const()?.bits().to_le_bytes();
    let is_uniform = bytes[..access.size() as usize].iter().all(|&byte| byte == bytes[0]);
    is_uniform.then(|| Operand::int(Ty::I32, bytes[0].into()))
}

/// Whether a value with this stride moves toward the end of a test, and cannot step over the end
/// of its type before it gets there.
fn approaches(test: Comparison, stride: i64) -> bool {
    let is_upward = match test.op {
        BinOp::Lt | BinOp::Le | BinOp::LtU | BinOp::LeU => true,
        BinOp::Gt | BinOp::Ge | BinOp::GtU | BinOp::GeU => false,
        BinOp::Ne => stride > 0,
        _ => return false,
    };
    stride != 0 && is_upward == (stride > 0) && (stride.abs() == 1 || test.ty == Ty::I64)
}

/// Appends code before a loop.
struct Writer<'a> {
    body: &'a mut Body,
    block: Block,
    header: Block,
    stmt: Stmt,
}

/// What the first iteration would do.
struct First {
    to: Operand,
    /// An address to copy from, or a byte to fill with.
    source: Result<Operand, Operand>,
    size: u32,
    test: Comparison,
}

impl Writer<'_> {
    fn shortcut(mut self, idiom: &Idiom) {
        let first = self.first_iteration(idiom);
        let trips = self.trips(first.test, idiom.test.1);
        let size = self.long(BinOp::Mul, trips, long(first.size.into()));
        let (intrinsic, source) = match first.source {
            Ok(from) => {
                let lead = self.long(BinOp::Sub, first.to, from);
                self.require(Comparison { op: BinOp::GeU, ty: Ty::I64, lhs: lead, rhs: size });
                (Intrinsic::CopyMemory, from)
            }
            Err(byte) => (Intrinsic::FillMemory, byte),
        };
        let call = Call {
            dest: None,
            callee: Callee::Intrinsic(intrinsic),
            args: vec![first.to, source, size],
        };
        self.push(InstKind::Call(Box::new(call)));
        for &(var, stride) in &idiom.counters {
            let (ty, mut moved) =
                (self.body.locals.vars[var].ty, self.long(BinOp::Mul, trips, long(stride)));
            if ty == Ty::I32 {
                moved = self.compute(Rvalue::Unary(UnOp::Wrap, Ty::I64, moved));
            }
            self.push(InstKind::Assign(var, Rvalue::Binary(BinOp::Add, ty, var.into(), moved)));
        }
        self.body.set_terminator(self.block, TerminatorKind::Jump(idiom.exit));
    }

    /// Does the loop's arithmetic once, into fresh variables.
    fn first_iteration(&mut self, idiom: &Idiom) -> First {
        let (mut values, mut from, mut store) = (HashMap::<Operand, Operand>::new(), None, None);
        let current =
            |values: &HashMap<_, _>, operand| values.get(&operand).copied().unwrap_or(operand);
        for mut inst in self.body[self.header].insts.clone() {
            inst.for_each_operand_mut(|operand| *operand = current(&values, *operand));
            match inst.kind {
                InstKind::Assign(_, Rvalue::Load(_, address)) => from = Some(self.pointer(address)),
                InstKind::Assign(dest, value) => {
                    _ = values.insert(dest.into(), self.compute(value))
                }
                InstKind::Store(access, to, value) => {
                    store = Some((access, self.pointer(to), value))
                }
                InstKind::Call(_) => {}
            }
        }
        let (access, to, value) = store.expect("an idiom has a store");
        let (test, _) = idiom.test;
        First {
            to,
            source: from.ok_or_else(|| filling(access, value).expect("an idiom copies or fills")),
            size: access.size(),
            test: Comparison {
                lhs: current(&values, test.lhs),
                rhs: current(&values, test.rhs),
                ..test
            },
        }
    }

    /// The number of iterations. Leaves for the loop unless that is worthwhile and far from
    /// wrapping.
    fn trips(&mut self, test: Comparison, stride: i64) -> Operand {
        self.require(test);
        let (low, high) = if stride > 0 { (test.lhs, test.rhs) } else { (test.rhs, test.lhs) };
        let mut distance = self.compute(Rvalue::Binary(BinOp::Sub, test.ty, high, low));
        if test.ty == Ty::I32 {
            distance = self.compute(Rvalue::Unary(UnOp::Zext, Ty::I32, distance));
        }
        let excess = self.long(BinOp::Sub, distance, long(MIN_TRIPS * stride.abs()));
        self.require(Comparison { op: BinOp::LtU, ty: Ty::I64, lhs: excess, rhs: long(1 << 31) });
        let includes_bound = matches!(test.op, BinOp::Le | BinOp::LeU | BinOp::Ge | BinOp::GeU);
        let rounding = 2 * stride.abs() - i64::from(!includes_bound);
        let span = self.long(BinOp::Add, distance, long(rounding));
        self.long(BinOp::DivU, span, long(stride.abs()))
    }

    /// Goes on in a new block if a test holds, and else runs the loop.
    fn require(&mut self, test: Comparison) {
        let next = self.body.add_block(BlockData::jump(self.header, self.stmt));
        let kind = TerminatorKind::Branch(test, next, self.header);
        *self.body.terminator_mut(self.block) = Terminator { kind, stmt: self.stmt };
        self.block = next;
    }

    fn pointer(&mut self, address: Address) -> Operand {
        self.long(BinOp::Add, address.base, long(address.offset.into()))
    }

    fn long(&mut self, op: BinOp, a: Operand, b: Operand) -> Operand {
        self.compute(Rvalue::Binary(op, Ty::I64, a, b))
    }

    fn compute(&mut self, value: Rvalue) -> Operand {
        let ty = value.ty(|operand| self.body.locals.ty(operand)).expect("the value is well typed");
        let result = self.body.locals.add_temp(ty);
        self.push(InstKind::Assign(result, value));
        result.into()
    }

    fn push(&mut self, kind: InstKind) {
        self.body.insts_mut(self.block).push(Inst { kind, stmt: self.stmt });
    }
}

fn long(n: i64) -> Operand {
    Operand::int(Ty::I64, n)
}
