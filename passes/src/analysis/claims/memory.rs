//! The claims of the model of memory and calls, at both of its precisions.

use std::collections::BTreeMap;

use super::{Assertion, Claims, Mode, Object};
use crate::analysis::Aliasing;
use crate::analysis::memory::points_to::{PointsTo, area};
use crate::analysis::memory::{Model, Precision, Root, all_origins};
use crate::ir::{Body, Callee, FuncId, Inst};

pub(super) fn aliasing(claims: &mut Claims<'_>) {
    for (function, body) in claims.bodies() {
        let aliasing = Aliasing::new(body, &claims.program.decls);
        for (at, inst) in body.insts() {
            if let Some((_, address)) = inst.as_access().filter(|it| !it.1.base.is_address())
                && aliasing.origins.roots(address.base).all(Root::is_object)
            {
                let roots = aliasing.origins.roots(address.base);
                let objects = roots.flat_map(|root| objects_of(root, function, body)).collect();
                claims.make(function, at, Assertion::PointsInto(address, objects));
            }
        }
        let are_apart = move |inst: &Inst, mode, access, address| match mode {
            Mode::Read => !aliasing.may_read(inst, access, address),
            Mode::Write => !aliasing.may_change(inst, access, address),
        };
        claims.make(function, body.start_of(body.entry()), Assertion::Apart(Box::new(are_apart)));
    }
}

fn objects_of(root: Root, function: FuncId, body: &Body) -> Vec<Object> {
    match root {
        Root::Slot(slot) => vec![Object::OwnSlot(slot)],
        Root::Global(global) => vec![Object::Global(global)],
        _ => {
            let sites = body.calls().filter(|(_, call)| call.dest.map(Root::Block) == Some(root));
            sites.map(|(at, _)| Object::Allocated(function, at)).collect()
        }
    }
}

pub(super) fn call_graph(claims: &mut Claims<'_>) {
    claim_targets(claims, Precision::Function);
}

fn claim_targets(claims: &mut Claims<'_>, precision: Precision) {
    let model = Model::new(claims.program, precision);
    for (function, body) in claims.bodies() {
        for (at, call) in body.calls().filter(|it| matches!(it.1.callee, Callee::Indirect(..))) {
            claims.make(function, at, Assertion::Calls(model.targets(function, call).into()));
        }
    }
}

pub(super) fn library(claims: &mut Claims<'_>) {
    for (function, body) in claims.program.defined() {
        for (at, call) in body.calls() {
            if let Some(description) = claims.program.decls.description_of(&call.callee) {
                claims.make(function, at, Assertion::Described(*description));
            }
        }
    }
}

/// The whole-program precision claims nothing of a program in which it may have lost an address.
pub(super) fn points_to(claims: &mut Claims<'_>) {
    let origins = all_origins(claims.program, Precision::Program);
    let points_to = PointsTo::solve(claims.program, &origins);
    if points_to.may_overlook() {
        return;
    }
    let mut pointees = BTreeMap::<_, Vec<_>>::new();
    for touch in &points_to.touches {
        let place = (points_to.contexts[touch.point.context].function, touch.point.at);
        let pointers = points_to.solver.targets(touch.through).into_iter();
        pointees
            .entry(place)
            .or_default()
            .extend(pointers.map(|it| points_to.solver.object(it.object)));
    }
    for ((function, at), found) in pointees {
        let inst = claims.program.bodies[function].as_ref().and_then(|body| body.inst(at));
        let objects = found.into_iter().map(claimed).chain([Some(Object::Constant)]).collect();
        if let (Some((_, address)), Some(objects)) = (inst.and_then(Inst::as_access), objects) {
            claims.make(function, at, Assertion::PointsInto(address, objects));
        }
    }
    claim_targets(claims, Precision::Program);
}

/// The pool may be anything.
fn claimed(object: area::Object) -> Option<Object> {
    Some(match object {
        area::Object::Global(global) => Object::Global(global),
        area::Object::Slot(function, slot) => Object::Slot(function, slot),
        area::Object::Heap(function, at, _) => Object::Allocated(function, at),
        area::Object::Outside | area::Object::State(_) => Object::Unnamed,
        area::Object::Function(_) => Object::Constant,
        area::Object::Pool => return None,
    })
}
