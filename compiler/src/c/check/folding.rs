//! Calls to the library that gcc works out while it compiles, and that programs therefore count on:
//! `const double PI = acos(-1);` at file scope, for one.

use weir_passes::ir::Value;

use super::Checker;
use super::constant::Constant;
use crate::c::typed::{Definition, Expr, ExprKind, Type, conversion};

impl<'a> Checker<'a> {
    /// The result of a call to a pure library function on constants.
    pub(super) fn known_result(&self, call: &Expr<'a>) -> Option<Value> {
        let (name, args) = self.library_call(call)?;
        let number = |arg: &Expr<'a>| self.initial_value(arg)?.number();
        let (value, ty) = match (name, args) {
            ("strlen", [text]) => ((self.literal_text(text)?.len() as i64).into(), Type::LONG),
            ("abs" | "labs" | "llabs", [n]) => {
                (number(n)?.as_int()?.wrapping_abs().into(), Type::LONG)
            }
            _ if call.ty.is_float() => {
                let real = |arg| conversion::convert(number(arg)?, arg.ty, Type::DOUBLE);
                let args = args.iter().map(|arg| Some(f64::from_bits(real(arg)?.bits())));
                let args = args.collect::<Option<Vec<_>>>()?;
                let result = real_function(name, &args)
                    .or_else(|| real_function(name.strip_suffix(['f', 'l'])?, &args));
                (result?.into(), Type::DOUBLE)
            }
            _ => return None,
        };
        conversion::convert(value, ty, Some(call.ty).filter(|ty| ty.is_real() && ty.is_word())?)
    }

    /// Compares two literals as gcc does, to -1, 0 or 1, where the library gives a difference.
    pub(super) fn literal_comparison(&self, call: &Expr<'a>) -> Option<Expr<'a>> {
        let ("strcmp", [a, b]) = self.library_call(call)? else { return None };
        let order = self.literal_text(a)?.cmp(self.literal_text(b)?);
        call.ty.is_like(Type::INT).then(|| Expr::integer(order as i64, Type::INT, call.span))
    }

    /// The name and the arguments, if this calls a function that the program does not declare.
    fn library_call(&self, call: &Expr<'a>) -> Option<(&'a str, &'a [Expr<'a>])> {
        let ExprKind::Call(callee, args) = call.kind else { return None };
        let ExprKind::AddressOf(&Expr { kind: ExprKind::Symbol(id), .. }) = callee.kind else {
            return None;
        };
        let symbol = &self.unit.symbols[id];
        let is_foreign = symbol.span.file.is_built_in() || self.history[id].is_implicit;
        Some((symbol.link_name.filter(|_| is_foreign)?, args))
    }

    /// The C string that a pointer into a string literal points to.
    pub(super) fn literal_text(&self, pointer: &Expr<'a>) -> Option<&[u8]> {
        let Constant::Address(pointer) = self.initial_value(pointer)? else { return None };
        let symbol = Some(&self.unit.symbols[pointer.symbol]).filter(|it| it.is_read_only)?;
        let Some(Definition::Object(image)) = &symbol.definition else { return None };
        let rest = image.bytes.get(usize::try_from(pointer.offset).ok()?..)?;
        rest.split(|&byte| byte == 0).next().inspect(|text| self.arena.budget.spend(text.len()))
    }
}

fn real_function(name: &str, args: &[f64]) -> Option<f64> {
    Some(match (name, args) {
        ("acos", [x]) => x.acos(),
        ("asin", [x]) => x.asin(),
        ("atan", [x]) => x.atan(),
        ("cbrt", [x]) => x.cbrt(),
        ("ceil", [x]) => x.ceil(),
        ("cos", [x]) => x.cos(),
        ("cosh", [x]) => x.cosh(),
        ("exp", [x]) => x.exp(),
        ("exp2", [x]) => x.exp2(),
        ("fabs", [x]) => x.abs(),
        ("floor", [x]) => x.floor(),
        ("log", [x]) => x.ln(),
        ("log10", [x]) => x.log10(),
        ("log2", [x]) => x.log2(),
        ("round", [x]) => x.round(),
        ("sin", [x]) => x.sin(),
        ("sinh", [x]) => x.sinh(),
        ("sqrt", [x]) => x.sqrt(),
        ("tan", [x]) => x.tan(),
        ("tanh", [x]) => x.tanh(),
        ("trunc", [x]) => x.trunc(),
        ("atan2", [y, x]) => y.atan2(*x),
        ("fmax", [x, y]) => x.max(*y),
        ("fmin", [x, y]) => x.min(*y),
        ("fmod", [x, y]) => x % y,
        ("hypot", [x, y]) => x.hypot(*y),
        ("pow", [x, y]) => x.powf(*y),
        _ => return None,
    })
}
