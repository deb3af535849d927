//! Lowers numbers to values, and conditions to branches. Operands are evaluated from left to right.

use weir_passes::ir::{
    Access, Address, BinOp, Comparison, Fault, InstKind, Label, Operand, Rvalue, TerminatorKind,
    Ty, UnOp, Var,
};

use super::{CELL, Lowerer, int};
use crate::guarded::ast::{Arithmetic, Condition, Number, Truth};
use crate::guarded::runtime::Service;

impl Lowerer<'_> {
    pub(super) fn operand(&mut self, number: Number<'_>) -> Operand {
        match *number {
            Arithmetic::Literal(value) => int(value),
            Arithmetic::Variable(name) => self.numbers[name].into(),
            _ => {
                let temporary = self.body.locals.add_temp(Ty::I64);
                self.assign(temporary, number);
                temporary.into()
            }
        }
    }

    /// Only the last instruction writes `dest`, so the number may read it.
    pub(super) fn assign(&mut self, dest: Var, number: Number<'_>) {
        let value = match *number {
            Arithmetic::Literal(_) | Arithmetic::Variable(_) => Rvalue::Copy(self.operand(number)),
            Arithmetic::Negate(operand) => Rvalue::Unary(UnOp::Neg, Ty::I64, self.operand(operand)),
            Arithmetic::Binary(op, left, right) => {
                Rvalue::Binary(op, Ty::I64, self.operand(left), self.operand(right))
            }
            Arithmetic::Element(array, index) => {
                let index = self.operand(index);
                Rvalue::Load(Access::I64, self.element(array, index))
            }
            Arithmetic::Power(base, exponent) => {
                let (base, exponent) = (self.operand(base), self.operand(exponent));
                self.require(BinOp::Ge, exponent, int(0), Fault::NegativeExponent);
                return self.call(Some(dest), Service::Power, vec![base, exponent]);
            }
        };
        self.push(InstKind::Assign(dest, value));
    }

    /// Checks an index, and gives the element's address.
    pub(super) fn element(&mut self, array: &str, index: Operand) -> Address {
        let array = self.arrays[array];
        self.require(BinOp::LtU, index, array.length.into(), Fault::IndexOutOfRange);
        let distance =
            self.temporary(Ty::I64, Rvalue::Binary(BinOp::Mul, Ty::I64, index, int(CELL)));
        let first = Operand::Global(array.elements, 0);
        let base = self.temporary(Ty::I64, Rvalue::Binary(BinOp::Add, Ty::I64, first, distance));
        Address { base, offset: 0 }
    }

    /// Traps unless a comparison holds.
    fn require(&mut self, op: BinOp, lhs: Operand, rhs: Operand, fault: Fault) {
        let (holds, fails) = (self.body.new_label(), self.body.new_label());
        self.transfer(TerminatorKind::Branch(
            Comparison { op, ty: Ty::I64, lhs, rhs },
            holds,
            fails,
        ));
        self.body.place(fails);
        self.transfer(TerminatorKind::Trap(fault));
        self.body.place(holds);
    }

    /// Falls through if a condition holds, and otherwise goes to `no`.
    pub(super) fn leave_unless(&mut self, condition: Truth<'_>, no: Label) {
        let yes = self.body.new_label();
        self.branch(condition, yes, no);
        self.body.place(yes);
    }

    fn branch(&mut self, condition: Truth<'_>, yes: Label, no: Label) {
        match *condition {
            Condition::Not(operand) => self.branch(operand, no, yes),
            Condition::AndThen(left, right) => {
                self.leave_unless(left, no);
                self.branch(right, yes, no);
            }
            Condition::OrElse(left, right) => {
                self.leave_unless(&Condition::Not(left), yes);
                self.branch(right, yes, no);
            }
            Condition::Compare(op, left, right) => {
                let (lhs, rhs) = (self.operand(left), self.operand(right));
                self.transfer(TerminatorKind::Branch(
                    Comparison { op, ty: Ty::I64, lhs, rhs },
                    yes,
                    no,
                ));
            }
            // Even `true` keeps both edges: the textbooks' flow graphs do.
            Condition::Literal(_) | Condition::Strict(..) => {
                let (lhs, rhs) = (self.truth_value(condition), Operand::int(Ty::I32, 0));
                let holds = Comparison { op: BinOp::Ne, ty: Ty::I32, lhs, rhs };
                self.transfer(TerminatorKind::Branch(holds, yes, no));
            }
        }
    }

    /// A condition as the `i32` 0 or 1.
    fn truth_value(&mut self, condition: Truth<'_>) -> Operand {
        let truth = |holds: bool| Operand::int(Ty::I32, holds.into());
        let value = match *condition {
            Condition::Literal(holds) => return truth(holds),
            Condition::Compare(op, left, right) => {
                Rvalue::Binary(op, Ty::I64, self.operand(left), self.operand(right))
            }
            Condition::Not(operand) => {
                Rvalue::Binary(BinOp::Eq, Ty::I32, self.truth_value(operand), truth(false))
            }
            Condition::Strict(op, left, right) => {
                Rvalue::Binary(op, Ty::I32, self.truth_value(left), self.truth_value(right))
            }
            Condition::AndThen(..) | Condition::OrElse(..) => {
                let (result, done) = (self.body.locals.add_temp(Ty::I32), self.body.new_label());
                self.push(InstKind::Assign(result, Rvalue::Copy(truth(false))));
                self.leave_unless(condition, done);
                self.push(InstKind::Assign(result, Rvalue::Copy(truth(true))));
                self.body.place(done);
                return result.into();
            }
        };
        self.temporary(Ty::I32, value)
    }
}
