//! Slips within one expression or statement, such as `=` for `==`.
//!
//! A macro must suit all its uses, and so often makes code that would be a slip if it were written
//! out. Most warnings therefore look only at operators that are written between their operands.

use crate::c::check::Checker;
use crate::c::check::conversion::promoted;
use crate::c::syntax::ast::{self, BinaryOp, StmtKind};
use crate::c::typed::{Expr, ExprKind, Length};
use crate::source::Span;

/// Whether two operands are apart in the source, as they are not if one macro made both.
fn are_apart(left: Span, right: Span) -> bool {
    left.file == right.file && left.end < right.start
}

/// Whether an operator is written out, with no parentheses around it and its operands.
fn is_bare(whole: Span, left: Span, right: Span) -> bool {
    are_apart(left, right) && whole == left.to(right)
}

/// The operator, if this is a bare comparison.
fn bare_comparison(expr: &ast::Expr<'_>) -> Option<BinaryOp> {
    let ast::ExprKind::Binary(op, a, b) = expr.kind else { return None };
    (op.machine(true).is_comparison() && is_bare(expr.span, a.span, b.span)).then_some(op)
}

impl<'a> Checker<'a> {
    /// `if (count = 0)`. Assigning the result of a call or a load is an idiom.
    pub(crate) fn review_condition(&mut self, written: &ast::Expr<'a>, test: &Expr<'a>) {
        if let ast::ExprKind::Assign(None, target, value) = written.kind
            && let ExprKind::Assign(_, assigned) = test.kind
            && is_bare(written.span, target.span, value.span)
            && (matches!(value.kind, ast::ExprKind::Name(_)) || self.constant(assigned).is_some())
        {
            let message = "this condition assigns: write `==`, or put it in parentheses";
            self.warn(written.span, message);
        }
    }

    /// `count == 0;`
    pub(crate) fn review_discarded(&mut self, written: &ast::Expr<'a>) {
        if bare_comparison(written) == Some(BinaryOp::Eq) {
            self.warn(written.span, "the result of this comparison is not used: is `=` meant?");
        }
    }

    /// `if (done);`, with no room for an empty macro before the semicolon.
    pub(crate) fn review_last_arm(&mut self, test: &ast::Expr<'a>, body: &ast::Stmt<'a>) {
        let is_lone_semicolon =
            matches!(body.kind, StmtKind::Empty) && body.span.end == body.span.start + 1;
        if is_lone_semicolon
            && are_apart(test.span, body.span)
            && body.span.start == test.span.end + 1
        {
            self.warn(body.span, "this `;` is the whole body of the `if`");
        }
    }

    /// `flags & MASK == 0`.
    pub(crate) fn review_precedence(&mut self, op: BinaryOp, operands: [&ast::Expr<'a>; 2]) {
        if matches!(op, BinaryOp::BitAnd | BinaryOp::BitOr | BinaryOp::BitXor)
            && let [Some(inner), None] | [None, Some(inner)] = operands.map(bare_comparison)
            && are_apart(operands[0].span, operands[1].span)
        {
            let message = format!("`{inner}` binds more tightly than `{op}`: add parentheses");
            self.warn(operands[0].span.to(operands[1].span), message);
        }
    }

    /// `n / 0`, `1 << 40` and `name == "weir"`.
    pub(crate) fn review_operands(&mut self, op: BinaryOp, a: &Expr<'a>, b: &Expr<'a>) {
        let literal = || b.as_constant().and_then(|_| self.integer_value(b));
        let is_string = |it: &Expr<'a>| match it.kind {
            ExprKind::AddressOf(&Expr { kind: ExprKind::Symbol(id), .. }) => {
                self.unit.symbols[id].is_read_only
            }
            _ => false,
        };
        let message = match op {
            _ if !are_apart(a.span, b.span) => return,
            BinaryOp::Div | BinaryOp::Rem if a.ty.is_integer() && literal() == Some(0) => {
                "this divides by zero".to_owned()
            }
            BinaryOp::Shl | BinaryOp::Shr
                if let Some(count) = literal().filter(|_| a.ty.is_integer())
                    && !(0..i128::from(8 * promoted(a).known_size())).contains(&count) =>
            {
                format!("the shift count is out of range for `{}`", promoted(a))
            }
            BinaryOp::Eq | BinaryOp::Ne
                if (is_string(a) || is_string(b))
                    && (self.constant(a).is_none() || self.constant(b).is_none()) =>
            {
                "this compares addresses: use `strcmp` to compare strings".to_owned()
            }
            _ => return,
        };
        self.warn(a.span.to(b.span), message);
    }

    /// `row[7]` for `int row[4]`. The address just past the end is valid.
    pub(crate) fn review_index(&mut self, pointer: &Expr<'a>, index: &Expr<'a>) {
        if let ExprKind::AddressOf(array) = pointer.kind
            && let ExprKind::Local(_) | ExprKind::Symbol(_) = array.kind
            && let Some((_, Length::Fixed(length))) = array.ty.array()
            && let Some(value) = index.as_constant().and_then(|_| self.integer_value(index))
            && !(0..=length.into()).contains(&value)
            && are_apart(pointer.span, index.span)
        {
            self.warn(index.span, format!("the index is out of range for `{}`", array.ty));
        }
    }

    /// `sizeof row` for the parameter `int row[]`.
    pub(crate) fn review_measured(&mut self, object: &Expr<'a>) {
        if let ExprKind::Local(id) = object.kind
            && self.array_parameters.contains(&id)
        {
            let message = "this is the size of a pointer: a parameter is never an array";
            self.warn(object.span, message);
        }
    }

    /// `return &local;`
    pub(crate) fn review_result(&mut self, result: &Expr<'a>) {
        let mut pointer = result;
        while let ExprKind::Convert(inner) = pointer.kind {
            pointer = inner;
        }
        let ExprKind::AddressOf(mut object) = pointer.kind else { return };
        while let ExprKind::Member(whole, ..) = object.kind {
            object = whole;
        }
        if let ExprKind::Local(id) | ExprKind::Literal(id, _) = object.kind
            && result.ty.is_pointer()
        {
            let name = self.unit.locals[id].name.map_or("a literal".into(), |it| format!("`{it}`"));
            let message = format!("this returns the address of {name}, which ends with the call");
            self.warn(result.span, message);
        }
    }
}
