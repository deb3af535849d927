//! Lays out structs and unions as gcc does on x86-64 Linux.

use super::types::{Bits, Field, Layout, Type};
use crate::c::arena::Arena;

/// A member as it is declared.
#[derive(Clone, Copy)]
pub(crate) struct Member<'a> {
    pub ty: Type<'a>,
    pub is_named: bool,
    pub width: Option<u8>,
    pub is_packed: bool,
    /// What `_Alignas` or `aligned` asks for.
    pub min_align: Option<u32>,
}

/// Places the members of one struct or union in turn.
pub(crate) struct LayoutBuilder<'a> {
    is_union: bool,
    /// The cap that `#pragma pack` puts on the alignment of members.
    max_align: Option<u32>,
    fields: Vec<Field<'a>>,
    size_in_bits: u64,
    align: u32,
}

impl<'a> LayoutBuilder<'a> {
    pub(crate) fn new(is_union: bool, max_align: Option<u32>) -> Self {
        Self { is_union, max_align, fields: Vec::new(), size_in_bits: 0, align: 1 }
    }

    /// The index that the next field will have.
    pub(crate) fn next_index(&self) -> usize {
        self.fields.len()
    }

    pub(crate) fn add(&mut self, member: Member<'a>) {
        let align = self.alignment(member);
        let free = if self.is_union { 0 } else { self.size_in_bits };
        let (start, width) = match member.width {
            Some(width) => (self.bit_field_start(member, width.into(), free), width.into()),
            None => (align_bits(free, align), member.ty.size().unwrap_or(0) * 8),
        };
        self.size_in_bits = self.size_in_bits.max(start + width);
        if member.is_named || member.width.is_none() {
            self.align = self.align.max(align);
            self.fields.push(Field {
                ty: member.ty,
                offset: (start / 8) as u32,
                align,
                bits: member.width.map(|width| Bits { shift: (start % 8) as u8, width, room: 0 }),
                is_anonymous: !member.is_named,
            });
        }
    }

    fn alignment(&self, member: Member<'a>) -> u32 {
        // Under `#pragma pack`, gcc lets even a packed bit-field align the record.
        let is_packed = member.is_packed && !(member.width.is_some() && self.max_align.is_some());
        let natural = if is_packed { 1 } else { member.ty.align() };
        self.capped(natural.max(member.min_align.unwrap_or(1)))
    }

    fn capped(&self, align: u32) -> u32 {
        align.min(self.max_align.unwrap_or(u32::MAX))
    }

    /// A bit-field takes the next free bit, unless it would then straddle a unit of its type.
    fn bit_field_start(&self, member: Member<'a>, width: u64, free: u64) -> u64 {
        let unit = member.ty.align();
        if width == 0 {
            return align_bits(free, unit);
        }
        let start = member.min_align.map_or(free, |align| align_bits(free, self.capped(align)));
        let may_straddle = member.is_packed || self.max_align.is_some();
        let straddles = start % (u64::from(unit) * 8) + width > member.ty.size().unwrap_or(0) * 8;
        if straddles && !may_straddle { align_bits(start, unit) } else { start }
    }

    /// The finished layout, aligned to at least `min_align`.
    pub(crate) fn finish(mut self, min_align: Option<u32>, arena: &'a Arena) -> Layout<'a> {
        let align = self.align.max(min_align.unwrap_or(1));
        let size = align_bits(self.size_in_bits, align) / 8;
        for field in &mut self.fields {
            if let Some(bits) = &mut field.bits {
                bits.room = (size - u64::from(field.offset)).min(24) as u8;
            }
        }
        let has_const_member = self.fields.iter().any(|field| field.ty.is_partly_const());
        Layout { fields: arena.alloc_slice(&self.fields), size, align, has_const_member }
    }
}

fn align_bits(bits: u64, align: u32) -> u64 {
    bits.next_multiple_of(u64::from(align) * 8)
}
