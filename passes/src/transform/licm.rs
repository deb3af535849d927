//! Loop-invariant code motion.
//!
//! ```text
//! L: t = a * b; s = s + t; goto L    =>    u = a * b; L: t = u; s = s + t; goto L
//! ```
//!
//! Sound because the operands, and for a load the memory, do not change in the loop, and the value
//! goes to a fresh variable. What could fail, a load, a division or a call, moves only if the first
//! iteration was sure to reach it, or if it reads within a known object.

use cranelift_entity::SecondaryMap;

use crate::analysis::{Aliasing, Expr, FirstIteration, LoopWrites};
use crate::ir::{
    Block, Body, Declarations, Edits, Inst, InstKind, Location, Loop, Loops, Operand, Rvalue, Var,
};
use crate::pass::Context;

/// The most loops that one instruction leaves in one run.
const MAX_LEVELS: usize = 4;
/// In a loop with more blocks, a conditional instruction probably runs less often than the entry.
const MAX_SPECULATING_BLOCKS: usize = 24;
/// No load leaves a loop with more writes to memory than this.
const MAX_WRITES: usize = 64;

/// An instruction that will be computed before a loop.
#[derive(Clone, Copy)]
struct Motion {
    at: Location,
    out_of: Loop,
}

pub(super) fn run(body: &mut Body, cx: &mut Context<'_>) {
    let loops = body.loops();
    if loops.is_empty() {
        return;
    }
    let mut planner = Planner {
        body,
        decls: cx.decls,
        loops: &loops,
        aliasing: Aliasing::new(body, cx.decls),
        writes: LoopWrites::of(body),
        has_one_value: assigned_once_before_use(body),
        summaries: SecondaryMap::new(),
        moved: SecondaryMap::new(),
    };
    let motions = planner.motions();
    let has_one_value = planner.has_one_value;
    let mut values = SecondaryMap::<Var, Option<Var>>::new();
    body.with_preheaders(motions.iter().map(|motion| motion.out_of), |body, preheaders| {
        let mut edits = Edits::default();
        for &Motion { at, out_of } in &motions {
            let mut inst = body[at.block].insts[at.index].clone();
            inst.for_each_operand_mut(|operand| {
                if let Operand::Var(var) = operand {
                    *var = values[*var].unwrap_or(*var);
                }
            });
            let Some(dest) = inst.def_mut() else { continue };
            let (var, value) = (*dest, body.locals.add_temp(body.locals.vars[*dest].ty));
            (*dest, values[var]) = (value, has_one_value[var].then_some(value));
            body.replace(at, InstKind::Assign(var, Rvalue::Copy(value.into())));
            cx.rewrote(inst.stmt, "computed an invariant before the loop");
            edits.insert_before(body.end_of(preheaders[&out_of]), inst);
        }
        edits.apply(body);
    });
}

/// The variables whose one assignment comes before every read. If that assignment is invariant,
/// all reads in the loop see one value; a read above it would see the value from the last entry.
fn assigned_once_before_use(body: &Body) -> SecondaryMap<Var, bool> {
    let (counts, dominators) = (body.write_counts(), body.dominators());
    let mut assignments = SecondaryMap::<Var, Option<Location>>::new();
    for (at, inst) in body.insts() {
        if let Some(dest) = inst.def().filter(|&dest| counts[dest] == 1) {
            assignments[dest] = Some(at);
        }
    }
    body.for_each_use(|at, var| {
        assignments[var].take_if(|assigned| !dominators.precedes(*assigned, at));
    });
    body.locals.vars.keys().map(|var| (var, assignments[var].is_some())).collect()
}

/// What decides whether a load may leave a loop.
#[derive(Clone)]
struct Summary<'a> {
    /// The instructions that write memory, unless there are too many.
    writers: Option<Vec<&'a Inst>>,
    first_iteration: FirstIteration,
}

struct Planner<'a> {
    body: &'a Body,
    decls: &'a Declarations,
    loops: &'a Loops,
    aliasing: Aliasing<'a>,
    writes: LoopWrites,
    has_one_value: SecondaryMap<Var, bool>,
    summaries: SecondaryMap<Loop, Option<Summary<'a>>>,
    /// For a variable that has one value, the loop that its assignment leaves.
    moved: SecondaryMap<Var, Option<Loop>>,
}

impl<'a> Planner<'a> {
    /// Each motion comes after those that it depends on.
    fn motions(&mut self) -> Vec<Motion> {
        let (body, loops, mut motions) = (self.body, self.loops, Vec::new());
        for &block in body.cfg().reverse_postorder().iter().filter(|&&block| loops.depth(block) > 0)
        {
            for (index, inst) in body[block].insts.iter().enumerate() {
                let (Some(dest), Some(_)) = (inst.def(), Expr::of(inst, self.decls)) else {
                    continue;
                };
                let at = Location { block, index };
                let around = std::iter::successors(loops.innermost(block), |&id| loops[id].parent);
                if let Some(out_of) =
                    around.take(MAX_LEVELS).take_while(|&id| self.can_leave(inst, at, id)).last()
                {
                    motions.push(Motion { at, out_of });
                    self.moved[dest] = self.has_one_value[dest].then_some(out_of);
                }
            }
        }
        motions
    }

    fn can_leave(&mut self, inst: &Inst, at: Location, id: Loop) -> bool {
        let mut is_invariant = true;
        inst.for_each_operand(|operand| is_invariant &= self.is_invariant(operand, id));
        is_invariant
            && self.is_frequent(at.block, id)
            && match inst.kind {
                InstKind::Assign(_, Rvalue::Load(access, address)) => {
                    self.no_writer(id, |aliasing, inst| aliasing.may_change(inst, access, address))
                        && (self.aliasing.is_in_bounds(self.body, address, access.size())
                            || self.is_certain(at, id))
                }
                _ if matches!(Expr::of(inst, self.decls), Some(Expr::ReadingCall(..))) => {
                    self.no_writer(id, Aliasing::may_change_shared) && self.is_certain(at, id)
                }
                _ => inst.is_arithmetic() || self.is_certain(at, id),
            }
    }

    fn no_writer(&mut self, id: Loop, interferes: impl Fn(&Aliasing<'a>, &Inst) -> bool) -> bool {
        let writers = self.summary(id).writers.clone();
        writers.is_some_and(|all| !all.iter().any(|writer| interferes(&self.aliasing, writer)))
    }

    fn is_invariant(&self, operand: Operand, id: Loop) -> bool {
        let moved_out_of = operand.as_var().and_then(|var| self.moved[var]);
        self.writes.is_invariant(operand, id)
            || moved_out_of.is_some_and(|outer| self.loops.contains(outer, self.loops[id].header))
    }

    fn is_frequent(&self, block: Block, id: Loop) -> bool {
        self.loops.blocks(id).len() <= MAX_SPECULATING_BLOCKS
            || self.body.dominators().dominates(block, self.loops[id].latches[0])
    }

    fn is_certain(&mut self, at: Location, id: Loop) -> bool {
        self.summary(id).first_iteration.reaches(at)
    }

    fn summary(&mut self, id: Loop) -> &Summary<'a> {
        let (body, aliasing) = (self.body, &self.aliasing);
        self.summaries[id].get_or_insert_with(|| {
            let insts = self.loops.blocks(id).iter().flat_map(|&block| &body[block].insts);
            let writers: Vec<_> =
                insts.filter(|inst| aliasing.writes_memory(inst)).take(MAX_WRITES + 1).collect();
            Summary {
                writers: Some(writers).filter(|writers| writers.len() <= MAX_WRITES),
                first_iteration: FirstIteration::of(body, id),
            }
        })
    }
}
