//! Expressions, lowered for their value, into a given variable, or for their effects alone.

use weir_passes::ir::{BinOp, Operand, Rvalue, TerminatorKind, Ty, Value, Var};

use super::builder::Lowerer;
use super::place::Place;
use crate::c::typed::conversion::{self, Step};
use crate::c::typed::{Expr, ExprKind, Type};

/// Whether the left operand is evaluated after the right. C leaves the order open, but code such as
/// `count + next()` comes to depend on gcc's: where the operands can be swapped, a lone variable
/// is read last.
pub(super) fn is_read_last(op: BinOp, a: &Expr<'_>, b: &Expr<'_>) -> bool {
    let is_variable = matches!(a.kind, ExprKind::Symbol(_) | ExprKind::Local(_));
    op.swapped().is_some() && b.has_effects && is_variable
}

impl<'a> Lowerer<'_, 'a> {
    /// The value of an expression whose type is a word.
    pub(super) fn operand(&mut self, expr: &Expr<'a>) -> Operand {
        let value = self.rvalue(expr);
        self.compute(expr.ty.machine(), value)
    }

    /// Evaluates a word into `dest`, which only the last instruction writes.
    pub(super) fn assign(&mut self, dest: Var, expr: &Expr<'a>) {
        match expr.kind {
            ExprKind::Call(callee, args) => self.call(callee, args, Some(dest), None),
            ExprKind::Intrinsic(intrinsic, args) => {
                let args = self.arguments(args);
                self.intrinsic(intrinsic, args, Some(dest));
            }
            ExprKind::Conditional(test, then, otherwise) => {
                self.choose(test, [then, otherwise], |this, arm| this.assign(dest, arm));
            }
            ExprKind::And(..) | ExprKind::Or(..) => self.choose(expr, [1, 0], |this, truth| {
                this.set(dest, Rvalue::Copy(Operand::int(Ty::I32, truth)));
            }),
            ExprKind::Convert(inner)
                if inner.ty.is_word() && conversion::steps(inner.ty, expr.ty).next().is_none() =>
            {
                self.assign(dest, inner);
            }
            _ => {
                let value = self.rvalue(expr);
                self.set(dest, value);
            }
        }
    }

    /// Emits all of an expression for a word but its last operation.
    fn rvalue(&mut self, expr: &Expr<'a>) -> Rvalue {
        use ExprKind::*;
        match expr.kind {
            Constant(value) => Rvalue::Copy(value.into()),
            Member(whole, offset, _) if whole.ty.is_complex() && !whole.is_lvalue => {
                Rvalue::Copy(self.pair(whole)[usize::from(offset > 0)])
            }
            Convert(inner) if inner.ty.is_pair() => self.convert_from_pair(inner, expr.ty),
            Binary(op, a, b) if a.ty.is_pair() => self.compare_pairs(op, a, b),
            Not(a) if a.ty.is_pair() => self.compare_with_zero(BinOp::Eq, a),
            Local(_) | Symbol(_) | Deref(_) | Member(..) | Literal(..) => {
                let place = self.locate(expr);
                self.read(place)
            }
            AddressOf(object) => Self::pointer_to(self.address(object)),
            Convert(inner) => {
                let value = self.rvalue(inner);
                self.convert(value, inner.ty, expr.ty)
            }
            Unary(op, a) => Rvalue::Unary(op, a.ty.machine(), self.operand(a)),
            Binary(op, a, b) => {
                let (lhs, rhs) = self.operands(op, a, b);
                Rvalue::Binary(op, a.ty.machine(), lhs, rhs)
            }
            Not(a) => {
                let ty = a.ty.machine();
                Rvalue::Binary(BinOp::Eq, ty, self.operand(a), Value::zero(ty).into())
            }
            Comma(first, second) => {
                self.effects(first);
                self.rvalue(second)
            }
            Assign(target, value) => Rvalue::Copy(self.assignment(target, value, true)),
            Update { target, value, yields_previous } => {
                let (place, previous) = self.begin_update(target, yields_previous);
                let stored = self.store(place, value, !yields_previous);
                Rvalue::Copy(if yields_previous { previous } else { stored })
            }
            Previous => Rvalue::Copy(self.previous.expect("an update encloses this")),
            ExtraArguments => Rvalue::Copy(self.extras.expect("the function is variadic").into()),
            Call(..) | Intrinsic(..) | Conditional(..) | And(..) | Or(..) => {
                let temp = self.code.locals.add_temp(expr.ty.machine());
                self.assign(temp, expr);
                Rvalue::Copy(temp.into())
            }
            Trap(_) | Statements(_) | Complex(..) => unreachable!("this is no word"),
        }
    }

    /// Evaluates the operands of an operator.
    pub(super) fn operands(&mut self, op: BinOp, a: &Expr<'a>, b: &Expr<'a>) -> (Operand, Operand) {
        if is_read_last(op, a, b) {
            let rhs = self.operand(b);
            return (self.operand(a), rhs);
        }
        (self.operand(a), self.operand(b))
    }

    pub(super) fn convert(&mut self, mut value: Rvalue, from: Type<'a>, to: Type<'a>) -> Rvalue {
        let mut ty = from.machine();
        for step in conversion::steps(from, to) {
            let operand = self.compute(ty, value);
            value = match step {
                Step::Unary(op) => Rvalue::Unary(op, ty, operand),
                Step::Binary(op, right) => Rvalue::Binary(op, ty, operand, right.into()),
            };
            ty = to.machine();
        }
        value
    }

    /// Evaluates an expression of any type, and drops its value.
    pub(super) fn effects(&mut self, expr: &Expr<'a>) {
        use ExprKind::*;
        match expr.kind {
            Constant(_) | Local(_) | Symbol(_) => {}
            Convert(inner) => self.effects(inner),
            Comma(first, second) => {
                self.effects(first);
                self.effects(second);
            }
            Assign(target, value) if target.ty.is_word() => {
                self.assignment(target, value, false);
            }
            Update { target, value, .. } if target.ty.is_word() => {
                let (place, _) = self.begin_update(target, false);
                self.store(place, value, false);
            }
            Call(callee, args) => self.call(callee, args, None, None),
            Intrinsic(intrinsic, args) => {
                let args = self.arguments(args);
                self.intrinsic(intrinsic, args, None);
            }
            Conditional(test, then, otherwise) => {
                self.choose(test, [then, otherwise], Self::effects)
            }
            And(test, rest) => self.effects_if(test, true, rest),
            Or(test, rest) => self.effects_if(test, false, rest),
            Trap(fault) => self.transfer(TerminatorKind::Trap(fault)),
            Statements(body) => {
                let enclosing = (self.stmt, self.is_in_statement_expression);
                self.is_in_statement_expression = true;
                self.statements(body);
                (self.stmt, self.is_in_statement_expression) = enclosing;
            }
            _ if expr.ty.is_pair() => {
                self.pair(expr);
            }
            _ if expr.ty.is_word() => {
                self.operand(expr);
            }
            _ => {
                self.address(expr);
            }
        }
    }

    /// Whether an assignment evaluates this value before it finds its target. C leaves the order
    /// open; this is gcc's.
    pub(super) fn is_evaluated_before_target(value: &Expr<'a>) -> bool {
        match value.kind {
            ExprKind::Call(..) => false,
            ExprKind::Convert(inner) if inner.ty.is_pointer() => {
                Self::is_evaluated_before_target(inner)
            }
            _ => value.has_effects,
        }
    }

    fn assignment(&mut self, target: &Expr<'a>, value: &Expr<'a>, is_used: bool) -> Operand {
        if Self::is_evaluated_before_target(value) && !matches!(target.kind, ExprKind::Local(_)) {
            let value = self.stored_operand(value, is_used);
            let place = self.locate(target);
            return self.store_operand(place, value, is_used);
        }
        let place = self.locate(target);
        self.store(place, value, is_used)
    }

    /// Finds and reads the target of an update. What was read outlives the update if `is_kept`.
    fn begin_update(&mut self, target: &Expr<'a>, is_kept: bool) -> (Place, Operand) {
        let (place, ty) = (self.locate(target), target.ty.machine());
        let held = self.read(place);
        let previous = self.compute(ty, held);
        self.previous = Some(previous);
        match place {
            Place::Var(_) if is_kept => (place, self.temporary(ty, held).into()),
            _ => (place, previous),
        }
    }

    /// Evaluates `value` into a place. If `is_used`, the result is what the place then holds.
    pub(super) fn store(&mut self, place: Place, value: &Expr<'a>, is_used: bool) -> Operand {
        if let Place::Var(var) = place {
            self.assign(var, value);
            return var.into();
        }
        let value = self.stored_operand(value, is_used);
        self.store_operand(place, value, is_used)
    }

    fn store_operand(&mut self, place: Place, value: Operand, is_used: bool) -> Operand {
        self.write(place, value);
        match place {
            Place::BitField(field) if is_used => self.cut_to_bit_field(field, value),
            _ => value,
        }
    }

    /// A value bound for memory. A narrow store cuts it anyway, so only a later use needs it cut.
    fn stored_operand(&mut self, value: &Expr<'a>, is_used: bool) -> Operand {
        let is_narrow = value.ty.is_integer() && !value.ty.is_bool() && value.ty.known_size() < 4;
        match value.kind {
            ExprKind::Convert(wide)
                if is_narrow && !is_used && wide.ty.is_integer() && wide.ty.is_word() =>
            {
                let computed = self.rvalue(wide);
                let computed = self.convert(computed, wide.ty, Type::INT);
                self.compute(Ty::I32, computed)
            }
            _ => self.operand(value),
        }
    }
}
