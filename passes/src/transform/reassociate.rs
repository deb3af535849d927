//! Regroups integer sums so that the part that a loop does not change is one term, for `licm` to
//! hoist, and a constant comes last, for an address offset to absorb.
//!
//! ```text
//! t = j + row; u = t * 8; p = a + u    =>    r = row * 8; b = r + a; s = j * 8; p = b + s
//! ```
//!
//! Sound because wrapping addition and multiplication form a ring, and a sum looks through an
//! assignment only while that assignment's operands are unchanged.

use cranelift_entity::SecondaryMap;
use smallvec::SmallVec;

use crate::analysis::LoopWrites;
use crate::ir::{BinOp, Body, Edits, InstKind, Location, Loop, Operand, Rvalue, Ty, Value, Var};
use crate::pass::Context;

/// How many assignments deep a sum is flattened.
const MAX_DEPTH: u32 = 5;

/// An operand times a constant.
type Term = (Operand, i64);

/// A linear combination, and what it costs as it is written now.
#[derive(Default)]
struct Sum {
    invariant: SmallVec<[Term; 4]>,
    varying: SmallVec<[Term; 4]>,
    constant: i64,
    /// The operations that run each time round and would no longer be needed.
    operations: usize,
    /// An addressing mode is free, so it saves even the operations that it shares with other sums.
    is_address: bool,
}

#[derive(Clone, Copy, Default)]
struct Usage {
    reads: u32,
    /// The reads by sums, which are then the ones to regroup.
    in_sums: u32,
    as_address: u32,
}

struct Flattener<'a> {
    body: &'a Body,
    writes: LoopWrites,
    usage: SecondaryMap<Var, Usage>,
    /// The latest write to each variable, as far as the walk has come.
    written_at: SecondaryMap<Var, Option<Location>>,
}

pub(super) fn run(body: &mut Body, cx: &mut Context<'_>) {
    let loops = body.loops();
    if loops.is_empty() {
        return;
    }
    let mut flattener = Flattener {
        body,
        writes: LoopWrites::of(body),
        usage: usage(body),
        written_at: SecondaryMap::new(),
    };
    let mut found = Vec::new();
    for (at, inst) in body.insts() {
        if let (Some(id), InstKind::Assign(dest, value)) = (loops.innermost(at.block), &inst.kind) {
            found.extend(flattener.better_sum(*dest, *value, at, id).map(|sum| (at, *dest, sum)));
        }
        inst.def().into_iter().for_each(|dest| flattener.written_at[dest] = Some(at));
    }
    let mut edits = Edits::default();
    for (at, dest, sum) in found {
        cx.rewrote(body.stmt(at), "gathered the loop-invariant terms of a sum");
        let mut writer = Writer { ty: body.locals.vars[dest].ty, body, edits: &mut edits, at };
        let total = writer.sum(&sum);
        body.replace(at, InstKind::Assign(dest, Rvalue::Copy(total)));
    }
    edits.apply(body);
}

/// The two terms of an operation that is linear.
fn linear(value: Rvalue) -> Option<[Term; 2]> {
    let Rvalue::Binary(op, ty @ (Ty::I32 | Ty::I64), a, b) = value else { return None };
    match (op, b.as_int()) {
        (BinOp::Add, _) => Some([(a, 1), (b, 1)]),
        (BinOp::Sub, _) => Some([(a, 1), (b, -1)]),
        (BinOp::Mul, Some(factor)) => Some([(a, factor), (b, 0)]),
        (BinOp::Shl, Some(count)) => Some([(a, 1 << (count as u32 % ty.bits())), (b, 0)]),
        _ => None,
    }
}

fn usage(body: &Body) -> SecondaryMap<Var, Usage> {
    let mut usage = SecondaryMap::<Var, Usage>::new();
    body.for_each_use(|at, var| {
        usage[var].reads += 1;
        match body.inst(at).map(|inst| &inst.kind) {
            Some(
                InstKind::Assign(_, Rvalue::Load(_, address)) | InstKind::Store(_, address, _),
            ) => {
                usage[var].as_address += u32::from(address.base == var.into());
            }
            Some(InstKind::Assign(_, value)) => {
                usage[var].in_sums += u32::from(linear(*value).is_some())
            }
            _ => {}
        }
    });
    usage
}

/// The assignment being flattened.
#[derive(Clone, Copy)]
struct Root {
    at: Location,
    id: Loop,
}

impl Flattener<'_> {
    fn better_sum(&self, dest: Var, value: Rvalue, at: Location, id: Loop) -> Option<Sum> {
        let Usage { reads, in_sums, as_address } = self.usage[dest];
        let terms = linear(value).filter(|_| in_sums < reads)?;
        let is_address = as_address == reads;
        let (root, mut sum) = (Root { at, id }, Sum { is_address, ..Sum::default() });
        self.add_terms(root, &mut sum, terms, 1, 0, true);
        let scalings = sum.varying.iter().filter(|term| term.1.unsigned_abs() != 1).count();
        let has_fixed_part = !sum.invariant.is_empty() || (sum.constant != 0 && !is_address);
        let needed = (sum.varying.len() + scalings + usize::from(has_fixed_part)).checked_sub(1)?;
        (needed < sum.operations).then_some(sum)
    }

    /// Adds `factor` times an operation's terms, and says whether any of them varies.
    fn add_terms(
        &self,
        root: Root,
        sum: &mut Sum,
        terms: [Term; 2],
        factor: i64,
        depth: u32,
        is_saved: bool,
    ) -> bool {
        let mut varies = false;
        for (operand, inner_factor) in terms {
            let factor = factor.wrapping_mul(inner_factor);
            if let Some(constant) = operand.as_int() {
                sum.constant = sum.constant.wrapping_add(constant.wrapping_mul(factor));
            } else if let Some((var, terms)) =
                self.definition(root, operand).filter(|_| depth < MAX_DEPTH)
            {
                let is_saved = is_saved && (sum.is_address || self.usage[var].reads == 1);
                varies |= self.add_terms(root, sum, terms, factor, depth + 1, is_saved);
            } else if self.writes.is_invariant(operand, root.id) {
                sum.invariant.push((operand, factor));
            } else {
                sum.varying.push((operand, factor));
                varies = true;
            }
        }
        sum.operations += usize::from(varies && is_saved);
        varies
    }

    /// The terms that an operand was computed from in this block, if they still have those values.
    fn definition(&self, root: Root, operand: Operand) -> Option<(Var, [Term; 2])> {
        let var = operand.as_var()?;
        let at = self.written_at[var].filter(|at| at.block == root.at.block)?;
        let InstKind::Assign(_, value) = self.body[at.block].insts[at.index].kind else {
            return None;
        };
        let is_unchanged =
            |term: &Term| term.0.as_var().is_none_or(|read| self.written_at[read] < Some(at));
        linear(value).filter(|terms| terms.iter().all(is_unchanged)).map(|terms| (var, terms))
    }
}

struct Writer<'a> {
    body: &'a mut Body,
    edits: &'a mut Edits,
    at: Location,
    ty: Ty,
}

impl Writer<'_> {
    fn sum(&mut self, sum: &Sum) -> Operand {
        let constant = (Value::int(self.ty, sum.constant).into(), 1);
        let constant = (sum.constant != 0).then_some(constant);
        let comes_last = sum.is_address || sum.invariant.is_empty();
        let (fixed, last) = if comes_last { (None, constant) } else { (constant, None) };
        let terms = sum.invariant.iter().chain(&fixed).chain(&sum.varying).chain(&last);
        let total = terms.fold(None, |total, &term| Some(self.add(total, term)));
        total.expect("a sum has a varying term")
    }

    fn add(&mut self, total: Option<Operand>, (operand, factor): Term) -> Operand {
        match (total, factor) {
            (None, 1) => operand,
            (None, _) => self.operation(BinOp::Mul, operand, Operand::int(self.ty, factor)),
            (Some(total), -1) => self.operation(BinOp::Sub, total, operand),
            (Some(total), _) => {
                let term = self.add(None, (operand, factor));
                self.operation(BinOp::Add, total, term)
            }
        }
    }

    fn operation(&mut self, op: BinOp, a: Operand, b: Operand) -> Operand {
        let stmt = self.body.stmt(self.at);
        self.edits.compute(self.body, self.at, Rvalue::Binary(op, self.ty, a, b), stmt).into()
    }
}
