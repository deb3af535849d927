//! Proof that the tester can fail. Each pass here makes a classic mistake, which random testing
//! must catch, pin on that pass among sound ones, and shrink to 25 lines.

use std::collections::HashMap;

use weir_compiler::difftest::{Culprit, Tester, Verdict};
use weir_passes::ir::{
    BinOp, Body, Edits, Inst, InstKind, Location, Operand, Rvalue, TerminatorKind, UnOp, Var,
};
use weir_passes::pass::Pass;
use weir_passes::pipeline::Pipeline;

/// Each mistake shows in far fewer programs than this.
const MOST_PROGRAMS: u64 = 400;

/// The pass that makes a change, and reports it if there is one.
pub(super) fn pass(name: &'static str, change: impl Fn(&mut Body) + Send + Sync + 'static) -> Pass {
    Pass::function(name, "unsound", move |body, cx| {
        let before = body.clone();
        change(body);
        if *body != before {
            cx.rewrites.mark_changed();
        }
    })
}

/// Replaces the right sides of assignments.
pub(super) fn rewrite(body: &mut Body, rule: impl Fn(Rvalue) -> Option<Rvalue>) {
    for block in body.blocks().keys() {
        for inst in body.insts_mut(block) {
            if let InstKind::Assign(_, value) = &mut inst.kind {
                *value = rule(*value).unwrap_or(*value);
            }
        }
    }
}

pub(super) fn among_sound_passes(unsound: Pass) -> Tester {
    let names = ["simplify-cfg", unsound.name(), "dead-assign"];
    let pipeline = Pipeline::from_names(names, std::slice::from_ref(&unsound)).unwrap();
    Tester::new().pipeline("flawed", pipeline)
}

#[track_caller]
fn assert_caught(name: &'static str, change: fn(&mut Body)) {
    let tester = among_sound_passes(pass(name, change));
    let mut summaries = (0..MOST_PROGRAMS).map(|seed| tester.clone().seed(seed).test_random(1));
    let summary = summaries.find(|summary| summary.has_failed()).expect("a program shows it");
    println!("{summary}");
    let Verdict::Miscompiled(miscompile) = &summary.findings[0].verdict else { panic!() };
    let shrunk = miscompile.shrunk.as_ref().expect("it is shrunk");
    for culprit in [&miscompile.culprit, &shrunk.culprit] {
        assert!(matches!(culprit, Culprit::Pass { pass, diff: Some(_), .. } if pass == name));
    }
    assert!(shrunk.source.lines().count() <= 25);
    assert!(shrunk.source.lines().all(|line| line.len() <= 120));
}

#[test]
fn a_copy_used_after_its_source_changed() {
    assert_caught("stale-copy", |body| {
        for block in body.blocks().keys() {
            let mut sources: HashMap<Var, Operand> = HashMap::new();
            for inst in body.insts_mut(block) {
                inst.for_each_operand_mut(|operand| {
                    *operand =
                        *operand.as_var().and_then(|var| sources.get(&var)).unwrap_or(operand);
                });
                match inst.kind {
                    InstKind::Assign(dest, Rvalue::Copy(source)) => {
                        _ = sources.insert(dest, source)
                    }
                    _ => sources.retain(|&copy, _| Some(copy) != inst.def()),
                }
            }
        }
    });
}

/// It does see a store to the very same address.
#[test]
fn a_load_reused_across_a_store_through_an_alias() {
    assert_caught("stale-load", |body| {
        for block in body.blocks().keys() {
            let mut loaded = Vec::new();
            for inst in body.insts_mut(block) {
                let written = inst.def().map(Operand::Var);
                let mut load = None;
                match &mut inst.kind {
                    InstKind::Assign(dest, value) => {
                        if let Rvalue::Load(access, address) = *value {
                            load = Some((access, address, Operand::Var(*dest)));
                            let same =
                                loaded.iter().find(|&&(a, b, _)| (a, b) == (access, address));
                            *value = same.map_or(*value, |&(.., held)| Rvalue::Copy(held));
                        }
                    }
                    InstKind::Store(_, address, _) => loaded.retain(|load| load.1 != *address),
                    _ => loaded.clear(),
                }
                loaded.retain(|load| Some(load.2) != written);
                loaded.extend(load);
                loaded.retain(|load| Some(load.1.base) != written);
            }
        }
    });
}

#[test]
fn signed_division_as_a_shift() {
    assert_caught("shift-for-division", |body| {
        rewrite(body, |value| {
            let Rvalue::Binary(BinOp::Div, ty, x, divisor) = value else { return None };
            let power = divisor.as_int().filter(|&n| n > 0 && n.count_ones() == 1)?;
            Some(Rvalue::Binary(BinOp::Shr, ty, x, Operand::int(ty, power.ilog2().into())))
        });
    });
}

#[test]
fn a_division_hoisted_over_its_guard() {
    assert_caught("eager-division", |body| {
        for block in body.blocks().keys() {
            let TerminatorKind::Branch(_, then, _) = body[block].terminator.kind else { continue };
            if let Some(&Inst { kind: InstKind::Assign(dest, division), stmt }) =
                body[then].insts.first()
                && division.can_trap()
                && body.cfg().predecessors(then).len() == 1
            {
                let early = body.locals.add_temp(body.locals.ty(dest.into()));
                body.insts_mut(block).push(Inst::assign(early, division, stmt));
                body.insts_mut(then)[0] = Inst::assign(dest, Rvalue::Copy(early.into()), stmt);
            }
        }
    });
}

fn is_step(inst: &Inst) -> bool {
    matches!(inst.kind, InstKind::Assign(i, Rvalue::Binary(BinOp::Add, _, a, _)) if a == i.into())
}

/// Keeps each product `i * c` in a variable that follows `i`, but through only one of its steps.
#[test]
fn a_missed_induction_step() {
    assert_caught("missed-step", |body| {
        let insts: Vec<_> = body.insts().map(|(at, inst)| (at, inst.clone())).collect();
        let mut edits = Edits::default();
        for (at, inst) in &insts {
            let InstKind::Assign(dest, product) = inst.kind else { continue };
            let Rvalue::Binary(BinOp::Mul, ty, Operand::Var(i), Operand::Const(_)) = product else {
                continue;
            };
            let follower = body.locals.add_temp(ty);
            let update = Inst::assign(follower, product, inst.stmt);
            edits.insert_before(Location { block: body.entry(), index: 0 }, update.clone());
            let mut has_stepped = false;
            for (at, write) in insts.iter().filter(|(_, write)| write.def() == Some(i)) {
                let is_step = is_step(write);
                if !(is_step && has_stepped) {
                    edits.insert_after(*at, update.clone());
                }
                has_stepped |= is_step;
            }
            body.replace(*at, InstKind::Assign(dest, Rvalue::Copy(follower.into())));
        }
        edits.apply(body);
    });
}

/// Wrong only for `-0.0`.
#[test]
fn adding_zero_to_a_float() {
    assert_caught("add-zero", |body| {
        rewrite(body, |value| match value {
            Rvalue::Binary(BinOp::Add, _, x, Operand::Const(zero)) if zero.bits() == 0 => {
                Some(Rvalue::Copy(x))
            }
            _ => None,
        });
    });
}

#[test]
fn a_narrowing_conversion_dropped() {
    assert_caught("no-narrowing", |body| {
        rewrite(body, |value| match value {
            Rvalue::Unary(UnOp::Sext8 | UnOp::Sext16, _, x) => Some(Rvalue::Copy(x)),
            _ => None,
        });
    });
}

#[test]
fn an_unsigned_comparison_made_signed() {
    assert_caught("signed-test", |body| {
        for block in body.blocks().keys() {
            if let TerminatorKind::Branch(test, ..) = &mut body.terminator_mut(block).kind
                && test.op == BinOp::GtU
            {
                test.op = BinOp::Gt;
            }
        }
    });
}

#[test]
fn a_store_removed_although_it_is_read_before_the_next() {
    assert_caught("hasty-dead-store", |body| {
        for block in body.blocks().keys() {
            let (insts, mut overwritten) = (body.insts_mut(block), Vec::new());
            for index in (0..insts.len()).rev() {
                match insts[index].kind {
                    InstKind::Store(access, address, _) if address.base.is_address() => {
                        if overwritten.contains(&(access, address)) {
                            insts.remove(index);
                        }
                        overwritten.push((access, address));
                    }
                    InstKind::Call(_) => overwritten.clear(),
                    _ => {}
                }
            }
        }
    });
}
