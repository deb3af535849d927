//! The shadow of an operation's result.
//!
//! Masks and shifts are followed bit by bit, so a bit-field may be written beside undefined
//! neighbours.

use super::objects::{Objects, Tag};
use super::shadow::Shadow;
use crate::memory::NULL_GUARD;
use crate::scalar::{BinOp, Ty, UnOp};

/// An operand: its canonical bits and its shadow.
pub(super) type Operand = (u64, Shadow);

pub(super) fn unary(op: UnOp, ty: Ty, operand: Shadow) -> Shadow {
    use UnOp::*;
    let undefined = match op {
        _ if operand.is_defined() && operand.tag == Tag::Distance => return operand,
        _ if operand.is_defined() => 0,
        Not => operand.undefined,
        Sext8 | Sext16 | Sext | Zext | Wrap | Reinterpret | SwapBytes => {
            op.apply(ty, operand.undefined)
        }
        _ => op.result(ty).map_or(u64::MAX, |result| result.canonical(u64::MAX)),
    };
    if undefined == 0 { Shadow::DEFINED } else { Shadow { undefined, tag: operand.tag } }
}

pub(super) fn binary(
    op: BinOp,
    ty: Ty,
    left: Operand,
    right: Operand,
    objects: &Objects,
) -> Shadow {
    if left.1 == Shadow::DEFINED && right.1 == Shadow::DEFINED {
        return Shadow::DEFINED;
    }
    match undefined_bits(op, ty, left, right) {
        0 => Shadow::pointer(pointee(op, ty, left, right, objects)),
        undefined => {
            Shadow { undefined, tag: if left.1.is_defined() { right.1.tag } else { left.1.tag } }
        }
    }
}

fn undefined_bits(op: BinOp, ty: Ty, (a, left): Operand, (b, right): Operand) -> u64 {
    use BinOp::*;
    let (left, right) = (left.undefined, right.undefined);
    let either = left | right;
    match op {
        _ if either == 0 => 0,
        Eq | Ne if ty.is_int() && (a ^ b) & !either != 0 => 0,
        _ if op.is_comparison() => 1,
        And => (left & right) | (left & b) | (right & a),
        Or => (left & right) | (left & !b) | (right & !a),
        Xor => either,
        Shl | Shr | ShrU | Rotl if right == 0 => op.apply(ty, left, b).unwrap_or(u64::MAX),
        // Carries only move up.
        Add | Sub | Mul if ty.is_int() => ty.canonical(either | either.wrapping_neg()),
        _ => ty.canonical(u64::MAX),
    }
}

/// The object that a defined result points into. In doubt there is none, and its address decides.
fn pointee(op: BinOp, ty: Ty, (a, left): Operand, (b, right): Operand, objects: &Objects) -> Tag {
    let stays_in = |tag| op.apply(ty, a, b).is_some_and(|result| objects.reaches(tag, result));
    match (op, left.pointee(), right.pointee()) {
        _ if op.is_comparison() => Tag::None,
        (_, Tag::Distance, _) | (_, _, Tag::Distance) => Tag::Distance,
        (BinOp::Add, tag, Tag::None) | (BinOp::Add, Tag::None, tag) => tag,
        (BinOp::Sub, left, right) if left == right => Tag::None,
        // A large subtrahend may be a pointer that has lost its tag.
        (BinOp::Sub, tag, Tag::None) if (b as i64) < NULL_GUARD as i64 || stays_in(tag) => tag,
        (BinOp::Sub, ..) => Tag::Distance,
        // Aligning a pointer, or keeping flags in its low bits.
        (BinOp::And | BinOp::Or, tag, Tag::None) | (BinOp::And | BinOp::Or, Tag::None, tag)
            if stays_in(tag) =>
        {
            tag
        }
        _ => Tag::None,
    }
}
