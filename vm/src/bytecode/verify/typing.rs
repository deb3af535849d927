//! Checks the types on the operand stack.
//!
//! The stack is empty wherever control joins, so one pass in order suffices.

use super::{Verdict, broken, item, require};
use crate::bytecode::{Code, Module, Op};
use crate::scalar::{Intrinsic, Ty};

struct Typing<'a> {
    module: &'a Module,
    code: &'a Code,
    result: Option<Ty>,
    stack: Vec<Ty>,
}

/// Checks rules V1, V3 and V4 on the instructions of a function with this result.
pub(super) fn verify(
    module: &Module,
    code: &Code,
    result: Option<Ty>,
    is_target: &[bool],
) -> Verdict {
    let mut typing = Typing { module, code, result, stack: Vec::new() };
    for (pc, (&op, &is_target)) in code.ops.iter().zip(is_target).enumerate() {
        let joins_safely = !is_target || typing.stack.is_empty();
        require(joins_safely, 4, "the stack is not empty at this jump target")
            .and_then(|()| typing.step(op))
            .map_err(|error| error.within(format!("instruction {pc} (`{op}`)")))?;
    }
    Ok(())
}

impl Typing<'_> {
    fn step(&mut self, op: Op) -> Verdict {
        let Self { module, code, result, .. } = *self;
        let local = |index| item(&code.locals, index, "local").copied();
        let defined = |result: Option<Ty>| {
            result.ok_or_else(|| broken(3, "the operation does not take this type"))
        };
        match op {
            Op::Const(value) => self.apply(&[], value.ty()),
            Op::GlobalAddress(global, _) => {
                item(&module.globals, global, "global").and(self.apply(&[], Ty::I64))
            }
            Op::SlotAddress(slot, _) => {
                item(&code.slots, slot, "slot").and(self.apply(&[], Ty::I64))
            }
            Op::FunctionAddress(index) => {
                item(&module.functions, index, "function").and(self.apply(&[], Ty::I64))
            }
            Op::Get(index) => self.apply(&[], local(index)?),
            Op::Set(index) => self.take(&[local(index)?]),
            Op::Tee(index) => self.apply(&[local(index)?], local(index)?),
            Op::Drop => self.take(&[self.top()?]),
            Op::Unary(op, ty) => self.apply(&[ty], defined(op.result(ty))?),
            Op::Binary(op, ty) => self.apply(&[ty, ty], defined(op.result(ty))?),
            Op::Select => self.top().and_then(|ty| self.apply(&[Ty::I32, ty, ty], ty)),
            Op::Load(access, _) => self.apply(&[Ty::I64], access.ty()),
            Op::Store(access, _) => self.take(&[Ty::I64, access.ty()]),
            Op::Jump(_) | Op::Trap(_) => self.take_all(&[]),
            Op::JumpIf(_) | Op::JumpUnless(_) => self.take_all(&[Ty::I32]),
            Op::Switch(table) => {
                item(&code.tables, table, "table")?;
                self.take_all(&[if self.top()? == Ty::I64 { Ty::I64 } else { Ty::I32 }])
            }
            Op::Call(function) => {
                let signature = &item(&module.functions, function, "function")?.signature;
                self.apply(&signature.params, signature.result)
            }
            Op::CallIndirect(signature) => {
                let signature = item(&module.signatures, signature, "signature")?;
                self.take(&[Ty::I64])?;
                self.apply(&signature.params, signature.result)
            }
            Op::Intrinsic(intrinsic @ Intrinsic::SetJump) => {
                self.take_all(intrinsic.params())?;
                self.apply(&[], intrinsic.result())
            }
            Op::Intrinsic(intrinsic) => self.apply(intrinsic.params(), intrinsic.result()),
            Op::Return => self.take_all(result.as_slice()),
        }
    }

    fn top(&self) -> Verdict<Ty> {
        self.stack.last().copied().ok_or_else(|| broken(3, "an operand is missing"))
    }

    /// Pops operands of these types, the last of them first.
    fn take(&mut self, operands: &[Ty]) -> Verdict {
        for &wanted in operands.iter().rev() {
            let found = self.top()?;
            require(
                found == wanted,
                3,
                format_args!("it needs an {wanted}, but finds an {found}"),
            )?;
            self.stack.pop();
        }
        Ok(())
    }

    /// Pops operands that must be all that the stack holds.
    fn take_all(&mut self, operands: &[Ty]) -> Verdict {
        self.take(operands)?;
        require(self.stack.is_empty(), 4, "it leaves values on the stack")
    }

    /// Pops operands, and pushes a result.
    fn apply(&mut self, operands: &[Ty], result: impl Into<Option<Ty>>) -> Verdict {
        self.take(operands)?;
        self.stack.extend(result.into());
        Ok(())
    }
}
