//! Recomputes address arithmetic at each use, where the engine's addressing modes do it for free.
//!
//! ```text
//! p = a + k; x = load [p]; store [p], y    =>    p = a + k; x = load [p]; q = a + k; store [q], y
//! ```
//!
//! This undoes what `cse` does to addresses, so it runs late. Sound because the variable is
//! assigned once, and on every path to each use that assignment ran and no operand of it has
//! changed since.

use cranelift_entity::SecondaryMap;
use hashbrown::HashSet;
use smallvec::SmallVec;

use crate::analysis::{Analysis, Direction, solve};
use crate::collections::IdSet;
use crate::ir::{BinOp, Body, Edits, Inst, InstKind, Location, Operand, Rvalue, Ty, UnOp, Var};
use crate::pass::Context;

/// A value with more uses stays in its variable.
const MAX_USES: usize = 24;
/// The same for a sum, which makes each use read a second variable.
const MAX_USES_OF_SUM: usize = 2;

/// The layers of `base + extend(index + c) * scale`, from the outside in.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Layer {
    Sum,
    Scale,
    Extension,
    Displacement,
}

impl Layer {
    fn of(value: Rvalue) -> Option<Self> {
        match value {
            Rvalue::Binary(BinOp::Add | BinOp::Sub, Ty::I32 | Ty::I64, _, Operand::Const(_)) => {
                Some(Self::Displacement)
            }
            Rvalue::Binary(BinOp::Add, Ty::I64, ..) => Some(Self::Sum),
            Rvalue::Binary(BinOp::Mul | BinOp::Shl, Ty::I64, _, Operand::Const(_)) => {
                Some(Self::Scale)
            }
            Rvalue::Unary(UnOp::Sext | UnOp::Zext, ..) => Some(Self::Extension),
            _ => None,
        }
    }
}

#[derive(Clone)]
struct Candidate {
    value: Rvalue,
    at: Location,
    uses: SmallVec<[Location; 2]>,
}

type Candidates = SecondaryMap<Var, Option<Box<Candidate>>>;

pub(super) fn run(body: &mut Body, cx: &mut Context<'_>) {
    for layer in [Layer::Sum, Layer::Scale, Layer::Extension, Layer::Displacement] {
        let mut candidates = candidates(body, layer);
        if candidates.values().any(Option::is_some) {
            drop_stale(body, &mut candidates);
            sink(body, candidates, cx);
        }
    }
}

/// The variables of a layer that the emitter cannot leave on the stack, and whose uses all absorb
/// it.
fn candidates(body: &Body, layer: Layer) -> Candidates {
    let (writes, loops) = (body.write_counts(), body.loops());
    let mut candidates = Candidates::new();
    for (at, inst) in body.insts() {
        if let InstKind::Assign(dest, value) = inst.kind
            && Layer::of(value) == Some(layer)
            && writes[dest] == 1
        {
            candidates[dest] = Some(Box::new(Candidate { value, at, uses: SmallVec::new() }));
        }
    }
    body.for_each_use(|at, var| {
        let Some(Some(candidate)) = candidates.get_mut(var) else { return };
        candidate.uses.push(at);
        let is_free = matches!(candidate.value, Rvalue::Unary(UnOp::Sext, ..));
        let max_uses = if layer == Layer::Sum { MAX_USES_OF_SUM } else { MAX_USES };
        let absorbs = body.inst(at).is_some_and(|user| absorbs(user, var, layer))
            && candidate.uses.len() <= max_uses
            && loops.depth(at.block) <= loops.depth(candidate.at.block);
        if !is_free && !absorbs {
            candidates[var] = None;
        }
    });
    let assignments: HashSet<_> =
        candidates.values().flatten().map(|candidate| candidate.at).collect();
    for candidate in candidates.values_mut() {
        candidate.take_if(|candidate| {
            let stays_on_stack =
                matches!(candidate.uses[..], [only] if only.block == candidate.at.block);
            stays_on_stack || candidate.uses.iter().any(|at| assignments.contains(at))
        });
    }
    candidates
}

fn absorbs(user: &Inst, var: Var, layer: Layer) -> bool {
    match user.kind {
        InstKind::Assign(_, Rvalue::Load(..)) => true,
        InstKind::Store(_, _, value) => value != var.into(),
        InstKind::Assign(_, Rvalue::Copy(_)) => layer == Layer::Displacement,
        InstKind::Assign(_, value) => Layer::of(value).is_some_and(|outer| outer < layer),
        InstKind::Call(_) => false,
    }
}

/// The candidates whose assignment would give the same value again.
struct Repeatable {
    candidates: IdSet<Var>,
    readers: SecondaryMap<Var, IdSet<Var>>,
}

impl Analysis for Repeatable {
    type State = IdSet<Var>;

    const DIRECTION: Direction = Direction::Forward;

    fn boundary(&self) -> Self::State {
        IdSet::default()
    }

    fn join(&self, state: &mut Self::State, other: &Self::State) -> bool {
        state.intersect_with(other)
    }

    fn apply_inst(&self, state: &mut Self::State, inst: &Inst, _: Location) {
        let Some(dest) = inst.def() else { return };
        if self.candidates.contains(dest) {
            state.insert(dest);
        }
        state.subtract(&self.readers[dest]);
    }
}

/// Forgets the candidates that are not repeatable at every use.
fn drop_stale(body: &Body, candidates: &mut Candidates) {
    let mut analysis = Repeatable { candidates: IdSet::default(), readers: SecondaryMap::new() };
    for (var, candidate) in candidates.iter() {
        let Some(candidate) = candidate else { continue };
        analysis.candidates.insert(var);
        candidate.value.for_each_operand(|operand| {
            operand.as_var().into_iter().for_each(|read| _ = analysis.readers[read].insert(var))
        });
    }
    let solution = solve(analysis, body);
    for (block, data) in body.blocks() {
        let mut state = solution.entry(block).cloned().unwrap_or_default();
        let mut check = |var, state: &IdSet<Var>| {
            if solution.analysis.candidates.contains(var) && !state.contains(var) {
                candidates[var] = None;
            }
        };
        for (index, inst) in data.insts.iter().enumerate() {
            inst.for_each_use(|var| check(var, &state));
            solution.analysis.apply_inst(&mut state, inst, Location { block, index });
        }
        data.terminator.for_each_use(|var| check(var, &state));
    }
}

fn sink(body: &mut Body, mut candidates: Candidates, cx: &mut Context<'_>) {
    let mut edits = Edits::default();
    for (var, candidate) in candidates.iter_mut() {
        let Some(candidate) = candidate.take() else { continue };
        let Candidate { value, at, mut uses } = *candidate;
        cx.rewrote(body.stmt(at), "recomputed part of an address at each use");
        edits.remove(at);
        uses.dedup();
        for at in uses {
            let copy = body.locals.add_like(var);
            edits.insert_before(at, Inst::assign(copy, value, body.stmt(at)));
            body.replace_use(at, var, copy.into());
        }
    }
    edits.apply(body);
}
