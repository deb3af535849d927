//! Computations as values that can be compared, for the analyses that find them repeated.

use smallvec::SmallVec;

use crate::ir::{Callee, Declarations, Effects, FuncId, Inst, InstKind, Operand, Rvalue, Var};

/// A computation whose result depends only on its operands and, for a load, on memory.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Expr {
    /// The right side of an assignment.
    Value(Rvalue),
    /// A call to a function without effects.
    Call(FuncId, Box<[Operand]>),
    /// A call to a function that reads memory and writes none.
    ReadingCall(FuncId, Box<[Operand]>),
}

impl Expr {
    /// What an instruction computes, unless it only copies or has effects.
    #[inline]
    pub fn of(inst: &Inst, decls: &Declarations) -> Option<Self> {
        match &inst.kind {
            InstKind::Assign(_, Rvalue::Copy(_)) | InstKind::Store(..) => None,
            InstKind::Assign(_, value) => Some(Self::Value(*value)),
            InstKind::Call(call) => {
                let (Callee::Direct(function), Some(_)) = (&call.callee, call.dest) else {
                    return None;
                };
                let expr = match decls.functions[*function].effects {
                    Effects::Any => return None,
                    effects if effects.reads_memory() => Self::ReadingCall,
                    _ => Self::Call,
                };
                Some(expr(*function, call.args.as_slice().into()))
            }
        }
    }

    /// The same computation with each variable replaced.
    #[must_use]
    pub(crate) fn map_vars(mut self, mut map: impl FnMut(Var) -> Var) -> Self {
        let visit = |operand: &mut Operand| {
            if let Operand::Var(var) = operand {
                *var = map(*var);
            }
        };
        match &mut self {
            Self::Value(value) => value.for_each_operand_mut(visit),
            Self::Call(_, args) | Self::ReadingCall(_, args) => args.iter_mut().for_each(visit),
        }
        self
    }

    /// One spelling for `a + b` and `b + a`, and for `a < b` and `b > a`, on integers.
    #[must_use]
    pub(crate) fn canonical(self) -> Self {
        match self {
            Self::Value(Rvalue::Binary(op, ty, a, b)) if ty.is_int() && b < a => {
                op.swapped().map_or(self, |op| Self::Value(Rvalue::Binary(op, ty, b, a)))
            }
            _ => self,
        }
    }

    /// The variables that it reads, with any repeats.
    #[inline]
    pub(crate) fn vars(&self) -> SmallVec<[Var; 4]> {
        let mut vars = SmallVec::new();
        let visit = |operand: Operand| operand.as_var().into_iter().for_each(|var| vars.push(var));
        match self {
            Self::Value(value) => value.for_each_operand(visit),
            Self::Call(_, args) | Self::ReadingCall(_, args) => {
                args.iter().copied().for_each(visit)
            }
        }
        vars
    }
}
