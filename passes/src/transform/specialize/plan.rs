//! Decides which arguments are built into a function, and for which of its calls.

use std::collections::BTreeMap;

use cranelift_entity::SecondaryMap;

use crate::ir::{
    Body, Callee, FuncId, Inst, InstKind, Location, Operand, Program, Rvalue, TerminatorKind, Var,
};

const MAX_COPIES: usize = 4;
const MAX_COPIED_SIZE: usize = 300;

/// For each parameter, the constant that replaces it, if one does.
pub(super) type Bindings = Vec<Option<Operand>>;

/// A caller, and the place of the call in it.
pub(super) type Site = (FuncId, Location);

/// What a function does with a parameter.
#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
enum Usage {
    #[default]
    Unused,
    Read,
    /// A constant there would make a loop faster.
    Decisive,
    Assigned,
}

/// Groups a function's calls by the version of it that they should enter.
pub(super) fn plan(
    program: &Program,
    function: FuncId,
    is_closed: bool,
    sites: &[Site],
) -> BTreeMap<Bindings, Vec<Site>> {
    let mut groups = BTreeMap::<Bindings, Vec<_>>::new();
    let Some(body) = program.bodies[function].as_ref().filter(|body| !body.returns_twice()) else {
        return groups;
    };
    let (usages, may_copy) = (usages(body, function), body.size() <= MAX_COPIED_SIZE);
    let common_binding = |(index, &usage): (usize, &Usage)| {
        let unused = (usage == Usage::Unused).then(|| body.locals.zero(body.locals.params[index]));
        let is_bindable = is_closed && usage != Usage::Assigned;
        is_bindable.then(|| shared_argument(program, sites, index).or(unused)).flatten()
    };
    let common: Bindings = usages.iter().enumerate().map(common_binding).collect();
    for &site in sites {
        let args = arguments(program, site);
        let own =
            |n: usize| Some(args[n]).filter(|&arg| may_copy && is_worth_a_copy(arg, usages[n]));
        let bindings = (0..usages.len()).map(|n| common[n].or_else(|| own(n))).collect();
        groups.entry(bindings).or_default().push(site);
    }
    if groups.len() > MAX_COPIES { BTreeMap::from([(common, sites.to_vec())]) } else { groups }
}

fn arguments(program: &Program, (caller, at): Site) -> &[Operand] {
    let call = program.bodies[caller].as_ref().and_then(|body| body.inst(at)?.as_call());
    &call.expect("a site is a call").args
}

/// The constant that all calls pass in one position.
fn shared_argument(program: &Program, sites: &[Site], index: usize) -> Option<Operand> {
    let mut args = sites.iter().map(|&site| arguments(program, site)[index]);
    let first = args.next().filter(is_same_in_callee)?;
    args.all(|arg| arg == first).then_some(first)
}

fn is_worth_a_copy(arg: Operand, usage: Usage) -> bool {
    match usage {
        Usage::Decisive => is_same_in_callee(&arg),
        Usage::Read => matches!(arg, Operand::Function(_)),
        Usage::Unused | Usage::Assigned => false,
    }
}

/// Whether an argument can be written in the callee, which has variables and slots of its own.
fn is_same_in_callee(arg: &Operand) -> bool {
    !matches!(arg, Operand::Var(_) | Operand::Slot(..))
}

/// A parameter counts as assigned if a recursive call passes anything else in its place.
fn usages(body: &Body, function: FuncId) -> Vec<Usage> {
    let mut usages = SecondaryMap::<Var, Usage>::new();
    let mut note = |operand: Operand, usage| {
        if let Some(var) = operand.as_var().filter(|&var| usages[var] < usage) {
            usages[var] = usage;
        }
    };
    body.for_each_operand(|_, operand| note(operand, Usage::Read));
    for (block, data) in body.blocks() {
        let repeats = body.loops().depth(block) > 0;
        for inst in &data.insts {
            inst.def().into_iter().for_each(|dest| note(dest.into(), Usage::Assigned));
            if repeats && let Some(operand) = decisive_operand(inst) {
                note(operand, Usage::Decisive);
            }
        }
        match data.terminator.kind {
            TerminatorKind::Switch(value, ..) if repeats => note(value, Usage::Decisive),
            TerminatorKind::Branch(test, ..) if repeats && test.rhs.as_const().is_some() => {
                note(test.lhs, Usage::Decisive);
            }
            _ => {}
        }
    }
    for (_, _, call) in body.direct_calls().filter(|call| call.1 == function) {
        for (&param, &arg) in body.locals.params.iter().zip(&call.args) {
            if arg != param.into() {
                note(param.into(), Usage::Assigned);
            }
        }
    }
    body.locals.params.iter().map(|&param| usages[param]).collect()
}

/// The operand that, as a constant, would make an instruction much cheaper.
fn decisive_operand(inst: &Inst) -> Option<Operand> {
    match &inst.kind {
        InstKind::Assign(_, Rvalue::Binary(op, ty, _, divisor)) if op.can_trap(*ty) => {
            Some(*divisor)
        }
        // The size of a copy or fill.
        InstKind::Call(call) if matches!(call.callee, Callee::Intrinsic(_)) => {
            call.args.get(2).copied()
        }
        _ => None,
    }
}
