//! Constructors for types and typed expressions. None of them checks anything.

use weir_passes::ir::{BinOp, UnOp};

use super::Checker;
use super::conversion::bit_width;
use crate::c::typed::{Expr, ExprKind, Length, Local, LocalId, Type, TypeKind, conversion};
use crate::source::Span;

/// Evaluations that must come before an expression, in order.
pub(super) type Setup<'a> = Vec<Expr<'a>>;

impl<'a> Checker<'a> {
    pub(super) fn alloc<T>(&self, value: T) -> &'a T {
        self.arena.alloc(value)
    }

    pub(super) fn alloc_slice<T: Copy>(&self, values: &[T]) -> &'a [T] {
        self.arena.alloc_slice(values)
    }

    pub(super) fn pointer_to(&self, pointee: Type<'a>) -> Type<'a> {
        if pointee.is_error() { pointee } else { Type::new(self.alloc(TypeKind::Pointer(pointee))) }
    }

    pub(super) fn array_of(&self, element: Type<'a>, length: Length) -> Type<'a> {
        let array = self.alloc(TypeKind::Array(element.unqualified(), length));
        Type::new(array).qualified(element.qualifiers)
    }

    pub(super) fn new_local(&mut self, name: Option<&'a str>, ty: Type<'a>) -> LocalId {
        self.unit.locals.push(Local {
            name,
            ty,
            min_align: 1,
            is_addressed: false,
            is_register: false,
            blocks: None,
        })
    }

    /// A local that lasts until the innermost block ends.
    pub(super) fn new_block_local(&mut self, name: Option<&'a str>, ty: Type<'a>) -> LocalId {
        let id = self.new_local(name, ty);
        self.flow.block_locals.push(id);
        id
    }

    pub(super) fn local(&self, id: LocalId, span: Span) -> Expr<'a> {
        Expr::lvalue(ExprKind::Local(id), self.unit.locals[id].ty, span)
    }

    pub(super) fn local_value(&self, id: LocalId, span: Span) -> Expr<'a> {
        Expr::new(ExprKind::Local(id), self.unit.locals[id].ty.unqualified(), span)
    }

    /// `target = value`, where the two have the same type.
    pub(super) fn store(&self, target: Expr<'a>, value: Expr<'a>) -> Expr<'a> {
        let kind = ExprKind::Assign(self.alloc(target), self.alloc(value));
        Expr::new(kind, target.ty.unqualified(), target.span)
    }

    /// The object of type `ty` at an address.
    pub(super) fn object_at(&self, pointer: Expr<'a>, ty: Type<'a>) -> Expr<'a> {
        Expr::lvalue(ExprKind::Deref(self.alloc(pointer)), ty, pointer.span)
    }

    /// The address of an object or function, as a value of the pointer type `ty`.
    pub(super) fn address_as(&mut self, object: Expr<'a>, ty: Type<'a>) -> Expr<'a> {
        if let ExprKind::Local(id) | ExprKind::Literal(id, _) = object.kind {
            self.unit.locals[id].is_addressed = true;
        }
        Expr::new(ExprKind::AddressOf(self.alloc(object)), ty, object.span)
    }

    /// Converts a scalar to another scalar type, or any value to `void` or to its own type.
    pub(super) fn convert(&self, value: Expr<'a>, to: Type<'a>) -> Expr<'a> {
        let (from, to) = (value.ty, to.unqualified());
        if from.is_error() || to.is_error() {
            return Expr::error(value.span);
        }
        if from.is_like(to) && bit_width(&value).is_none() {
            return Expr { ty: to, ..value };
        }
        let literal = value.as_constant().filter(|_| to.is_word() && from.is_word());
        let kind = match literal.and_then(|literal| conversion::convert(literal, from, to)) {
            Some(converted) => ExprKind::Constant(converted),
            None => ExprKind::Convert(self.alloc(value)),
        };
        Expr::new(kind, to, value.span)
    }

    /// An expression of type `void` that does nothing.
    pub(super) fn nothing(&self, span: Span) -> Expr<'a> {
        self.convert(Expr::integer(0, Type::INT, span), Type::VOID)
    }

    pub(super) fn unary_op(&self, op: UnOp, operand: Expr<'a>, ty: Type<'a>) -> Expr<'a> {
        Expr::new(ExprKind::Unary(op, self.alloc(operand)), ty, operand.span)
    }

    /// A machine operation on operands of one machine type. Unless it compares, it has `a`'s type.
    pub(super) fn op(&self, op: BinOp, a: Expr<'a>, b: Expr<'a>) -> Expr<'a> {
        let ty = if op.is_comparison() { Type::INT } else { a.ty };
        Expr::new(ExprKind::Binary(op, self.alloc(a), self.alloc(b)), ty, a.span)
    }

    /// The same with a constant as the right operand. For a pair, that is not negative.
    pub(super) fn op_with(&self, op: BinOp, a: Expr<'a>, n: i64) -> Expr<'a> {
        self.op(op, a, self.convert(Expr::integer(n, a.ty.part(), a.span), a.ty))
    }

    /// `test ? then : otherwise`, where the arms have the same type.
    pub(super) fn select(&self, test: Expr<'a>, then: Expr<'a>, otherwise: Expr<'a>) -> Expr<'a> {
        let kind = ExprKind::Conditional(self.alloc(test), self.alloc(then), self.alloc(otherwise));
        Expr::new(kind, then.ty, test.span)
    }

    pub(super) fn comma(&self, first: Expr<'a>, second: Expr<'a>) -> Expr<'a> {
        Expr::new(ExprKind::Comma(self.alloc(first), self.alloc(second)), second.ty, second.span)
    }

    /// Arranges for `value` to be evaluated once, and gives an expression that reads the result.
    pub(super) fn hold(&mut self, value: Expr<'a>, setup: &mut Setup<'a>) -> Expr<'a> {
        if let Some(number) = self.number(&value) {
            return Expr::new(ExprKind::Constant(number), value.ty, value.span);
        }
        if value.ty.is_pair() && self.constant(&value).is_some() {
            return value;
        }
        let (store, held) = self.in_temporary(value);
        setup.push(store);
        held
    }

    /// An expression that puts `value` in a new temporary, and one that reads it there.
    pub(super) fn in_temporary(&mut self, value: Expr<'a>) -> (Expr<'a>, Expr<'a>) {
        // The temporary would not remember the width, on which the promotions depend.
        let value = if bit_width(&value).is_some() { self.promote(value) } else { value };
        let temp = self.new_local(None, value.ty);
        (self.store(self.local(temp, value.span), value), self.local_value(temp, value.span))
    }

    /// `setup, result`, joined by comma operators.
    pub(super) fn after(&self, setup: Setup<'a>, result: Expr<'a>) -> Expr<'a> {
        setup.into_iter().rev().fold(result, |rest, first| self.comma(first, rest))
    }

    /// The size of a complete type as a `size_t`, or 1 for `void` and functions, as in GNU C.
    pub(super) fn size_of(&self, ty: Type<'a>, span: Span) -> Expr<'a> {
        match ty.variable_size() {
            Some(size) => self.local_value(size, span),
            None => Expr::integer(ty.size().unwrap_or(1) as i64, Type::SIZE, span),
        }
    }

    /// The size in bytes of `count` objects of type `element`, as a 64-bit integer.
    pub(super) fn scale(&self, count: Expr<'a>, element: Type<'a>) -> Expr<'a> {
        let (count, size) = (self.convert(count, Type::LONG), self.size_of(element, count.span));
        match (count.as_constant(), size.as_constant()) {
            (_, Some(size)) if size.bits() == 1 => count,
            (Some(a), Some(b)) => {
                Expr::integer(a.bits().wrapping_mul(b.bits()) as i64, Type::LONG, count.span)
            }
            _ => self.op(BinOp::Mul, count, size),
        }
    }
}
