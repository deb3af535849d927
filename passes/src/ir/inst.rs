//! Instructions, terminators and their operands.

use smallvec::{SmallVec, smallvec};
use weir_vm::scalar::{Access, BinOp, Fault, Intrinsic, Signature, Ty, UnOp, Value};

use super::ids::{Block, FuncId, GlobalId, Slot, Stmt, Var};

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
    /// The same place, with any offset of the base moved out of it.
    #[must_use]
    pub fn canonical(self) -> Self {
        let (base, extra) = self.base.split_offset();
        self.offset.checked_add(extra).map_or(self, |offset| Self { base, offset })
    }
}

/// What an assignment computes. The type beside an operation is that of its operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Rvalue {
    /// The operand itself.
    Copy(Operand),
    /// An operation on one operand.
    Unary(UnOp, Ty, Operand),
    /// An operation on two operands.
    Binary(BinOp, Ty, Operand, Operand),
    /// The second operand unless the first, an `i32`, is zero; else the third.
    Select(Operand, Operand, Operand),
    /// What memory holds.
    Load(Access, Address),
}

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

/// The test of a branch.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Comparison {
    /// An operation for which [`BinOp::is_comparison`] holds.
    pub op: BinOp,
    /// The operands' type.
    pub ty: Ty,
    /// The left operand.
    pub lhs: Operand,
    /// The right operand.
    pub rhs: Operand,
}

/// How control leaves a block, for targets of type `T`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TerminatorKind<T = Block> {
    /// Goes to the target.
    Jump(T),
    /// Goes to the first target if the comparison holds, else to the second.
    Branch(Comparison, T, T),
    /// Goes to the case that equals an integer operand, read as signed, else to the last target.
    /// The cases ascend strictly.
    Switch(Operand, Vec<(i64, T)>, T),
    /// Returns, with a value exactly if the function has a result.
    Return(Option<Operand>),
    /// Stops the program.
    Trap(Fault),
}

/// The last instruction of a block.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Terminator {
    /// Where it goes.
    pub kind: TerminatorKind,
    /// The source statement that it serves.
    pub stmt: Stmt,
}

/// A basic block.
#[derive(Clone, Debug, PartialEq)]
pub struct BlockData {
    /// The instructions before the terminator.
    pub insts: Vec<Inst>,
    /// How control leaves.
    pub terminator: Terminator,
}

/// The place of an instruction. The terminator's index is the number of instructions before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Location {
    /// Its block.
    pub block: Block,
    /// Its position in the block.
    pub index: usize,
}

impl BlockData {
    /// An empty block that goes to `target`.
    pub fn jump(target: Block, stmt: Stmt) -> Self {
        Self {
            insts: Vec::new(),
            terminator: Terminator { kind: TerminatorKind::Jump(target), stmt },
        }
    }
}

impl Comparison {
    /// The test that an rvalue computes, if it is a comparison.
    pub fn from_rvalue(value: Rvalue) -> Option<Self> {
        match value {
            Rvalue::Binary(op, ty, lhs, rhs) if op.is_comparison() => {
                Some(Self { op, ty, lhs, rhs })
            }
            _ => None,
        }
    }

    /// The same test with its operands exchanged.
    #[must_use]
    pub fn swapped(self) -> Self {
        let op = self.op.swapped().expect("every comparison has a mirror image");
        Self { op, ty: self.ty, lhs: self.rhs, rhs: self.lhs }
    }

    /// The test that holds exactly when this one fails, if there is one.
    pub fn negated(self) -> Option<Self> {
        Some(Self { op: self.op.negated(self.ty)?, ..self })
    }

    /// The truth value that it tests.
    pub fn to_rvalue(self) -> Rvalue {
        Rvalue::Binary(self.op, self.ty, self.lhs, self.rhs)
    }
}

impl Rvalue {
    /// What a load gives where a value of type `ty` was stored in as many bytes.
    pub(crate) fn reloaded(access: Access, ty: Ty, value: Operand) -> Self {
        let masked = |mask| Self::Binary(BinOp::And, ty, value, Operand::int(ty, mask));
        match access {
            Access::I8 => Self::Unary(UnOp::Sext8, ty, value),
            Access::I16 => Self::Unary(UnOp::Sext16, ty, value),
            Access::U8 => masked(0xff),
            Access::U16 => masked(0xffff),
            _ if access.ty() == ty => Self::Copy(value),
            _ => Self::Unary(UnOp::Reinterpret, ty, value),
        }
    }

    /// Calls `visit` on each operand, in order.
    #[inline]
    pub fn for_each_operand(&self, mut visit: impl FnMut(Operand)) {
        { *self }.for_each_operand_mut(|operand| visit(*operand));
    }

    /// Calls `visit` on each operand, in order, to change it.
    #[inline]
    pub fn for_each_operand_mut(&mut self, mut visit: impl FnMut(&mut Operand)) {
        match self {
            Self::Copy(a) | Self::Unary(_, _, a) => visit(a),
            Self::Binary(_, _, a, b) => [a, b].into_iter().for_each(visit),
            Self::Select(condition, a, b) => [condition, a, b].into_iter().for_each(visit),
            Self::Load(_, address) => visit(&mut address.base),
        }
    }

    /// The same computation with each operand replaced.
    #[inline]
    #[must_use]
    pub fn map_operands(mut self, mut map: impl FnMut(Operand) -> Operand) -> Self {
        self.for_each_operand_mut(|operand| *operand = map(*operand));
        self
    }

    /// The result's type, or `None` if the operation does not take operands of its type.
    pub fn ty(&self, type_of: impl FnOnce(Operand) -> Ty) -> Option<Ty> {
        match *self {
            Self::Copy(a) | Self::Select(_, a, _) => Some(type_of(a)),
            Self::Unary(op, ty, _) => op.result(ty),
            Self::Binary(op, ty, ..) => op.result(ty),
            Self::Load(access, _) => Some(access.ty()),
        }
    }

    /// Whether this may divide by zero: a trap that every pass must keep, in its place.
    pub fn can_trap(&self) -> bool {
        matches!(*self, Self::Binary(op, ty, _, divisor)
            if op.can_trap(ty) && divisor.as_int().is_none_or(|n| n == 0))
    }
}

impl Inst {
    /// `dest = value`.
    pub fn assign(dest: Var, value: Rvalue, stmt: Stmt) -> Self {
        Self { kind: InstKind::Assign(dest, value), stmt }
    }

    /// Whether it neither touches memory nor traps, and so may run where it did not before.
    pub fn is_arithmetic(&self) -> bool {
        matches!(self.kind, InstKind::Assign(_, value) if !matches!(value, Rvalue::Load(..)) && !value.can_trap())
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

impl<T: Copy> TerminatorKind<T> {
    /// The targets, in order, with any repeats.
    pub fn targets(&self) -> SmallVec<[T; 2]> {
        match self {
            Self::Jump(target) => smallvec![*target],
            Self::Branch(_, then, otherwise) => smallvec![*then, *otherwise],
            Self::Switch(_, cases, default) => {
                cases.iter().map(|case| case.1).chain([*default]).collect()
            }
            Self::Return(_) | Self::Trap(_) => smallvec![],
        }
    }

    /// The same terminator with each target replaced.
    pub fn map_targets<U>(&self, mut map: impl FnMut(T) -> U) -> TerminatorKind<U> {
        match self {
            Self::Jump(target) => TerminatorKind::Jump(map(*target)),
            Self::Branch(test, then, otherwise) => {
                TerminatorKind::Branch(*test, map(*then), map(*otherwise))
            }
            Self::Switch(value, cases, default) => {
                let cases = cases.iter().map(|&(case, target)| (case, map(target))).collect();
                TerminatorKind::Switch(*value, cases, map(*default))
            }
            Self::Return(value) => TerminatorKind::Return(*value),
            Self::Trap(fault) => TerminatorKind::Trap(*fault),
        }
    }
}

impl Terminator {
    /// The test that is known to hold when a branch goes to `target`.
    pub fn condition_for(&self, target: Block) -> Option<Comparison> {
        match self.kind {
            TerminatorKind::Branch(test, then, otherwise) if then != otherwise => {
                if target == then { Some(test) } else { test.negated() }
            }
            _ => None,
        }
    }

    /// Calls `visit` on each operand, in order.
    #[inline]
    pub fn for_each_operand(&self, mut visit: impl FnMut(Operand)) {
        match self.kind {
            TerminatorKind::Branch(test, ..) => [test.lhs, test.rhs].into_iter().for_each(visit),
            TerminatorKind::Switch(value, ..) | TerminatorKind::Return(Some(value)) => visit(value),
            _ => {}
        }
    }

    /// Calls `visit` on each operand, in order, to change it.
    #[inline]
    pub fn for_each_operand_mut(&mut self, mut visit: impl FnMut(&mut Operand)) {
        match &mut self.kind {
            TerminatorKind::Branch(test, ..) => {
                [&mut test.lhs, &mut test.rhs].into_iter().for_each(visit)
            }
            TerminatorKind::Switch(value, ..) | TerminatorKind::Return(Some(value)) => visit(value),
            _ => {}
        }
    }

    /// Calls `visit` on each variable that it reads, once for each mention.
    #[inline]
    pub fn for_each_use(&self, mut visit: impl FnMut(Var)) {
        self.for_each_operand(|operand| operand.as_var().into_iter().for_each(&mut visit));
    }
}
