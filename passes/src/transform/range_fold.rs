//! Removes the tests and masks that ranges, and the branches above, make needless.
//!
//! ```text
//! for (i = 0; i < n; i++) { if (i < 0 || i >= n) abort(); s += i % 8 }
//!     =>    for (i = 0; i < n; i++) s += i & 7
//! ```
//!
//! Sound because [`Ranges`] holds on every path that can run, wrapping included. No division goes
//! but one by a constant that is not zero.

use crate::analysis::ranges::{Interval, RangeState, Ranges};
use crate::analysis::{Universe, solve};
use crate::ir::{
    BinOp, Body, Comparison, Inst, InstKind, Operand, Rvalue, TerminatorKind, Ty, UnOp,
};
use crate::pass::Context;

pub(super) fn run(body: &mut Body, cx: &mut Context<'_>) {
    let solution = solve(Ranges::new(body, Universe::Crossing), body);
    solution.rewrite(body, |body, at, state| {
        let known = Known { ranges: &solution.analysis, state };
        match body.inst(at) {
            Some(&Inst { kind: InstKind::Assign(dest, value), stmt }) => {
                if let Some(simpler) = known.simplify(value) {
                    body.replace(at, InstKind::Assign(dest, simpler));
                    cx.rewrote(stmt, "simplified an operation, given the ranges of its operands");
                }
            }
            Some(_) => {}
            None => {
                if let Some(kind) = known.decide(&body[at.block].terminator.kind) {
                    body.set_terminator(at.block, kind);
                    cx.rewrote(body.stmt(at), "removed a way that this test never goes");
                }
            }
        }
    });
}

struct Known<'a> {
    ranges: &'a Ranges,
    state: &'a RangeState,
}

impl Known<'_> {
    fn is_within(&self, operand: Operand, least: i64, most: i64) -> bool {
        let interval = self.ranges.interval(self.state, operand);
        interval.is_some_and(|interval| Interval { least, most }.includes(interval))
    }

    fn simplify(&self, value: Rvalue) -> Option<Rvalue> {
        if let Some(test) = Comparison::from_rvalue(value) {
            let holds = self.ranges.outcome(self.state, test)?;
            return Some(Rvalue::Copy(Operand::int(Ty::I32, holds.into())));
        }
        match value {
            Rvalue::Unary(UnOp::Sext8, _, a) if self.is_within(a, -0x80, 0x7f) => {
                Some(Rvalue::Copy(a))
            }
            Rvalue::Unary(UnOp::Sext16, _, a) if self.is_within(a, -0x8000, 0x7fff) => {
                Some(Rvalue::Copy(a))
            }
            Rvalue::Binary(op, ty, a, b) => {
                self.by_constant(op, ty, a, b.as_int().filter(|&n| n > 0)?)
            }
            _ => None,
        }
    }

    fn by_constant(&self, op: BinOp, ty: Ty, a: Operand, n: i64) -> Option<Rvalue> {
        let with = |op, n| Some(Rvalue::Binary(op, ty, a, Operand::int(ty, n)));
        let is_shift = n.count_ones() == 1 && self.is_within(a, 0, i64::MAX);
        match op {
            BinOp::And if n & n.wrapping_add(1) == 0 && self.is_within(a, 0, n) => {
                Some(Rvalue::Copy(a))
            }
            BinOp::Rem | BinOp::RemU if self.is_within(a, 0, n - 1) => Some(Rvalue::Copy(a)),
            BinOp::Rem if is_shift => with(BinOp::And, n - 1),
            BinOp::Div if is_shift => with(BinOp::Shr, n.ilog2().into()),
            _ => None,
        }
    }

    fn decide(&self, kind: &TerminatorKind) -> Option<TerminatorKind> {
        match *kind {
            TerminatorKind::Branch(test, then, otherwise) => {
                let holds = self.ranges.outcome(self.state, test)?;
                Some(TerminatorKind::Jump(if holds { then } else { otherwise }))
            }
            TerminatorKind::Switch(value, ref cases, default) => {
                let interval = self.ranges.interval(self.state, value)?;
                let possible =
                    cases.iter().filter(|case| interval.includes(Interval::only(case.0)));
                let possible: Vec<_> = possible.copied().collect();
                (possible.len() < cases.len())
                    .then_some(TerminatorKind::Switch(value, possible, default))
            }
            _ => None,
        }
    }
}
