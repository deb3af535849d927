//! Expressions: the dispatch on their kind, names, and the unary operators.

use weir_passes::ir::{BinOp, UnOp};

use super::complex::Part;
use super::scope::Binding;
use super::{Checker, literal};
use crate::c::syntax::Name;
use crate::c::syntax::ast::{self, BinaryOp, UnaryOp};
use crate::c::typed::{Expr, ExprKind, Initializer, Qualifiers, SymbolId, Type};
use crate::source::Span;

/// How deep an expression may be. A chain such as `a + b + c` is as deep as it is long.
const MAX_DEPTH: u32 = 50_000;

impl<'a> Checker<'a> {
    /// An expression as it stands: it may be an lvalue, an array or a function.
    pub(super) fn expression(&mut self, expr: &'a ast::Expr<'a>) -> Expr<'a> {
        if self.expression_depth >= MAX_DEPTH {
            return self.too_deep(expr.span);
        }
        self.arena.budget.reach(expr.span);
        self.expression_depth += 1;
        let checked = self.expression_of_kind(expr);
        self.expression_depth -= 1;
        Expr { span: expr.span, ..checked }
    }

    fn too_deep(&mut self, span: Span) -> Expr<'a> {
        let message = format!("the expression is too deep: the limit is {MAX_DEPTH} operators");
        let is_reported = self.diagnostics.last().is_some_and(|last| last.message == message);
        if is_reported { Expr::error(span) } else { self.invalid(span, message) }
    }

    /// The value of an expression.
    pub(super) fn operand(&mut self, expr: &'a ast::Expr<'a>) -> Expr<'a> {
        let expr = self.expression(expr);
        self.value(expr)
    }

    pub(super) fn condition(&mut self, expr: &'a ast::Expr<'a>) -> Expr<'a> {
        let value = self.operand(expr);
        self.review_condition(expr, &value);
        if value.ty.is_scalar() || value.ty.is_error() {
            return value;
        }
        self.invalid(
            expr.span,
            format!("a condition must be a number or a pointer, not `{}`", value.ty),
        )
    }

    pub(super) fn integer_operand(&mut self, expr: &'a ast::Expr<'a>, role: &str) -> Expr<'a> {
        let value = self.operand(expr);
        if value.ty.is_integer() || value.ty.is_error() {
            return value;
        }
        self.invalid(expr.span, format!("{role} must be an integer, not `{}`", value.ty))
    }

    pub(super) fn integer_constant(&mut self, expr: &'a ast::Expr<'a>, role: &str) -> Option<i128> {
        let operand = self.constant_operand(expr, role)?;
        self.integer_value(&operand)
    }

    /// An expression that must be an integer constant.
    pub(super) fn constant_operand(
        &mut self,
        expr: &'a ast::Expr<'a>,
        role: &str,
    ) -> Option<Expr<'a>> {
        let earlier = self.diagnostics.len();
        let operand = self.integer_operand(expr, role);
        let value = self.integer_value(&operand).map(|_| operand);
        if value.is_none()
            && !operand.ty.is_error()
            && !self.diagnostics[earlier..].iter().any(|it| it.is_error())
        {
            self.error(expr.span, format!("{role} must be constant"));
        }
        value
    }

    fn expression_of_kind(&mut self, expr: &'a ast::Expr<'a>) -> Expr<'a> {
        use ast::ExprKind::*;
        let span = expr.span;
        match expr.kind {
            Name(name) => self.name(name, span),
            Integer(written) => literal::integer(written, span),
            Float(value, ty) => literal::float(value, ty, span),
            Imaginary(value, ty) => self.imaginary_literal(value, ty, span),
            Char(value, encoding) => literal::character(value, encoding, span),
            String(text) if literal::code_unit(text.encoding).is_like(Type::CHAR) => {
                self.string(text.bytes, self.plain_char, span)
            }
            String(text) => self.string(text.bytes, literal::code_unit(text.encoding), span),
            Unary(op, operand) => self.unary(op, operand, span),
            Binary(op, a, b) => {
                self.review_precedence(op, [a, b]);
                let (a, b) = (self.operand(a), self.operand(b));
                self.review_operands(op, &a, &b);
                self.binary(op, a, b, span)
            }
            Assign(op, target, value) => self.assignment_expression(op, target, value, span),
            Conditional(test, then, otherwise) => {
                self.conditional_expression(test, then, otherwise, span)
            }
            Comma(first, second) => {
                let (first, second) = (self.operand(first), self.operand(second));
                self.comma(first, second)
            }
            Cast(name, operand) => self.cast_expression(name, operand, span),
            CompoundLiteral(name, initializer) => self.compound_literal(name, initializer, span),
            Call(callee, args) => self.call(callee, args, span),
            Index(a, b) => self.subscript(a, b, span),
            Member(object, member) => {
                let object = self.expression(object);
                self.member(object, *member)
            }
            Arrow(pointer, member) => {
                let object = self.dereference(pointer, "->");
                self.member(object, *member)
            }
            SizeOf(operand) => self.size_query(operand, span),
            AlignOf(operand) => self.alignment_query(operand, span),
            Generic(control, associations) => self.generic_selection(*control, associations, span),
            Statements(statements) => self.statement_expression(statements, span),
            LabelAddress(label) => self.label_address(*label),
            VaArg(list, name) => self.va_arg(list, name, span),
            OffsetOf(name, path) => self.offset_query(name, path, span),
            TypesCompatible(a, b) => self.compatibility_query(a, b, span),
            Assembly(operands) => self.assembly(operands, span),
            Error => Expr::error(span),
        }
    }

    pub(super) fn symbol(&self, id: SymbolId, span: Span) -> Expr<'a> {
        let ty = self.unit.symbols[id].ty;
        Expr { is_lvalue: !ty.is_function(), ..Expr::new(ExprKind::Symbol(id), ty, span) }
    }

    fn name(&mut self, name: Name<'a>, span: Span) -> Expr<'a> {
        match self.names.get(name).map(|entry| entry.meaning) {
            Some(Binding::Local(id)) => self.local(id, span),
            Some(Binding::VariableArray(address, ty)) => {
                self.object_at(self.local_value(address, span), ty)
            }
            Some(Binding::Linked(id) | Binding::StaticLocal(id)) => self.symbol(id, span),
            Some(Binding::Enumerator(value, ty)) => Expr::new(ExprKind::Constant(value), ty, span),
            Some(Binding::Typedef(_)) => {
                self.invalid(span, format!("`{name}` is a type, not a value"))
            }
            None => self.predefined(name, span),
        }
    }

    /// The names that need no declaration, and that a declaration may take for itself.
    fn predefined(&mut self, name: Name<'a>, span: Span) -> Expr<'a> {
        match name.text() {
            "true" => return Expr::integer(1, Type::BOOL, span),
            "false" => return Expr::integer(0, Type::BOOL, span),
            "nullptr" => return Expr::integer(0, Type::VOID_POINTER, span),
            "__func__" | "__FUNCTION__" | "__PRETTY_FUNCTION__" => {
                let function = self.function.as_ref().map_or("", |function| function.name);
                return self.string(
                    function.as_bytes(),
                    self.plain_char.qualified(Qualifiers::CONST),
                    span,
                );
            }
            _ => {}
        }
        if let Some(&id) = self.linked.get(name.text()).filter(|&&id| self.history[id].is_implicit)
        {
            return self.symbol(id, span);
        }
        if self.function.as_mut().is_none_or(|function| function.undeclared.insert(name)) {
            self.missing(name, span, format!("`{name}` is not declared"));
        }
        Expr::error(span)
    }

    fn unary(&mut self, op: UnaryOp, operand: &'a ast::Expr<'a>, span: Span) -> Expr<'a> {
        use UnaryOp::*;
        let operand = match op {
            Deref => return self.dereference(operand, "*"),
            AddressOf => return self.address_operator(operand),
            Plus | Minus | Complement | Not => self.operand(operand),
            _ => self.expression(operand),
        };
        let (ty, one) = (operand.ty, Expr::integer(1, Type::INT, span));
        match op {
            _ if ty.is_error() => Expr::error(span),
            Plus if ty.is_arithmetic() => self.promote(operand),
            Minus if ty.is_arithmetic() => self.sign_operator(UnOp::Neg, operand),
            Real if ty.is_arithmetic() => self.part_of(operand, Part::Real),
            Imag if ty.is_arithmetic() => self.part_of(operand, Part::Imaginary),
            Complement if ty.is_integer() || ty.is_complex() => {
                self.sign_operator(UnOp::Not, operand)
            }
            Not if ty.is_scalar() => Expr::new(ExprKind::Not(self.alloc(operand)), Type::INT, span),
            PreIncrement | PostIncrement if ty.is_scalar() => {
                self.update(BinaryOp::Add, operand, one, op == PostIncrement, span)
            }
            PreDecrement | PostDecrement if ty.is_scalar() => {
                self.update(BinaryOp::Sub, operand, one, op == PostDecrement, span)
            }
            _ => self.invalid(span, format!("invalid operand to `{op}`: `{ty}`")),
        }
    }

    /// `-x` or `~x`. A minus sign before a literal counts as part of it.
    fn sign_operator(&mut self, op: UnOp, operand: Expr<'a>) -> Expr<'a> {
        let operand = self.promote(operand);
        match operand.as_constant().and_then(|literal| op.eval(literal)) {
            Some(negative) if op == UnOp::Neg => {
                Expr { kind: ExprKind::Constant(negative), ..operand }
            }
            _ => self.unary_op(op, operand, operand.ty),
        }
    }

    fn dereference(&mut self, pointer: &'a ast::Expr<'a>, operator: &str) -> Expr<'a> {
        let pointer = self.operand(pointer);
        match pointer.ty.pointee() {
            Some(ty) => Expr { is_lvalue: !ty.is_function(), ..self.object_at(pointer, ty) },
            None if pointer.ty.is_error() => pointer,
            None => self.invalid(
                pointer.span,
                format!("`{operator}` needs a pointer, not `{}`", pointer.ty),
            ),
        }
    }

    fn address_operator(&mut self, operand: &'a ast::Expr<'a>) -> Expr<'a> {
        let object = self.expression(operand);
        if object.ty.is_function() || object.ty.is_error() {
            self.value(object)
        } else if !object.is_lvalue {
            self.invalid(
                object.span,
                "cannot take the address of this expression: it is not an lvalue",
            )
        } else if object.bits().is_some() {
            self.invalid(object.span, "cannot take the address of a bit-field")
        } else {
            self.address(object, object.ty)
        }
    }

    fn subscript(&mut self, a: &'a ast::Expr<'a>, b: &'a ast::Expr<'a>, span: Span) -> Expr<'a> {
        let (a, b) = (self.operand(a), self.operand(b));
        let (pointer, index) = if b.ty.is_pointer() { (b, a) } else { (a, b) };
        match pointer.ty.pointee() {
            _ if a.ty.is_error() || b.ty.is_error() => Expr::error(span),
            Some(element) if index.ty.is_integer() && !element.is_function() => {
                self.review_index(&pointer, &index);
                let address = self.advance(BinOp::Add, pointer, index);
                if address.ty.is_error() { address } else { self.object_at(address, element) }
            }
            _ => self.invalid(span, format!("cannot subscript `{}` with `{}`", a.ty, b.ty)),
        }
    }

    fn cast_expression(
        &mut self,
        name: &'a ast::TypeName<'a>,
        operand: &'a ast::Expr<'a>,
        span: Span,
    ) -> Expr<'a> {
        let ((ty, sizes), value) = (self.type_name(name), self.operand(operand));
        let cast = self.cast(value, ty, span);
        self.after(sizes, cast)
    }

    fn conditional_expression(
        &mut self,
        test: &'a ast::Expr<'a>,
        then: Option<&'a ast::Expr<'a>>,
        otherwise: &'a ast::Expr<'a>,
        span: Span,
    ) -> Expr<'a> {
        let (mut setup, mut test) = (Vec::new(), self.condition(test));
        let then = match then {
            Some(then) => self.operand(then),
            None => {
                test = self.hold(test, &mut setup);
                test
            }
        };
        let otherwise = self.operand(otherwise);
        let result = self.conditional(test, then, otherwise, span);
        self.after(setup, result)
    }

    fn compound_literal(
        &mut self,
        name: &'a ast::TypeName<'a>,
        initializer: &'a ast::Initializer<'a>,
        span: Span,
    ) -> Expr<'a> {
        let (ty, sizes) = self.type_name(name);
        if ty.variable_size().is_some() {
            return self.invalid(span, "a compound literal cannot have a variable length");
        }
        let ty = self.initialized_type("the compound literal", ty, span);
        let (ty, steps) = self.initializer(ty, initializer, self.function.is_none());
        let sizes = sizes.into_iter().map(|size| Initializer::Evaluate(self.alloc(size)));
        let steps: Vec<_> = sizes.chain(steps).collect();
        self.literal_object(ty, &steps, span)
    }
}
