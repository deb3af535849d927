//! Multiway jumps: `switch` and computed `goto`.

use weir_passes::ir::{
    BinOp, Comparison, Fault, Label, Operand, StatementKind, TerminatorKind, Ty, Value,
};

use super::builder::{Lowerer, label};
use crate::c::typed::{Case, Expr, Switch};

/// A case range with more values than this is tested by itself, rather than listed value by value.
const MAX_LISTED_RANGE: u64 = 256;

impl<'a> Lowerer<'_, 'a> {
    pub(super) fn switch(&mut self, switch: &Switch<'a>) {
        let test = self.begin(StatementKind::Test, switch.value.span);
        let value = self.operand(&switch.value);
        let mut listed = Vec::with_capacity(switch.cases.len());
        for case in switch.cases {
            if case.extent < MAX_LISTED_RANGE {
                self.pay_for_line(case.extent as usize);
                listed.extend(values(case).map(|value| (value, label(case.label))));
            } else {
                self.test_range(value, case);
            }
        }
        listed.sort_unstable();
        let default = label(switch.default.unwrap_or(switch.exit));
        self.transfer(TerminatorKind::Switch(value, listed, default));
        self.statements(switch.body);
        self.stmt = test;
        self.join(label(switch.exit));
    }

    fn test_range(&mut self, value: Operand, case: &Case) {
        let (ty, outside) = (case.first.ty(), self.code.new_label());
        let lhs = self.with_constant(BinOp::Sub, value, case.first.bits() as i64);
        let within =
            Comparison { op: BinOp::LeU, ty, lhs, rhs: Operand::int(ty, case.extent as i64) };
        self.transfer(TerminatorKind::Branch(within, label(case.label), outside));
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
fn values(case: &Case) -> impl Iterator<Item = i64> + use<> {
    let first = case.first;
    let nth =
        move |step| Value::from_bits(first.ty(), first.bits().wrapping_add(step)).bits() as i64;
    (0..=case.extent).map(nth)
}
