//! What the code at one place may use.

use std::fmt::Display;

use super::types::{Range, Type};
use super::value::Value;

/// How many elements an array has.
pub(super) const ARRAY_LENGTH: i128 = 16;
/// How many elements the array for long loops has: more than any pass unrolls or leaves alone.
pub(super) const LONG_LENGTH: i128 = 64;
/// How many elements a pointer reaches, and how many rows and columns a matrix has.
pub(super) const WINDOW: i128 = 4;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Shape {
    Scalar,
    /// A bit-field or a member of a union: a number that no pointer leads to.
    Unaddressed,
    /// An array, or a pointer that never moves, with this many elements: a power of two.
    Array(i128),
    Matrix,
    /// A pointer to this many elements, which may be pointed elsewhere.
    Pointer(i128),
    /// A whole struct. Its members are variables of their own.
    Record,
}

/// A name, or a path such as `s.m`, that leads to numbers.
#[derive(Clone, Debug)]
pub(super) struct Variable {
    pub name: String,
    pub shape: Shape,
    pub ty: Type,
    pub range: Range,
    pub is_writable: bool,
    /// Whether writing it is sure to stay within the current call.
    pub is_local: bool,
}

impl Variable {
    pub(super) fn new(name: impl Into<String>, shape: Shape, ty: Type, is_local: bool) -> Self {
        Self { name: name.into(), shape, ty, range: ty.range(), is_writable: true, is_local }
    }

    /// A scalar that statements leave alone, so that it stays in its range.
    pub(super) fn bounded(name: &str, ty: Type, range: Range) -> Self {
        Self { range, is_writable: false, ..Self::new(name, Shape::Scalar, ty, true) }
    }

    pub(super) fn is_number(&self) -> bool {
        matches!(self.shape, Shape::Scalar | Shape::Unaddressed)
    }

    /// How many elements lie in a row from its address.
    pub(super) fn length(&self) -> i128 {
        match self.shape {
            Shape::Scalar => 1,
            Shape::Array(length) | Shape::Pointer(length) => length,
            Shape::Unaddressed | Shape::Matrix | Shape::Record => 0,
        }
    }

    /// The element at an index that the caller knows to be in range.
    pub(super) fn at(&self, index: impl Display) -> Value {
        Value::unknown(format!("{}[{index}]", self.name), self.ty)
    }

    /// The value of a [number](Self::is_number).
    pub(super) fn value(&self) -> Value {
        Value::primary(&self.name, self.ty, self.range)
    }
}

#[derive(Clone, Default)]
pub(super) struct Scope {
    /// In the order of their declarations, so none outlives an earlier one.
    pub variables: Vec<Variable>,
    /// The counters of the loops around, outermost first.
    pub counters: Vec<Value>,
    /// A bound on the trips of each loop around.
    pub trips: Vec<usize>,
    /// Expressions that have been used, and are worth repeating.
    pub expressions: Vec<Value>,
    /// The statements that jump forward from here: `break`, `continue` and `goto`s.
    pub exits: Vec<String>,
}

impl Scope {
    /// How often code here can run in one call.
    pub(super) fn repeats(&self) -> usize {
        self.trips.iter().product()
    }
}
