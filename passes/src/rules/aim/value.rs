//! The pieces that instructions are written from, and the numbers on which arithmetic goes wrong.

use std::fmt;

use super::dice::Dice;
use crate::ir::{Ty, Value};

/// What a value is for, which keeps a program valid and lets it end.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum Role {
    #[default]
    Number,
    /// An address in the middle of an object. It is never printed.
    Pointer,
    /// A small distance between such addresses.
    Offset,
    /// How often a loop may still go round. Nothing but that loop touches it.
    Trips,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Sort {
    pub ty: Ty,
    pub role: Role,
}

impl Sort {
    pub(super) const POINTER: Self = Self { ty: Ty::I64, role: Role::Pointer };
    pub(super) const OFFSET: Self = Self { ty: Ty::I64, role: Role::Offset };

    pub(super) fn number(ty: Ty) -> Self {
        Self { ty, role: Role::Number }
    }

    /// Whether it may be read where another sort is wanted.
    pub(super) fn serves_as(self, wanted: Self) -> bool {
        self == wanted || self.role == Role::Offset && wanted == Self::number(self.ty)
    }
}

/// The text of an operand, an expression or a callee.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Piece {
    pub text: String,
    pub sort: Sort,
    pub shape: Shape,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Shape {
    Variable,
    Number(Value),
    Address,
    /// With its pointer.
    Load(Box<Piece>),
    /// With its operands.
    Operation(Vec<Piece>),
    /// With the sorts of its arguments. The piece has that of its result.
    Function(Vec<Sort>),
}

impl Piece {
    pub(super) fn number(value: Value, role: Role) -> Self {
        let text = match value.ty() {
            Ty::I32 | Ty::F64 => value.to_string(),
            ty => format!("{ty}({value})"),
        };
        Self { text, sort: Sort { ty: value.ty(), role }, shape: Shape::Number(value) }
    }

    pub(super) fn as_number(&self) -> Option<Value> {
        if let Shape::Number(value) = self.shape { Some(value) } else { None }
    }

    pub(super) fn is_operand(&self) -> bool {
        matches!(self.shape, Shape::Variable | Shape::Number(_) | Shape::Address)
    }

    pub(super) fn operands(&self) -> &[Self] {
        match &self.shape {
            Shape::Load(pointer) => std::slice::from_ref(pointer),
            Shape::Operation(operands) => operands,
            _ => std::slice::from_ref(self),
        }
    }
}

impl fmt::Display for Piece {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

/// A number at which operations tend to go wrong, or one close to a number that is `nearby`.
pub(super) fn edge(ty: Ty, nearby: &[f64], dice: &Dice) -> Value {
    let near = dice.any(nearby).filter(|_| dice.percent(25));
    let near = near.map(|n| dice.pick(&[1.0, 1.0, -1.0]) * n + dice.pick(&[0.0, 0.0, 1.0, -1.0]));
    match ty {
        Ty::I32 | Ty::I64 => Value::int(ty, near.map_or_else(|| integer(ty, dice), |n| n as i64)),
        Ty::F32 => (near.unwrap_or_else(|| float(f32::MAX.into(), 1e-45, dice)) as f32).into(),
        Ty::F64 => near.unwrap_or_else(|| float(f64::MAX, 5e-324, dice)).into(),
    }
}

fn integer(ty: Ty, dice: &Dice) -> i64 {
    let least = i64::MIN >> (64 - ty.bits());
    let power = 1i64 << dice.below(ty.bits() as usize);
    match dice.below(10) {
        0..4 => dice.pick(&[0, 1, -1, 2, least, !least]),
        4..6 => dice.below(17) as i64 - 6,
        6 => dice.pick(&[7, 8, 15, 16, 31, 32, 63, 64]) + dice.pick(&[0, 0, 1]),
        7 => dice.pick(&[1 << 7, 1 << 8, 1 << 15, 1 << 16, 1 << 31, 1 << 32]) - dice.pick(&[0, 1]),
        8 => dice.pick(&[power, power.wrapping_neg(), power.wrapping_sub(1), power + 1]),
        _ => dice.bits() as i64,
    }
}

/// There is only one NaN, since the contract leaves open which of two an operation passes on.
fn float(most: f64, tiniest: f64, dice: &Dice) -> f64 {
    let magnitude = match dice.below(10) {
        0 => return f64::NAN,
        1..5 => dice.pick(&[0.0, 0.0, 1.0, f64::INFINITY, most, tiniest]),
        5..7 => dice.pick(&[0.1, 0.5, 1.5, 2.0, 3.0, 10.0]),
        7 => 2f64.powi(dice.pick(&[24, 31, 32, 53, 63, 64])) + dice.pick(&[0.0, 1.0, -1.0]),
        _ => dice.below(1 << 20) as f64 / 1023.0,
    };
    dice.pick(&[magnitude, -magnitude])
}
