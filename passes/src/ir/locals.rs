//! A function's variables and stack slots.

use std::fmt;
use std::sync::Arc;

use cranelift_entity::PrimaryMap;
use weir_vm::scalar::{Ty, Value};

use super::ids::{Slot, Var};
use super::operand::Operand;
use super::rvalue::Rvalue;

/// A variable. One that is read before any assignment is zero.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct VarData {
    /// Its type.
    pub ty: Ty,
    /// Its name in the source, which need not be unique; `None` for a temporary.
    pub name: Option<Arc<str>>,
    /// What a temporary prints as. Unlike the id it survives compaction, which keeps diffs small.
    pub(super) serial: u32,
}

/// The source name, or a temporary's name in the text form.
impl fmt::Display for VarData {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.name {
            Some(name) => f.write_str(name),
            None => write!(f, "t{}", self.serial),
        }
    }
}

/// An uninitialized object that lives as long as the call: an aggregate, or a scalar whose address
/// is taken.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SlotData {
    /// The size in bytes.
    pub size: u32,
    /// The alignment in bytes, a power of two.
    pub align: u32,
    /// Its name in the source, which need not be unique; `None` for a temporary.
    pub name: Option<Arc<str>>,
}

/// The storage of one call.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Locals {
    /// The variables that receive the arguments, in order.
    pub params: Vec<Var>,
    /// All variables.
    pub vars: PrimaryMap<Var, VarData>,
    /// All stack slots.
    pub slots: PrimaryMap<Slot, SlotData>,
    pub(super) next_serial: u32,
}

impl Locals {
    /// Adds a variable.
    pub fn add_var(&mut self, ty: Ty, name: Option<Arc<str>>) -> Var {
        let serial = self.next_serial;
        self.next_serial += u32::from(name.is_none());
        self.vars.push(VarData { ty, name, serial })
    }

    /// Adds a variable without a name.
    pub fn add_temp(&mut self, ty: Ty) -> Var {
        self.add_var(ty, None)
    }

    /// Adds a temporary of the type that a well-typed value has.
    pub(crate) fn add_temp_for(&mut self, value: Rvalue) -> Var {
        self.add_temp(value.ty(|operand| self.ty(operand)).expect("the value is well typed"))
    }

    /// Adds a variable with the type and name of another.
    pub(crate) fn add_like(&mut self, var: Var) -> Var {
        self.add_var(self.vars[var].ty, self.vars[var].name.clone())
    }

    /// Adds a stack slot.
    pub fn add_slot(&mut self, size: u32, align: u32, name: Option<Arc<str>>) -> Slot {
        self.slots.push(SlotData { size, align, name })
    }

    /// The value that a variable starts with.
    pub(crate) fn zero(&self, var: Var) -> Operand {
        Value::zero(self.vars[var].ty).into()
    }

    /// The type of an operand.
    pub fn ty(&self, operand: Operand) -> Ty {
        match operand {
            Operand::Var(var) => self.vars[var].ty,
            Operand::Const(value) => value.ty(),
            Operand::Slot(..) | Operand::Global(..) | Operand::Function(_) => Ty::I64,
        }
    }
}
