//! The inputs of instructions, and places in memory.

use weir_vm::scalar::{Access, Ty, Value};

use super::ids::{FuncId, GlobalId, Slot, Var};

/// An input of an instruction. All but `Var` are constant throughout a call.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Operand {
    /// A variable's current value.
    Var(Var),
    /// The address of a stack slot plus an offset.
    Slot(Slot, i32),
    /// The address of a global plus an offset.
    Global(GlobalId, i32),
    /// A pointer to a function.
    Function(FuncId),
    /// A number.
    Const(Value),
}

impl Operand {
    /// The integer `n`, wrapped to the integer type `ty`.
    pub fn int(ty: Ty, n: i64) -> Self {
        Self::Const(Value::int(ty, n))
    }

    /// What a load gives from memory that is filled with one byte.
    pub(crate) fn repeated_byte(access: Access, byte: u8) -> Self {
        Self::Const(Value::from_bits(access.ty(), access.extend(u64::from_le_bytes([byte; 8]))))
    }

    /// The variable, if this is one.
    pub fn as_var(self) -> Option<Var> {
        if let Self::Var(var) = self { Some(var) } else { None }
    }

    /// The number, if this is one.
    pub fn as_const(self) -> Option<Value> {
        if let Self::Const(value) = self { Some(value) } else { None }
    }

    /// The start of the slot or global that this points into, and the distance from there. Any
    /// other operand is its own start.
    pub fn split_offset(self) -> (Self, i32) {
        match self {
            Self::Slot(slot, offset) => (Self::Slot(slot, 0), offset),
            Self::Global(global, offset) => (Self::Global(global, 0), offset),
            _ => (self, 0),
        }
    }

    /// Whether this is the address of a slot, global or function.
    pub fn is_address(self) -> bool {
        !matches!(self, Self::Var(_) | Self::Const(_))
    }

    /// This address or `i64` constant plus a number of bytes, if one operand can say that.
    pub fn offset_by(self, bytes: i64) -> Option<Self> {
        let moved = |offset: i32| i32::try_from(bytes.checked_add(offset.into())?).ok();
        match self {
            Self::Slot(slot, offset) => Some(Self::Slot(slot, moved(offset)?)),
            Self::Global(global, offset) => Some(Self::Global(global, moved(offset)?)),
            _ => Some(Self::int(Ty::I64, self.as_int()?.wrapping_add(bytes))),
        }
    }

    /// The number read as signed, if this is an integer constant.
    pub fn as_int(self) -> Option<i64> {
        self.as_const()?.as_int()
    }
}

impl From<Var> for Operand {
    fn from(var: Var) -> Self {
        Self::Var(var)
    }
}

impl From<Value> for Operand {
    fn from(value: Value) -> Self {
        Self::Const(value)
    }
}

/// The place `base + offset` in memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Address {
    /// An `i64` operand.
    pub base: Operand,
    /// The distance from it in bytes.
    pub offset: i32,
}

impl Address {
    /// The place that a pointer points to, in [canonical](Self::canonical) form.
    pub(crate) fn at(pointer: Operand) -> Self {
        let (base, offset) = pointer.split_offset();
        Self { base, offset }
    }

    /// The same place, with any offset of the base moved out of it.
    #[must_use]
    pub fn canonical(self) -> Self {
        let (base, extra) = self.base.split_offset();
        self.offset.checked_add(extra).map_or(self, |offset| Self { base, offset })
    }
}
