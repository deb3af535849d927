//! What the tracker does at each stack instruction, worked out before the run.

use cranelift_entity::{EntityRef, SecondaryMap};
use smallvec::SmallVec;
use weir_passes::analysis::dependence::{Flow, Node};
use weir_passes::ir::{Callee, FuncId, InstKind, Location, Rvalue, Stmt, TerminatorKind, Var};

use super::traced::Origin;
use crate::inspect::slice::source::Source;

pub(super) enum Effect {
    Assign(Var),
    Load(Var),
    Store,
    /// With the variables that are its arguments.
    Call(Option<Var>, Box<[Option<Var>]>),
    Return(Option<Var>),
    /// A branch or a jump.
    Transfer,
    /// A read of this many bytes, for a variable that the criterion names.
    Probe(u32),
}

/// What the tracker needs to know of one instruction of the IR.
pub(super) struct Cue {
    pub effect: Effect,
    /// Its statement, if slices list that.
    pub stmt: Option<Stmt>,
    /// The variables that it uses, but for a call's arguments and a returned value.
    pub uses: SmallVec<[Var; 3]>,
    /// The decisions that it depends on, by their numbers in the function.
    pub deciders: SmallVec<[u32; 2]>,
    /// Its own number, if it is a decision.
    pub decision: Option<u32>,
    /// The position of its statement in the criterion, and whether it is where that begins.
    pub watch: Option<(usize, bool)>,
}

/// The cues of one function.
#[derive(Default)]
pub(super) struct Script {
    /// By stack instruction.
    pub cues: Vec<Option<Box<Cue>>>,
    pub var_count: usize,
    pub params: Vec<Var>,
    /// Decision 0 is the call of the function.
    pub decision_count: usize,
}

impl Script {
    pub(super) fn new(
        source: &Source,
        (function, flow): (FuncId, &Flow),
        origins: &[Option<Origin>],
        watched: &[Stmt],
    ) -> Self {
        let mut deciders: Vec<_> = flow.blocks.keys().filter_map(|it| flow.decider(it)).collect();
        deciders.sort_unstable();
        let mut numbers = SecondaryMap::<Node, Option<u32>>::new();
        (0..).zip(&deciders).for_each(|(number, &node)| numbers[node] = Some(number));
        let points: Vec<_> = watched.iter().map(|&stmt| source.point(stmt)).collect();
        let cue = |at: Location| {
            let (first, last) = flow.steps_at[at];
            let stmt = flow.steps[first].stmt.filter(|&stmt| source.is_listed(stmt));
            let (effect, uses) = describe(source, function, at);
            let decision = numbers[last];
            let is_idle =
                matches!(effect, Effect::Transfer) && stmt.is_none() && decision.is_none();
            let deciders = flow.control[first].iter().filter_map(|&node| numbers[node]).collect();
            let begun = points.iter().position(|&it| it == Some((function, at)));
            let within = || watched.iter().position(|&it| Some(it) == stmt).map(|it| (it, false));
            let watch = begun.map(|it| (it, true)).or_else(within);
            (!is_idle).then_some(Cue { effect, stmt, uses, deciders, decision, watch })
        };
        let cues = origins.iter().map(|origin| match (*origin)? {
            Origin::Code(at) => cue(at).map(Box::new),
            Origin::Probe(size) => {
                let (stmt, uses, deciders, decision, watch) = Default::default();
                let effect = Effect::Probe(size);
                Some(Box::new(Cue { effect, stmt, uses, deciders, decision, watch }))
            }
        });
        let locals = &source.subject.body(function).locals;
        let (var_count, params) = (locals.vars.next_key().index(), locals.params.clone());
        Self { cues: cues.collect(), var_count, params, decision_count: deciders.len() }
    }
}

fn describe(source: &Source, function: FuncId, at: Location) -> (Effect, SmallVec<[Var; 3]>) {
    let (body, mut uses) = (source.subject.body(function), SmallVec::new());
    let Some(inst) = body.inst(at) else {
        let terminator = &body[at.block].terminator;
        terminator.for_each_use(|var| uses.push(var));
        return match terminator.kind {
            TerminatorKind::Return(_) => (Effect::Return(uses.pop()), uses),
            _ => (Effect::Transfer, uses),
        };
    };
    inst.for_each_use(|var| uses.push(var));
    let effect = match inst.kind {
        InstKind::Assign(dest, Rvalue::Load(..)) => Effect::Load(dest),
        InstKind::Assign(dest, _) => Effect::Assign(dest),
        InstKind::Call(ref call) => {
            let pointer =
                if let Callee::Indirect(it, _) = call.callee { it.as_var() } else { None };
            uses = pointer.into_iter().collect();
            Effect::Call(call.dest, call.args.iter().map(|arg| arg.as_var()).collect())
        }
        _ => Effect::Store,
    };
    (effect, uses)
}
