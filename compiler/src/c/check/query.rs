//! The operators that ask about types: `sizeof`, `_Alignof`, `offsetof` and `_Generic`.

use weir_passes::ir::BinOp;

use super::Checker;
use crate::c::syntax::ast::{self, Designator, TypeOrExpr};
use crate::c::typed::{Expr, ExprKind, Type};
use crate::source::Span;

impl<'a> Checker<'a> {
    pub(super) fn size_query(&mut self, operand: TypeOrExpr<'a>, span: Span) -> Expr<'a> {
        let (ty, evaluated) = match operand {
            TypeOrExpr::Type(name) => self.type_name(name),
            TypeOrExpr::Expr(expr) => {
                let expr = self.measurable(expr, "sizeof");
                self.review_measured(&expr);
                (expr.ty, Vec::from_iter(expr.has_effects.then_some(expr)))
            }
        };
        if !self.require_measurable(ty, "sizeof", span) {
            return Expr::error(span);
        }
        let size = self.size_of(ty, span);
        if ty.variable_size().is_some() { self.after(evaluated, size) } else { size }
    }

    pub(super) fn alignment_query(&mut self, operand: TypeOrExpr<'a>, span: Span) -> Expr<'a> {
        let (ty, align) = match operand {
            TypeOrExpr::Type(name) => (self.unevaluated_type(name), None),
            TypeOrExpr::Expr(expr) => {
                let expr = self.measurable(expr, "_Alignof");
                (expr.ty, self.declared_alignment(&expr))
            }
        };
        if !ty.is_array() && !self.require_measurable(ty, "_Alignof", span) {
            return Expr::error(span);
        }
        Expr::integer(align.unwrap_or(ty.align()).into(), Type::SIZE, span)
    }

    fn declared_alignment(&self, object: &Expr<'a>) -> Option<u32> {
        let natural = object.ty.align();
        match object.kind {
            ExprKind::Local(id) => Some(natural.max(self.unit.locals[id].min_align)),
            ExprKind::Symbol(id) => Some(natural.max(self.unit.symbols[id].min_align)),
            ExprKind::Member(record, offset, _) => {
                let mut fields = record.ty.record()?.fields().iter();
                Some(
                    fields
                        .find(|field| field.offset == offset && field.ty.is_like(object.ty))?
                        .align,
                )
            }
            _ => None,
        }
    }

    fn measurable(&mut self, expr: &'a ast::Expr<'a>, operator: &str) -> Expr<'a> {
        let expr = self.expression(expr);
        match expr.bits() {
            Some(_) => self.invalid(expr.span, format!("`{operator}` cannot apply to a bit-field")),
            None => expr,
        }
    }

    fn require_measurable(&mut self, ty: Type<'a>, operator: &str, span: Span) -> bool {
        let is_measurable = ty.is_complete() || ty.is_void() || ty.is_function();
        if !is_measurable {
            self.error(span, format!("`{operator}` cannot apply to the incomplete type `{ty}`"));
        }
        is_measurable && !ty.is_error()
    }

    /// The offset is the address that the member would have in an object at address zero.
    pub(super) fn offset_query(
        &mut self,
        name: &'a ast::TypeName<'a>,
        path: &'a [Designator<'a>],
        span: Span,
    ) -> Expr<'a> {
        let ty = self.unevaluated_type(name);
        let mut part = self.object_at(Expr::integer(0, Type::VOID_POINTER, span), ty);
        for designator in path {
            part = match (*designator, part.ty.array()) {
                _ if part.ty.is_error() => break,
                (Designator::Member(member), _) => self.member(part, member),
                (Designator::Index(index), Some((element, _))) => {
                    let (start, index) =
                        (self.value(part), self.integer_operand(index, "an index"));
                    let address = self.advance(BinOp::Add, start, index);
                    self.object_at(address, if index.ty.is_error() { index.ty } else { element })
                }
                _ => self.invalid(span, format!("cannot subscript `{}` in `offsetof`", part.ty)),
            };
        }
        if part.bits().is_some() {
            return self.invalid(span, "`offsetof` cannot apply to a bit-field");
        }
        let address = self.address(part, part.ty);
        let offset = self.convert(address, Type::SIZE);
        self.number(&offset)
            .map_or(offset, |number| Expr { kind: ExprKind::Constant(number), ..offset })
    }

    pub(super) fn compatibility_query(
        &mut self,
        a: &'a ast::TypeName<'a>,
        b: &'a ast::TypeName<'a>,
        span: Span,
    ) -> Expr<'a> {
        let (a, b) = (self.unevaluated_type(a), self.unevaluated_type(b));
        Expr::integer(a.is_like(b).into(), Type::INT, span)
    }

    pub(super) fn generic_selection(
        &mut self,
        control: TypeOrExpr<'a>,
        associations: &'a [(Option<&'a ast::TypeName<'a>>, ast::Expr<'a>)],
        span: Span,
    ) -> Expr<'a> {
        let control = match control {
            TypeOrExpr::Type(name) => self.unevaluated_type(name),
            TypeOrExpr::Expr(expr) => self.operand(expr).ty,
        };
        let mut seen: Vec<(Option<Type<'a>>, Expr<'a>)> = Vec::new();
        for (name, expr) in associations {
            let ty = name.map(|name| self.unevaluated_type(name));
            let repeats = |earlier: Option<Type<'a>>| match (earlier, ty) {
                (Some(a), Some(b)) => !a.is_error() && !b.is_error() && a.is_compatible(b),
                (a, b) => a.is_none() && b.is_none(),
            };
            if seen.iter().any(|earlier| repeats(earlier.0)) {
                let key = ty.map_or("default".to_owned(), |ty| ty.to_string());
                self.error(expr.span, format!("`_Generic` already has an association for `{key}`"));
            }
            seen.push((ty, self.expression(expr)));
        }
        let chosen = seen.iter().find(|it| it.0.is_some_and(|ty| ty.is_compatible(control)));
        match chosen.or(seen.iter().find(|it| it.0.is_none())) {
            _ if control.is_error() => Expr::error(span),
            Some(chosen) => chosen.1,
            None => self.invalid(span, format!("`_Generic` has no association for `{control}`")),
        }
    }
}
