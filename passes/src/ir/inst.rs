//! The instructions within a block: assignments, stores and calls.

use weir_vm::scalar::{Access, BinOp, Intrinsic, Signature};

use super::ids::{FuncId, Stmt, Var};
use super::operand::{Address, Operand};
use super::rvalue::Rvalue;

/// Whom a call enters.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Callee {
    /// A function, whose signature the call matches exactly.
    Direct(FuncId),
    /// The function that a pointer names. Traps unless that function accepts the signature.
    Indirect(Operand, Signature),
    /// An operation of the machine.
    Intrinsic(Intrinsic),
}

/// A call.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Call {
    /// Where the result goes, if there is one and it is wanted.
    pub dest: Option<Var>,
    /// Whom it enters.
    pub callee: Callee,
    /// The arguments.
    pub args: Vec<Operand>,
}

/// What an instruction does.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum InstKind {
    /// `var = rvalue`.
    Assign(Var, Rvalue),
    /// Writes an operand to memory.
    Store(Access, Address, Operand),
    /// Calls a function.
    Call(Box<Call>),
}

/// An instruction that falls through to the next.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Inst {
    /// What it does.
    pub kind: InstKind,
    /// The source statement that it serves.
    pub stmt: Stmt,
}

impl Inst {
    /// `dest = value`.
    pub fn assign(dest: Var, value: Rvalue, stmt: Stmt) -> Self {
        Self { kind: InstKind::Assign(dest, value), stmt }
    }

    /// Whether it neither touches memory nor traps, and so may run where it did not before.
    pub fn is_arithmetic(&self) -> bool {
        match self.kind {
            InstKind::Assign(_, Rvalue::Load(..)) | InstKind::Store(..) | InstKind::Call(_) => {
                false
            }
            InstKind::Assign(_, value) => !value.can_trap(),
        }
    }

    /// The width and the place of a load or a store.
    pub fn as_access(&self) -> Option<(Access, Address)> {
        match self.kind {
            InstKind::Assign(_, Rvalue::Load(access, at)) | InstKind::Store(access, at, _) => {
                Some((access, at))
            }
            _ => None,
        }
    }

    /// The call, if it is one.
    pub fn as_call(&self) -> Option<&Call> {
        if let InstKind::Call(call) = &self.kind { Some(call) } else { None }
    }

    /// The call, if it is one, to change it.
    pub fn as_call_mut(&mut self) -> Option<&mut Call> {
        if let InstKind::Call(call) = &mut self.kind { Some(call) } else { None }
    }

    pub(crate) fn is_call(&self) -> bool {
        self.as_call().is_some()
    }

    /// The destination and the source of a copy between variables.
    pub(crate) fn as_copy(&self) -> Option<(Var, Var)> {
        match self.kind {
            InstKind::Assign(dest, Rvalue::Copy(Operand::Var(source))) => Some((dest, source)),
            _ => None,
        }
    }

    /// Whether it copies a variable to itself.
    pub(crate) fn is_self_copy(&self) -> bool {
        self.as_copy().is_some_and(|(dest, source)| dest == source)
    }

    /// The variable and the stride of `v = v + c` or `v = v - c`, on integers.
    pub(crate) fn as_step(&self) -> Option<(Var, i64)> {
        match self.kind {
            InstKind::Assign(dest, Rvalue::Binary(op, _, a, b)) if a == dest.into() => match op {
                BinOp::Add => Some((dest, b.as_int()?)),
                BinOp::Sub => Some((dest, b.as_int()?.wrapping_neg())),
                _ => None,
            },
            _ => None,
        }
    }

    /// Whether a valid program may fail to get past it.
    pub(crate) fn may_stop(&self) -> bool {
        match self.kind {
            InstKind::Assign(_, value) => value.can_trap(),
            InstKind::Store(..) => false,
            InstKind::Call(_) => true,
        }
    }

    /// The variable that it writes.
    #[inline]
    pub fn def(&self) -> Option<Var> {
        match &self.kind {
            InstKind::Assign(dest, _) => Some(*dest),
            InstKind::Store(..) => None,
            InstKind::Call(call) => call.dest,
        }
    }

    /// The variable that it writes, to change it.
    pub fn def_mut(&mut self) -> Option<&mut Var> {
        match &mut self.kind {
            InstKind::Assign(dest, _) => Some(dest),
            InstKind::Store(..) => None,
            InstKind::Call(call) => call.dest.as_mut(),
        }
    }

    /// Calls `visit` on each operand, in order. An indirect call's pointer comes last.
    #[inline]
    pub fn for_each_operand(&self, mut visit: impl FnMut(Operand)) {
        match &self.kind {
            InstKind::Assign(_, value) => value.for_each_operand(visit),
            InstKind::Store(_, address, value) => {
                [address.base, *value].into_iter().for_each(visit)
            }
            InstKind::Call(call) => {
                call.args.iter().copied().for_each(&mut visit);
                if let Callee::Indirect(pointer, _) = call.callee {
                    visit(pointer);
                }
            }
        }
    }

    /// Calls `visit` on each operand, in order, to change it.
    #[inline]
    pub fn for_each_operand_mut(&mut self, mut visit: impl FnMut(&mut Operand)) {
        match &mut self.kind {
            InstKind::Assign(_, value) => value.for_each_operand_mut(visit),
            InstKind::Store(_, address, value) => {
                [&mut address.base, value].into_iter().for_each(visit)
            }
            InstKind::Call(call) => {
                call.args.iter_mut().for_each(&mut visit);
                if let Callee::Indirect(pointer, _) = &mut call.callee {
                    visit(pointer);
                }
            }
        }
    }

    /// Calls `visit` on each variable that it reads, once for each mention.
    #[inline]
    pub fn for_each_use(&self, mut visit: impl FnMut(Var)) {
        self.for_each_operand(|operand| operand.as_var().into_iter().for_each(&mut visit));
    }
}
