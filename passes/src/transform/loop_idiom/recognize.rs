//! Recognizes a loop of one block that stores to adjacent places a countable number of times.

use cranelift_entity::SecondaryMap;
use hashbrown::HashMap;

use crate::ir::{
    Access, Address, BinOp, Block, BlockData, Body, Comparison, Inst, InstKind, Operand, Rvalue,
    Ty, UnOp, Var,
};

const MAX_INSTS: usize = 16;
const MAX_STRIDE: u64 = 1 << 16;

/// A loop that only fills or copies.
pub(super) struct Idiom {
    /// The variables that outlive an iteration, and how far each moves in one.
    pub(super) counters: Vec<(Var, i64)>,
    /// The test for going round again, with the moving value on the left.
    pub(super) test: Comparison,
    /// How far that value moves.
    pub(super) stride: i64,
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
        let assigned = operand.as_var().and_then(|var| self.0.get(&var).copied());
        assigned.unwrap_or(Some(Motion::default()))
    }

    fn of_value(&self, value: Rvalue) -> Option<Motion> {
        let (a, factor, b) = match value {
            Rvalue::Copy(a) => return self.of(a),
            Rvalue::Unary(UnOp::Sext | UnOp::Zext, _, a) => {
                return self
                    .of(a)
                    .map(|narrow| Motion { is_widened: narrow.stride != 0, ..narrow });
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

    /// Whether each iteration touches the bytes just after those of the last.
    fn walks(&self, access: Access, address: Address) -> bool {
        self.of(address.base).is_some_and(|motion| motion.stride == access.size().into())
    }
}

pub(super) fn idiom(
    body: &Body,
    block: Block,
    is_crossing: &SecondaryMap<Var, bool>,
) -> Option<Idiom> {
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
    let is_exact = !left.is_widened && !right.is_widened;
    let is_countable = is_exact && right.stride == 0 && approaches(test, left.stride);
    is_countable.then_some(Idiom { counters, test, stride: left.stride })
}

/// The variables that outlive an iteration, if each is assigned just once, as `v = v + c`.
fn counters(insts: &[Inst], is_crossing: &SecondaryMap<Var, bool>) -> Option<Vec<(Var, i64)>> {
    let mut counters = Vec::<(Var, i64)>::new();
    for inst in insts.iter().filter(|inst| inst.def().is_some_and(|var| is_crossing[var])) {
        let (var, stride) = inst.as_step().filter(|step| step.1.unsigned_abs() <= MAX_STRIDE)?;
        if counters.iter().any(|counter| counter.0 == var) {
            return None;
        }
        counters.push((var, stride));
    }
    Some(counters)
}

/// The byte that a store repeats.
pub(super) fn filling(access: Access, value: Operand) -> Option<Operand> {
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
