//! The claims of the built-in analyses. Each asks its analysis just as the passes do.

use std::rc::Rc;

use super::{Assertion, Claimant, Claims, Index, Mode, Reach, Signedness, memory};
use crate::analysis::induction::{Chain, Counter, Induction, Link, range_of};
use crate::analysis::ranges::{Interval, Ranges};
use crate::analysis::{Constants, FirstIteration, Summaries, Universe, solve};
use crate::ir::{BinOp, Body, Effects, Footprint, Location, Loop, Ty, UnOp};

/// Every analysis whose claims are checked.
pub const CLAIMANTS: &[Claimant] = &[
    Claimant { name: "aliasing", claim: memory::aliasing },
    Claimant { name: "call-graph", claim: memory::call_graph },
    Claimant { name: "constants", claim: constants },
    Claimant { name: "effects", claim: effects },
    Claimant { name: "first-iteration", claim: first_iteration },
    Claimant { name: "induction", claim: induction },
    Claimant { name: "library", claim: memory::library },
    Claimant { name: "points-to", claim: memory::points_to },
    Claimant { name: "ranges", claim: ranges },
    Claimant { name: "summaries", claim: summaries },
];

fn constants(claims: &mut Claims<'_>) {
    for (function, body) in claims.bodies() {
        let solution = solve(Constants::new(body, &claims.program.decls, Universe::Crossing), body);
        for block in body.blocks().keys().filter(|&block| solution.entry(block).is_none()) {
            claims.make(function, body.start_of(block), Assertion::Unreachable);
        }
        solution.rewrite(&mut body.clone(), |body, at, state| {
            body.for_each_use_at(at, |var| {
                if let Some(value) = solution.analysis.value(state, var) {
                    claims.make(function, at, Assertion::Equals(var, value));
                }
            });
        });
    }
}

fn ranges(claims: &mut Claims<'_>) {
    for (function, body) in claims.bodies() {
        let solution = solve(Ranges::new(body, Universe::Crossing), body);
        for block in body.blocks().keys().filter(|&block| solution.entry(block).is_none()) {
            claims.make(function, body.start_of(block), Assertion::Unreachable);
        }
        solution.rewrite(&mut body.clone(), |body, at, state| {
            body.for_each_use_at(at, |var| {
                if let Some(Interval { least, most }) =
                    solution.analysis.interval(state, var.into())
                {
                    let range = least.into()..=most.into();
                    claims.make(function, at, Assertion::InRange(var, Signedness::Signed, range));
                }
            });
        });
    }
}

/// What the declarations say: the promises of imports, and what `mod-ref` once recorded.
fn effects(claims: &mut Claims<'_>) {
    let decls = &claims.program.decls;
    let escaping: Rc<[_]> =
        decls.globals.keys().filter(|&id| decls.globals[id].may_escape).collect();
    for (function, body) in claims.bodies() {
        for (at, callee, _) in body.direct_calls() {
            let (effects, writes) =
                (decls.functions[callee].effects, &decls.functions[callee].writes);
            let writes =
                if effects == Effects::Any { writes.clone() } else { Some(Footprint::default()) };
            if let Some(footprint) = writes {
                let reach = Reach { footprint, escaping: escaping.clone() };
                claims.make(function, at, Assertion::Touches(Mode::Write, reach));
            }
            if !effects.reads_memory() {
                claims.make(function, at, Assertion::Touches(Mode::Read, Reach::default()));
            }
            if effects.always_returns() {
                claims.make(function, at, Assertion::Returns);
            }
        }
    }
}

fn summaries(claims: &mut Claims<'_>) {
    let (summaries, globals) = (Summaries::of(claims.program), claims.program.decls.globals.keys());
    let escaping: Rc<[_]> = globals.filter(|&global| summaries.may_escape(global)).collect();
    for (function, body) in claims.bodies() {
        for (at, callee, call) in body.direct_calls() {
            let summary = &summaries[callee];
            // The library reaches its arguments without their escaping, and has claims of its own.
            let is_described = claims.program.decls.description_of(&call.callee).is_some();
            let sides = [(Mode::Read, &summary.reads), (Mode::Write, &summary.writes)];
            for (mode, footprint) in sides.into_iter().filter(|_| !is_described) {
                let reach = Reach { footprint: footprint.clone(), escaping: escaping.clone() };
                claims.make(function, at, Assertion::Touches(mode, reach));
            }
            if summary.effects().always_returns() {
                claims.make(function, at, Assertion::Returns);
            }
        }
    }
}

fn first_iteration(claims: &mut Claims<'_>) {
    for (function, body) in claims.bodies() {
        for id in body.loops().ids() {
            let may_fail = |&at: &Location| body.inst(at).is_some_and(|inst| !inst.is_arithmetic());
            for at in FirstIteration::of(body, id).places().filter(may_fail) {
                claims.make(function, at, Assertion::ReachedFirst(id));
            }
        }
    }
}

fn induction(claims: &mut Claims<'_>) {
    for (function, body) in claims.bodies() {
        for id in body.loops().ids() {
            let induction = Induction::of(body, id);
            for counter in &induction.counters {
                let mut make = |at, assertion| claims.make(function, at, assertion);
                claim_bounds(body, &induction, counter, &mut make);
                claim_indices(body, &induction, counter, &mut make);
            }
        }
    }
}

/// A counter that a guard stops has room for each of its steps.
fn claim_bounds<'a>(
    body: &Body,
    induction: &Induction,
    counter: &Counter,
    make: &mut impl FnMut(Location, Assertion<'a>),
) {
    for signedness in [Signedness::Signed, Signedness::Unsigned] {
        let is_signed = signedness == Signedness::Signed;
        if !counter.guards.iter().any(|it| induction.is_bounded_by(body, counter, it, is_signed)) {
            continue;
        }
        let (least, most) = range_of(body.locals.vars[counter.var].ty, is_signed).into_inner();
        for step in &counter.steps {
            let stride = i128::from(step.stride().unwrap_or_default());
            let room = least - stride.min(0)..=most - stride.max(0);
            make(step.at, Assertion::InRange(counter.var, signedness, room));
        }
    }
}

/// The places at which passes ask whether a widened value is linear.
fn claim_indices<'a>(
    body: &Body,
    induction: &Induction,
    counter: &Counter,
    make: &mut impl FnMut(Location, Assertion<'a>),
) {
    if body.locals.vars[counter.var].ty != Ty::I32 {
        return;
    }
    let mut asked: Vec<_> = counter.derived.iter().map(|it| (it.at, it.chain.clone())).collect();
    let guards = counter.guards.iter();
    let others = guards.flat_map(|it| [body.end_of(it.block), body.start_of(it.inside)]);
    for at in counter.derived.iter().map(|it| it.at).chain(others) {
        let widened = |op| (at, Chain([Link::Widen(op)][..].into()));
        asked.extend([UnOp::Sext, UnOp::Zext].map(widened));
    }
    for (at, chain) in asked {
        if let Some(index) = index_of(induction.of, counter, &chain)
            && induction.is_linear(body, counter, &chain, at)
        {
            make(at, Assertion::DoesNotWrap(index));
        }
    }
}

fn index_of(within: Loop, counter: &Counter, chain: &Chain) -> Option<Index> {
    let (links, widening, _) = chain.split_at_widening()?;
    let operations = links.iter().filter_map(|link| match *link {
        Link::Add(other) => Some((BinOp::Add, other)),
        Link::Sub(other) => Some((BinOp::Sub, other)),
        Link::Mul(other) => Some((BinOp::Mul, other)),
        Link::Widen(_) => None,
    });
    let steps = counter
        .steps
        .iter()
        .map(|step| (step.at, if step.is_downward { BinOp::Sub } else { BinOp::Add }, step.amount));
    let (steps, operations) = (steps.collect(), operations.collect());
    Some(Index { within, counter: counter.var, steps, operations, widening })
}
