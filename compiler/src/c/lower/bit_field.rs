//! Reading and writing bit-fields with loads, stores, shifts and masks.

use weir_passes::ir::{Access, Address, BinOp, InstKind, Operand, Rvalue, Ty, UnOp};

use super::builder::Lowerer;
use crate::c::typed::{Bits, Type};

#[derive(Clone, Copy)]
pub(super) struct BitField {
    address: Address,
    bits: Bits,
    ty: Ty,
    is_signed: bool,
}

/// The part of a bit-field that one load or store reaches.
#[derive(Clone, Copy)]
struct Piece {
    /// The distance in bytes from the field's address.
    offset: u32,
    access: Access,
    /// Where its bits start in what is loaded.
    shift: u32,
    width: u32,
    /// Where its bits start in the field's value.
    position: u32,
}

impl BitField {
    pub(super) fn new(address: Address, ty: Type<'_>, bits: Bits) -> Self {
        Self { address, bits, ty: ty.machine(), is_signed: ty.is_signed() }
    }

    /// One piece, unless the field spans nine bytes or a wide access would leave the record.
    fn pieces(self) -> impl Iterator<Item = Piece> {
        let Bits { shift, width, room } = self.bits;
        let (mut offset, mut shift, mut position) = (0, u32::from(shift), 0);
        std::iter::from_fn(move || {
            let remaining = u32::from(width).checked_sub(position).filter(|&bits| bits > 0)?;
            let wanted = (shift + remaining).div_ceil(8).next_power_of_two();
            let access = match wanted.min(u32::from(room) - offset) {
                1 => Access::U8,
                2..4 => Access::U16,
                4..8 => Access::I32,
                _ => Access::I64,
            };
            let width = remaining.min(access.size() * 8 - shift);
            let piece = Piece { offset, access, shift, width, position };
            (offset, shift, position) = (offset + access.size(), 0, position + width);
            Some(piece)
        })
    }
}

fn mask(width: u32) -> i64 {
    (u64::MAX >> (64 - width)) as i64
}

impl Lowerer<'_, '_> {
    pub(super) fn read_bit_field(&mut self, field: BitField) -> Operand {
        let mut whole = None;
        for piece in field.pieces() {
            let address = self.displace(field.address, piece.offset.into());
            let unit = self.compute(piece.access.ty(), Rvalue::Load(piece.access, address));
            let holds_sign = piece.position + piece.width == u32::from(field.bits.width);
            let is_signed = field.is_signed && holds_sign;
            let part = self.extract(unit, piece.shift, piece.width, is_signed);
            let part = self.resize(part, field.ty, is_signed);
            let part = self.shift(BinOp::Shl, part, piece.position);
            whole = Some(whole.map_or(part, |low| self.binary(BinOp::Or, low, part)));
        }
        whole.expect("a named bit-field has bits")
    }

    pub(super) fn write_bit_field(&mut self, field: BitField, value: Operand) {
        for piece in field.pieces() {
            let (access, address) =
                (piece.access, self.displace(field.address, piece.offset.into()));
            let unit = self.compute(access.ty(), Rvalue::Load(access, address));
            let kept = self.with_constant(BinOp::And, unit, !(mask(piece.width) << piece.shift));
            let part = self.extract(value, piece.position, piece.width, false);
            let part = self.resize(part, access.ty(), false);
            let part = self.shift(BinOp::Shl, part, piece.shift);
            let merged = self.binary(BinOp::Or, kept, part);
            self.emit(InstKind::Store(access, address, merged));
        }
    }

    /// What the field holds after `value` is written to it.
    pub(super) fn cut_to_bit_field(&mut self, field: BitField, value: Operand) -> Operand {
        self.extract(value, 0, field.bits.width.into(), field.is_signed)
    }

    fn extract(&mut self, value: Operand, shift: u32, width: u32, is_signed: bool) -> Operand {
        let above = self.code.locals.ty(value).bits() - shift - width;
        if is_signed {
            let raised = self.shift(BinOp::Shl, value, above);
            return self.shift(BinOp::Shr, raised, above + shift);
        }
        let lowered = self.shift(BinOp::ShrU, value, shift);
        if above == 0 { lowered } else { self.with_constant(BinOp::And, lowered, mask(width)) }
    }

    fn shift(&mut self, op: BinOp, value: Operand, count: u32) -> Operand {
        if count == 0 { value } else { self.with_constant(op, value, count.into()) }
    }

    fn resize(&mut self, value: Operand, to: Ty, is_signed: bool) -> Operand {
        match to {
            _ if self.code.locals.ty(value) == to => value,
            Ty::I32 => self.unary(UnOp::Wrap, value),
            _ => self.unary(if is_signed { UnOp::Sext } else { UnOp::Zext }, value),
        }
    }
}
