//! Interprocedural constants: builds constant arguments into the callee, and drops unused ones.
//!
//! ```text
//! @sort(p, n, @less)    =>    @sort.1(p, n)    where @sort.1 has `@less` for `compare`
//! ```
//!
//! A constant that every call passes goes into the function itself. One that only some calls pass,
//! and that would decide something inside a loop, goes into a copy. Sound because each changed call
//! enters a body that reads its constants in place of parameters that were never assigned.

mod plan;

use cranelift_entity::SecondaryMap;

use self::plan::{Bindings, Site, plan};
use crate::analysis::CallGraph;
use crate::ir::{Body, Callee, FuncId, Location, Program};
use crate::pass::Rewrites;

pub(super) fn run(program: &mut Program, rewrites: &mut Rewrites) {
    let graph = CallGraph::of(program);
    let mut sites = SecondaryMap::<FuncId, Vec<Site>>::new();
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

/// Gives the copies that it has made. `sites` are the calls from other functions, and `is_closed`
/// says that there is no other way in.
fn specialize(
    program: &mut Program,
    function: FuncId,
    is_closed: bool,
    sites: &[Site],
    rewrites: &mut Rewrites,
) -> Vec<FuncId> {
    let mut groups = plan(program, function, is_closed, sites);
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
    for call in body.calls_mut() {
        program.decls.make_direct(&mut call.callee);
    }
    drop_bound(&mut body.locals.params, bindings);
    drop_bound(&mut program.decls.functions[target].signature.params, bindings);
}

fn redirect(body: &mut Body, at: Location, target: FuncId, bindings: &Bindings) {
    if let Some(call) = body.insts_mut(at.block)[at.index].as_call_mut() {
        call.callee = Callee::Direct(target);
        drop_bound(&mut call.args, bindings);
    }
}

fn drop_bound<T>(items: &mut Vec<T>, bindings: &Bindings) {
    let mut bindings = bindings.iter();
    items.retain(|_| bindings.next().is_none_or(Option::is_none));
}
