//! `va_start` and `va_arg`. A `va_list` points to the next of the cells in which the caller put the
//! arguments that match `...`, which are called its extras.

use weir_passes::ir::BinOp;

use super::Checker;
use crate::c::object::CELL_SIZE;
use crate::c::syntax::ast;
use crate::c::typed::{Expr, ExprKind, Type};
use crate::source::Span;

impl<'a> Checker<'a> {
    fn require_va_list(&mut self, list: &Expr<'a>) -> bool {
        if !list.ty.is_like(Type::CHAR_POINTER) {
            self.error(list.span, format!("expected a `va_list`, found `{}`", list.ty));
            return false;
        }
        self.require_modifiable(list)
    }

    pub(super) fn va_start(&mut self, list: Expr<'a>, span: Span) -> Expr<'a> {
        if !self.function.as_ref().is_some_and(|function| function.ty.is_variadic) {
            return self.invalid(span, "`va_start` is outside any variadic function");
        }
        if !self.require_va_list(&list) {
            return Expr::error(span);
        }
        self.convert(
            self.store(list, Expr::new(ExprKind::ExtraArguments, list.ty, span)),
            Type::VOID,
        )
    }

    /// Steps the list over as many cells as the argument fills, and reads the first of them.
    pub(super) fn va_arg(
        &mut self,
        list: &'a ast::Expr<'a>,
        name: &'a ast::TypeName<'a>,
        span: Span,
    ) -> Expr<'a> {
        let (list, (ty, sizes)) = (self.expression(list), self.type_name(name));
        if !self.require_va_list(&list) || ty.is_error() {
            return Expr::error(span);
        }
        if ty.size().is_none() || ty.is_array() {
            return self.invalid(span, format!("no argument can have type `{ty}`"));
        }
        let passed = ty.promoted_argument().unqualified();
        if !passed.is_like(ty) {
            self.warn(
                span,
                format!("`{ty}` is promoted to `{passed}` when it is passed through `...`"),
            );
        }
        let previous = Expr::new(ExprKind::Previous, list.ty, span);
        let next = self.op_with(
            BinOp::Add,
            previous,
            passed.known_size().next_multiple_of(CELL_SIZE).into(),
        );
        let step = ExprKind::Update {
            target: self.alloc(list),
            value: self.alloc(next),
            yields_previous: true,
        };
        let argument = self.value(self.object_at(Expr::new(step, list.ty, span), passed));
        self.after(sizes, self.convert(argument, ty))
    }
}
