//! Shapes: the language in which the catalog says what a handler does and the loader asks for one.
//!
//! A shape spells one or more expression trees in prefix order. `x = a + 1` is
//! `Set Binary(Add, I32) Slot Imm`. A handler's operands follow its address in the same order.
//!
//! One shape has several handlers, which differ in the slots that they take from a register. A
//! [`Mask`] says which.

use crate::scalar::{Access, BinOp, Ty, UnOp};

/// One of the three machine registers that mirror the slot most recently written from them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Register {
    /// Integers, and any bits that are only moved.
    Int,
    Single,
    Double,
}

impl Register {
    pub(super) const fn of(ty: Ty) -> Self {
        match ty {
            Ty::I32 | Ty::I64 => Self::Int,
            Ty::F32 => Self::Single,
            Ty::F64 => Self::Double,
        }
    }
}

/// One node of a tree. The types in [`node`](super::node) give each its meaning.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Symbol {
    Slot,
    /// A constant that is part of the handler.
    Literal(u8),
    Imm,
    Wide,
    Select,
    Within,
    Set,
    Branch,
    Jump,
    Switch,
    Call,
    CallIndirect,
    Return,
    Enter,
    Leave,
    Charge,
    Watch,
    Escape,
    CallHost,
    CopyMemory,
    FillMemory,
    Load(Access),
    Store(Access),
    Update(Access, BinOp),
    Unary(UnOp, Ty),
    Binary(BinOp, Ty),
    /// A division or remainder by a constant, done by multiplying.
    ByConstant(BinOp, Ty),
    /// The lesser or the greater of two values.
    Pick(BinOp, Ty),
}

impl Symbol {
    /// Codes have this many bits.
    pub(super) const BITS: u32 = 11;

    /// A number that no other symbol has: three bits of family, five of operation, and three of
    /// type or access.
    #[inline]
    pub(super) const fn code(self) -> u16 {
        const { assert!(UnOp::ALL.len() <= 32 && BinOp::ALL.len() <= 32 && Access::ALL.len() <= 8) }
        const fn compound(family: u16, operation: u8, variant: u8) -> u16 {
            family << 8 | (operation as u16) << 3 | variant as u16
        }
        match self {
            Self::Slot => 0,
            Self::Imm => 2,
            Self::Wide => 3,
            Self::Select => 4,
            Self::Within => 5,
            Self::Set => 6,
            Self::Branch => 7,
            Self::Jump => 8,
            Self::Switch => 9,
            Self::Call => 10,
            Self::CallIndirect => 11,
            Self::Return => 12,
            Self::Enter => 13,
            Self::Leave => 14,
            Self::Charge => 15,
            Self::Escape => 16,
            Self::CallHost => 17,
            Self::CopyMemory => 18,
            Self::FillMemory => 19,
            Self::Watch => 20,
            Self::Literal(value) => compound(7, 0, value),
            Self::Load(access) => compound(1, 1, access as u8),
            Self::Store(access) => compound(1, 2, access as u8),
            Self::Update(access, op) => compound(2, op as u8, access as u8),
            Self::Unary(op, ty) => compound(3, op as u8, ty as u8),
            Self::Binary(op, ty) => compound(4, op as u8, ty as u8),
            Self::ByConstant(op, ty) => compound(5, op as u8, ty as u8),
            Self::Pick(op, ty) => compound(6, op as u8, ty as u8),
        }
    }

    /// Whether a trap or a backtrace can point at this node.
    pub(super) fn needs_site(self) -> bool {
        match self {
            Self::Binary(op, ty) => op.can_trap(ty),
            Self::Load(_) | Self::Store(_) | Self::Update(..) => true,
            Self::CopyMemory | Self::FillMemory => true,
            Self::Call | Self::CallIndirect | Self::CallHost | Self::Escape | Self::Enter => true,
            _ => false,
        }
    }

    /// The register that receives this node's value when it is written to a slot.
    pub(super) const fn register(self) -> Register {
        let result = match self {
            Self::Load(access) => Some(access.ty()),
            Self::Unary(op, ty) => op.result(ty),
            Self::Binary(op, ty) => op.result(ty),
            Self::Pick(_, ty) => Some(ty),
            _ => None,
        };
        match result {
            Some(ty) => Register::of(ty),
            None => Register::Int,
        }
    }

    /// The register from which this node can take a child's value in place of a slot.
    pub(super) const fn input(self, child: usize) -> Register {
        match self {
            Self::Unary(_, ty) | Self::Binary(_, ty) | Self::Pick(_, ty) => Register::of(ty),
            Self::Store(access) | Self::Update(access, _) if child == 1 => {
                Register::of(access.ty())
            }
            _ => Register::Int,
        }
    }
}

/// Bit `n` stands for the `n`th slot that a shape reads.
pub(super) type Mask = u8;

/// A sequence of symbols, built at compile time.
#[derive(Clone, Copy)]
pub(super) struct Shape {
    pub codes: [u16; Self::MAX_LEN],
    pub len: usize,
    /// The first symbol.
    pub head: Symbol,
    /// How many slots it reads.
    slots: u32,
    /// The slots before the last statement, if there are several.
    earlier_slots: Option<u32>,
    touches_memory: bool,
}

impl Shape {
    pub(super) const MAX_LEN: usize = 28;

    pub(super) const fn of(head: Symbol) -> Self {
        Self {
            codes: [head.code(); Self::MAX_LEN],
            len: 1,
            head,
            slots: matches!(head, Symbol::Slot) as u32,
            earlier_slots: None,
            touches_memory: matches!(head, Symbol::Load(_) | Symbol::Store(_) | Symbol::Update(..)),
        }
    }

    /// Appends a child.
    pub(super) const fn with(mut self, child: &Self) -> Self {
        let (_, rest) = self.codes.split_at_mut(self.len);
        rest.split_at_mut(child.len).0.copy_from_slice(child.codes.split_at(child.len).0);
        self.len += child.len;
        self.slots += child.slots;
        self.touches_memory |= child.touches_memory;
        self
    }

    /// Appends a statement.
    pub(super) const fn then(self, next: &Self) -> Self {
        Self { earlier_slots: Some(self.slots), ..self.with(next) }
    }

    /// Whether the variant that reads these slots from registers would run often enough to be
    /// worth the time that it takes to compile.
    pub(super) const fn deserves(&self, mask: Mask) -> bool {
        // Debug builds keep enough of them to test each kind, and compile in half the time.
        let is_sample = self.len <= 5 || self.len == 7 && self.earlier_slots.is_some();
        (is_sample || !cfg!(debug_assertions))
            && (mask as u32) < 1 << self.slots
            && match self.earlier_slots {
                // The first slot of the first statement, of the last, or of both.
                Some(earlier) => mask == 1 || mask == 1 << earlier || mask == 1 << earlier | 1,
                // A register holds one value, so it serves two slots only as in `x ^ x >> 7`.
                None if mask == 0b11 => self.slots == 2 && self.len > 4 && !self.touches_memory,
                None => mask.count_ones() == 1,
            }
    }
}
