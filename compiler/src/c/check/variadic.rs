//! `va_list` and its operations.
//!
//! The caller puts the arguments that match `...`, which are called its extras, in a row of cells.
//! As in gcc, a `va_list` is an array of one struct, so a function that is passed one advances its
//! caller's. The struct begins with the address of the next cell, and the rest is padding.

use std::cell::Cell;

use weir_passes::ir::BinOp;

use super::Checker;
use crate::c::object::CELL_SIZE;
use crate::c::syntax::ast;
use crate::c::typed::{Expr, ExprKind, LayoutBuilder, Length, Member, Record, Type, TypeKind};
use crate::source::Span;

/// The size of gcc's `va_list`, in pointers.
const LIST_WORDS: u64 = 3;

impl<'a> Checker<'a> {
    pub(super) fn va_list_type(&mut self) -> Type<'a> {
        let state = self.va_list_state();
        self.array_of(state, Length::Fixed(1))
    }

    /// The struct in a `va_list`.
    fn va_list_state(&mut self) -> Type<'a> {
        if let Some(ty) = self.va_list_state {
            return ty;
        }
        let ty = self.array_of(Type::CHAR_POINTER, Length::Fixed(LIST_WORDS));
        let mut layout = LayoutBuilder::new(false, None);
        layout.add(Member { ty, is_named: true, width: None, is_packed: false, min_align: None });
        let layout = Cell::new(Some(self.alloc(layout.finish(None, self.arena))));
        let record = self.alloc(Record { tag: Some("__va_list_tag"), is_union: false, layout });
        *self.va_list_state.insert(Type::new(self.alloc(TypeKind::Record(record))))
    }

    /// The object that holds the address of the next cell, given the value of a `va_list`.
    fn next_cell(&mut self, list: Expr<'a>) -> Expr<'a> {
        let state = self.va_list_state();
        match list.ty.pointee() {
            _ if list.ty.is_error() => list,
            Some(pointee) if pointee.is_like(state) => self.object_at(list, Type::CHAR_POINTER),
            _ => self.invalid(list.span, format!("expected a `va_list`, found `{}`", list.ty)),
        }
    }

    pub(super) fn va_start(&mut self, list: Expr<'a>, span: Span) -> Expr<'a> {
        if !self.function.as_ref().is_some_and(|function| function.ty.is_variadic) {
            return self.invalid(span, "`va_start` is outside any variadic function");
        }
        self.point_list_at(list, Expr::new(ExprKind::ExtraArguments, Type::CHAR_POINTER, span))
    }

    pub(super) fn va_copy(&mut self, to: Expr<'a>, from: Expr<'a>) -> Expr<'a> {
        let next = self.next_cell(from);
        let cell = self.value(next);
        self.point_list_at(to, cell)
    }

    fn point_list_at(&mut self, list: Expr<'a>, cell: Expr<'a>) -> Expr<'a> {
        let next = self.next_cell(list);
        self.convert(self.store(next, cell), Type::VOID)
    }

    /// Steps the list over as many cells as the argument fills, and reads the first of them.
    pub(super) fn va_arg(
        &mut self,
        list: &'a ast::Expr<'a>,
        name: &'a ast::TypeName<'a>,
        span: Span,
    ) -> Expr<'a> {
        let (list, (ty, sizes)) = (self.operand(list), self.type_name(name));
        let list = self.next_cell(list);
        if list.ty.is_error() || ty.is_error() {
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
