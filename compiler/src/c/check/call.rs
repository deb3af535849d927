//! Calls, and the implicit declarations that they may make.

use super::Checker;
use super::builtin::{self, Builtin};
use super::conversion::{Purpose, promoted};
use super::prototypes::Prototype;
use super::scope::Binding;
use crate::c::syntax::{Name, ast};
use crate::c::typed::{
    Expr, ExprKind, FunctionType, Integer, Qualifiers, Symbol, SymbolId, Type, TypeKind,
};
use crate::source::Span;

impl<'a> Checker<'a> {
    pub(super) fn call(
        &mut self,
        callee: &'a ast::Expr<'a>,
        args: &'a [ast::Expr<'a>],
        span: Span,
    ) -> Expr<'a> {
        let function = match callee.kind {
            ast::ExprKind::Name(name) if let Some(builtin) = self.builtin_named(name) => {
                let args: Vec<_> = args.iter().map(|arg| self.expression(arg)).collect();
                let call = self.builtin_call(builtin, &args, span);
                return call.unwrap_or_else(|| {
                    self.invalid(span, format!("wrong arguments for `{name}`"))
                });
            }
            ast::ExprKind::Name(name)
                if self.names.get(name).is_none() && !self.skipped_names.contains(&name) =>
            {
                let function = self.undeclared_function(name.text(), callee.span);
                self.value(function)
            }
            _ => self.operand(callee),
        };
        let args: Vec<_> = args.iter().map(|arg| self.operand(arg)).collect();
        self.review_format(&function, &args);
        let call = self.apply(function, args, span);
        self.literal_comparison(&call).unwrap_or(call)
    }

    /// The builtin that calling this name means, unless the program has its own use for the name.
    fn builtin_named(&self, name: Name<'a>) -> Option<Builtin> {
        let builtin = Builtin::named(name.text())?;
        match self.names.get(name).map(|entry| entry.meaning) {
            None => Some(builtin),
            Some(Binding::Linked(id)) => {
                let Symbol { ty, link_name, definition, .. } = &self.unit.symbols[id];
                (ty.is_function() && link_name.is_some() && definition.is_none()).then_some(builtin)
            }
            Some(_) => None,
        }
    }

    pub(super) fn undeclared_function(&mut self, name: &'a str, span: Span) -> Expr<'a> {
        if let Some(&id) = self.linked.get(name) {
            return self.symbol(id, span);
        }
        let stem = name.strip_prefix(builtin::PREFIX);
        let ty = match Prototype::of(stem.unwrap_or(name)) {
            Some(prototype) => self.library_type(&prototype),
            None if builtin::is_reserved(name) => {
                return self.invalid(span, format!("the builtin `{name}` is not supported"));
            }
            None => self.function_type(Type::INT, None, false, span),
        };
        if stem.is_none() {
            self.warn(span, format!("implicit declaration of the function `{name}`"));
        }
        let id = self.implicit_function(name, stem.unwrap_or(name), ty, span);
        self.symbol(id, span)
    }

    fn implicit_function(
        &mut self,
        name: &'a str,
        link_name: &'a str,
        ty: Type<'a>,
        span: Span,
    ) -> SymbolId {
        let id = self
            .unit
            .symbols
            .push(Symbol { link_name: Some(link_name), ..Symbol::new(name, ty, span) });
        self.linked.insert(name, id);
        self.history[id].is_implicit = true;
        id
    }

    fn library_type(&self, prototype: &Prototype) -> Type<'a> {
        let spelled = |spelling: &str| self.spelled_type(&spelling.replace("real", prototype.real));
        self.function_of(FunctionType {
            result: spelled(prototype.result),
            params: self.alloc_slice(&prototype.params().map(spelled).collect::<Vec<_>>()),
            is_variadic: prototype.is_variadic(),
            has_prototype: true,
        })
    }

    fn spelled_type(&self, spelling: &str) -> Type<'a> {
        match spelling {
            _ if let Some(pointee) = spelling.strip_suffix(" *") => {
                self.pointer_to(self.spelled_type(pointee))
            }
            _ if let Some(ty) = spelling.strip_prefix("const ") => {
                self.spelled_type(ty).qualified(Qualifiers::CONST)
            }
            _ if let Some(part) = spelling.strip_prefix("complex ")
                && let TypeKind::Float(part) = *self.spelled_type(part).kind =>
            {
                Type::complex(part)
            }
            "void" => Type::VOID,
            "char" => self.plain_char,
            "int" => Type::INT,
            "long" => Type::LONG,
            "long long" => Integer::LongLong.into(),
            "size_t" => Type::SIZE,
            "float" => Type::FLOAT,
            "double" => Type::DOUBLE,
            "long double" => Type::LONG_DOUBLE,
            _ => unreachable!("the table of prototypes does not spell `{spelling}`"),
        }
    }

    /// Calls the function that a value points to.
    pub(super) fn apply(
        &mut self,
        function: Expr<'a>,
        mut args: Vec<Expr<'a>>,
        span: Span,
    ) -> Expr<'a> {
        let Some(ty) = function.ty.pointee().and_then(Type::function) else {
            return match function.ty.is_error() {
                true => function,
                false => self.invalid(
                    function.span,
                    format!("cannot call `{}`: it is not a function", function.ty),
                ),
            };
        };
        let (expected, given) = (ty.params.len(), args.len());
        if ty.has_prototype && (given < expected || given > expected && !ty.is_variadic) {
            let quantity = if given < expected { "few" } else { "many" };
            let at_least = if ty.is_variadic { "at least " } else { "" };
            self.error(
                span,
                format!("too {quantity} arguments: expected {at_least}{expected}, found {given}"),
            );
        }
        for (index, arg) in args.iter_mut().enumerate() {
            *arg = match ty.params.get(index) {
                Some(&param) => self.coerce(*arg, param, Purpose::Argument(index)),
                None => self.undescribed_argument(*arg, ty.is_variadic),
            };
        }
        if !ty.result.is_void() && !ty.result.is_complete() {
            return self
                .invalid(span, format!("the result has the incomplete type `{}`", ty.result));
        }
        Expr::new(ExprKind::Call(self.alloc(function), self.alloc_slice(&args)), ty.result, span)
    }

    /// Applies the default promotions, and widens an integer that must fill a variadic cell.
    fn undescribed_argument(&mut self, arg: Expr<'a>, is_variadic: bool) -> Expr<'a> {
        if arg.ty.is_void() {
            return self.invalid(arg.span, "an argument cannot have type `void`");
        }
        let ty = if is_variadic && arg.ty.is_integer() && !promoted(&arg).is_wide() {
            Type::LONG
        } else {
            arg.ty.promoted_argument()
        };
        self.convert(arg, ty)
    }
}
