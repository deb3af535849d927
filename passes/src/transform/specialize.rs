//! Interprocedural constants: builds constant arguments into the callee, and drops unused ones.
//!
//! ```text
//! @sort(p, n, @less)    =>    @sort.1(p, n)    where @sort.1 has `@less` for `compare`
//! ```
//!
//! A constant that every call passes goes into the function itself. One that only some calls pass,
//! and that would decide something inside a loop, goes into a copy. Sound because each changed call
//! enters a body that reads its constants in place of parameters that were never assigned.

use std::collections::BTreeMap;

use cranelift_entity::SecondaryMap;

use crate::analysis::CallGraph;
use crate::ir::{
    BinOp, Body, Call, Callee, FuncId, Inst, InstKind, Location, Operand, Program, Rvalue,
    TerminatorKind, Var,
};
use crate::pass::Rewrites;

const MAX_COPIES: usize = 4;
const MAX_COPIED_SIZE: usize = 300;

/// For each parameter, the constant that replaces it, if one does.
type Bindings = Vec<Option<Operand>>;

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

pub(super) fn run(program: &mut Program, rewrites: &mut Rewrites) {
    let graph = CallGraph::of(program);
    let mut sites = SecondaryMap::<FuncId, Vec<(FuncId, Location)>>::new();
    // Callers go first, so that a constant travels down a chain of calls in one run.
    for component in graph.bottom_up().iter().rev() {
        let mut functions = component.clone();
        if let [function] = component[..] {
            let is_closed = graph.knows_all_callers(program, function);
            let sites = std::mem::take(&mut sites[function]);
            functions.extend(specialize(program, function, is_closed, &sites, rewrites));
        }
        for function in functions {
            for (at, callee, _) in program.bodies[function].iter().flat_map(Body::direct_calls) {
                sites[callee].push((function, at));
            }
        }
    }
}

/// Gives the copies that it has made. `sites` are the calls from other functions.
fn specialize(
    program: &mut Program,
    function: FuncId,
    is_closed: bool,
    sites: &[(FuncId, Location)],
    rewrites: &mut Rewrites,
) -> Vec<FuncId> {
    let Some(body) = program.bodies[function].as_ref().filter(|body| !body.returns_twice()) else {
        return Vec::new();
    };
    let (usages, may_copy) = (usages(body, function), body.size() <= MAX_COPIED_SIZE);
    let arguments = |&(caller, at): &(FuncId, Location)| {
        &program.bodies[caller].as_ref().and_then(|body| body.call_at(at)).expect("a call").args
    };
    let binding = |index: usize, args: &[Operand]| {
        let arg = Some(args[index]).filter(is_same_in_callee);
        match usages[index] {
            Usage::Unused if is_closed => Some(body.locals.zero(body.locals.params[index])),
            Usage::Assigned | Usage::Unused => None,
            usage => arg.filter(|arg| {
                may_copy && (usage == Usage::Decisive || matches!(arg, Operand::Function(_)))
            }),
        }
    };
    let shared: Bindings = (0..usages.len())
        .map(|index| {
            let mut args = sites.iter().map(|site| arguments(site)[index]);
            let first = args.next().filter(is_same_in_callee);
            first.filter(|&first| {
                is_closed && usages[index] != Usage::Assigned && args.all(|arg| arg == first)
            })
        })
        .collect();
    let mut groups = BTreeMap::<Bindings, Vec<_>>::new();
    for site in sites {
        let own = (0..usages.len()).map(|n| shared[n].or_else(|| binding(n, arguments(site))));
        groups.entry(own.collect()).or_default().push(*site);
    }
    if groups.len() > MAX_COPIES {
        let unused =
            |n: usize| binding(n, arguments(&sites[0])).filter(|_| usages[n] == Usage::Unused);
        let common = (0..usages.len()).map(|n| shared[n].or_else(|| unused(n))).collect();
        groups = BTreeMap::from([(common, sites.to_vec())]);
    }
    let in_place = is_closed && groups.len() == 1;
    groups.retain(|bindings, _| bindings.iter().any(Option::is_some));
    let mut copies = Vec::new();
    for (bindings, sites) in groups {
        let target = if in_place { function } else { copy(program, function) };
        copies.extend((!in_place).then_some(target));
        bind(program, function, target, &bindings);
        for (caller, at) in sites {
            let name = &program.decls.functions[function].name;
            let Some(body) = &mut program.bodies[caller] else { continue };
            rewrites.rewrote(body.stmt(at), format_args!("built arguments into `{name}`"));
            redirect(body, at, target, &bindings);
        }
    }
    copies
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
            decisive_operand(inst)
                .into_iter()
                .filter(|_| repeats)
                .for_each(|x| note(x, Usage::Decisive));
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
        for (&param, _) in
            body.locals.params.iter().zip(&call.args).filter(|(p, a)| **a != (**p).into())
        {
            note(param.into(), Usage::Assigned);
        }
    }
    body.locals.params.iter().map(|&param| usages[param]).collect()
}

/// The operand that, as a constant, would make an instruction much cheaper.
fn decisive_operand(inst: &Inst) -> Option<Operand> {
    match &inst.kind {
        InstKind::Assign(_, Rvalue::Binary(op, ty, _, divisor)) => (ty.is_int()
            && matches!(op, BinOp::Div | BinOp::DivU | BinOp::Rem | BinOp::RemU))
        .then_some(*divisor),
        InstKind::Call(call) if matches!(call.callee, Callee::Intrinsic(_)) => {
            call.args.get(2).copied()
        }
        _ => None,
    }
}

fn copy(program: &mut Program, function: FuncId) -> FuncId {
    let mut decl = program.decls.functions[function].clone();
    decl.exported = false;
    let copy = program.decls.functions.push(decl);
    program.bodies[copy] = program.bodies[function].clone();
    copy
}

/// Puts the constants in place of their parameters in `target`, which is or copies `original`.
fn bind(program: &mut Program, original: FuncId, target: FuncId, bindings: &Bindings) {
    let Some(body) = &mut program.bodies[target] else { return };
    let recursive = body.direct_calls().filter(|call| call.1 == original);
    for at in recursive.map(|call| call.0).collect::<Vec<_>>() {
        redirect(body, at, target, bindings);
    }
    let params = body.locals.params.clone();
    body.edit_all_operands(|operand| {
        let index = params.iter().position(|&param| *operand == param.into());
        *operand = index.and_then(|index| bindings[index]).unwrap_or(*operand);
    });
    for block in body.blocks().keys() {
        for inst in body.insts_mut(block) {
            if let InstKind::Call(call) = &mut inst.kind {
                program.decls.make_direct(&mut call.callee);
            }
        }
    }
    drop_bound(&mut body.locals.params, bindings);
    drop_bound(&mut program.decls.functions[target].signature.params, bindings);
}

fn redirect(body: &mut Body, at: Location, target: FuncId, bindings: &Bindings) {
    if let InstKind::Call(call) = &mut body.insts_mut(at.block)[at.index].kind {
        let Call { callee, args, .. } = &mut **call;
        *callee = Callee::Direct(target);
        drop_bound(args, bindings);
    }
}

fn drop_bound<T>(items: &mut Vec<T>, bindings: &Bindings) {
    let mut bindings = bindings.iter();
    items.retain(|_| bindings.next().is_none_or(Option::is_none));
}
