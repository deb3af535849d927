//! Values that the generator knows and no pass can, and variables that no other statement touches.
//!
//! With them a form can steer a run, to the edge of a type or past a guard, and still leave the
//! optimizer the general case.

use std::fmt::Display;

use super::Generator;
use super::types::Type;
use super::value::Value;

impl Generator {
    /// Gives the global `zero` its value, as the first thing that the program does.
    pub(super) fn hide_zero(&mut self) {
        if !self.mix.is_basic() {
            self.need("static int zero;");
            self.line("zero = argc >> 30;");
        }
    }

    /// A variable that is not brought into scope, so that only the caller changes it.
    pub(super) fn private(&mut self, ty: Type, value: impl Display) -> Value {
        let name = self.fresh("v");
        self.line(format_args!("{ty} {name} = {value};"));
        Value::unknown(name, ty)
    }

    /// A private variable that starts as this number, wrapped to its type.
    pub(super) fn hidden(&mut self, ty: Type, number: i128) -> Value {
        let literal = Value::literal(ty.wrap(number), ty);
        let mut variable = self.private(ty, format_args!("{literal} ^ zero"));
        variable.range = literal.range;
        variable
    }

    /// The number as a literal, or else hidden.
    pub(super) fn maybe_hidden(&mut self, ty: Type, number: i128) -> Value {
        match self.random.percent(30) {
            true => Value::literal(ty.wrap(number), ty),
            false => self.hidden(ty, number),
        }
    }

    /// A condition whose outcome only the generator knows.
    pub(super) fn hidden_truth(&mut self, holds: bool) -> Value {
        self.hidden(Type::Int, holds.into())
    }
}
