//! Multiway jumps: `switch` and computed `goto`.

use weir_passes::ir::{
    BinOp, Comparison, Fault, Label, Operand, StatementKind, TerminatorKind, Ty, Value,
};

use super::builder::{Lowerer, label};
use super::wide;
use crate::c::typed::{Case, Expr, Switch};

/// A case range with more values than this is tested by itself, rather than listed value by value.
const MAX_LISTED_RANGE: u128 = 256;

impl<'a> Lowerer<'_, 'a> {
    pub(super) fn switch(&mut self, switch: &Switch<'a>) {
        let test = self.begin(StatementKind::Test, switch.value.span);
        let default = label(switch.default.unwrap_or(switch.exit));
        if switch.value.ty.is_wide() {
            self.dispatch_wide(switch, default);
        } else {
            self.dispatch_word(switch, default);
        }
        self.statements(switch.body);
        self.stmt = test;
        self.join(label(switch.exit));
    }

    fn dispatch_word(&mut self, switch: &Switch<'a>, default: Label) {
        let (value, ty) = (self.operand(&switch.value), switch.value.ty.machine());
        let mut listed = Vec::with_capacity(switch.cases.len());
        for case in switch.cases {
            if case.extent < MAX_LISTED_RANGE {
                self.pay_for_line(case.extent as usize);
                listed.extend(values(case, ty).map(|value| (value, label(case.label))));
            } else {
                let lhs = self.with_constant(BinOp::Sub, value, case.first as i64);
                let rhs = Operand::int(ty, case.extent as i64);
                self.enter_if(Comparison { op: BinOp::LeU, ty, lhs, rhs }, case);
            }
        }
        listed.sort_unstable();
        self.transfer(TerminatorKind::Switch(value, listed, default));
    }

    /// Tests a 128-bit value against each case in turn.
    fn dispatch_wide(&mut self, switch: &Switch<'a>, default: Label) {
        let value = self.pair(&switch.value);
        for case in switch.cases {
            let distance = self.wide_binary(BinOp::Sub, value, wide::constant(case.first as u128));
            let is_within = self.wide_order(BinOp::LeU, distance, wide::constant(case.extent));
            let test = self.is_nonzero(is_within);
            self.enter_if(test, case);
        }
        self.jump(default);
    }

    fn enter_if(&mut self, test: Comparison, case: &Case) {
        let outside = self.code.new_label();
        self.transfer(TerminatorKind::Branch(test, label(case.label), outside));
        self.join(outside);
    }

    pub(super) fn computed_goto(&mut self, target: &Expr<'a>) {
        let (code, stmt) = (&mut self.code, self.stmt);
        let (dispatch, address, _) = *self
            .dispatch
            .get_or_insert_with(|| (code.new_label(), code.locals.add_temp(Ty::I64), stmt));
        self.assign(address, target);
        self.jump(dispatch);
    }

    /// Emits the one switch that all computed `goto`s share, so that edges stay linear in number.
    pub(super) fn dispatch_computed_gotos(&mut self) {
        let Some((dispatch, address, stmt)) = self.dispatch else { return };
        let labels = self.function.addressed_labels.iter().map(|&id| label(id));
        // A label inside an operand that is never evaluated has no code.
        let cases: Vec<(i64, Label)> =
            (1..).zip(labels).filter(|case| self.is_placed[case.1]).collect();
        let invalid = self.code.new_label();
        self.stmt = stmt;
        self.place(dispatch);
        self.transfer(TerminatorKind::Switch(address.into(), cases, invalid));
        self.place(invalid);
        self.transfer(TerminatorKind::Trap(Fault::Unreachable));
    }
}

/// The values of a case, read as signed.
fn values(case: &Case, ty: Ty) -> impl Iterator<Item = i64> + use<> {
    (case.first..=case.first + case.extent as i128)
        .map(move |n| Value::int(ty, n as i64).bits() as i64)
}
