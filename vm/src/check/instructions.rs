//! The checks on single instructions, and what they do to shadows.

use std::ops::Range;

use super::model::Finding;
use super::objects::Tag;
use super::shadow::Shadow;
use super::{Checker, propagate};
use crate::bytecode::Op;
use crate::scalar::Access;
use crate::trace::Step;

impl Checker {
    fn pop(&mut self) -> Shadow {
        self.values.pop().expect("every operand has a shadow")
    }

    /// Pops a value that must be defined, and gives its tag.
    pub(super) fn pop_defined(&mut self, role: &str) -> Result<Tag, Finding> {
        let value = self.pop();
        self.model.require_defined(value, role).map(|()| value.tag)
    }

    /// Checks an instruction, and does to the shadows what it will do to the values. Gives the
    /// shadow of what it pushes.
    pub(super) fn simulate(&mut self, step: &Step<'_>) -> Result<Option<Shadow>, Finding> {
        let frame = *self.frames.last().expect("instructions run within a call");
        let operand = |depth: usize| step.stack[step.stack.len() - 1 - depth];
        Ok(match step.op {
            Op::Const(_) | Op::FunctionAddress(_) => Some(Shadow::DEFINED),
            Op::GlobalAddress(global, _) => Some(Shadow::pointer(self.globals[global as usize])),
            Op::SlotAddress(slot, _) => {
                Some(Shadow::pointer(self.slots[frame.slots + slot as usize]))
            }
            Op::Get(local) => Some(self.values[frame.locals + local as usize]),
            Op::Set(local) | Op::Tee(local) => {
                let value = self.pop();
                self.values[frame.locals + local as usize] = value;
                matches!(step.op, Op::Tee(_)).then_some(value)
            }
            Op::Drop => {
                self.pop();
                None
            }
            Op::Unary(op, ty) => Some(propagate::unary(op, ty, self.pop())),
            Op::Binary(op, ty) => {
                let (right, left) = ((operand(0), self.pop()), (operand(1), self.pop()));
                if op.can_trap(ty) {
                    self.model.require_defined(right.1, "a divisor")?;
                }
                Some(propagate::binary(op, ty, left, right, &self.model.objects))
            }
            Op::Select => Some(self.select(operand(2))),
            Op::Load(access, _) => Some(self.load(access, step)?),
            Op::Store(..) => self.store(step).map(|()| None)?,
            Op::JumpIf(_) | Op::JumpUnless(_) => {
                let condition = self.pop();
                if !is_settled(operand(0), condition) {
                    self.model.require_defined(condition, "a branch")?;
                }
                None
            }
            Op::Switch(_) => self.pop_defined("a switch").map(|_| None)?,
            Op::Call(_) | Op::CallIndirect(_) | Op::Intrinsic(_) => {
                self.prepare_call(step).map(|()| None)?
            }
            Op::Return => {
                let result = self.values.get(frame.operands).copied();
                if let (Some(result), [_outermost]) = (result, &self.frames[..]) {
                    self.model.require_defined(result, "the exit status or final result")?;
                }
                None
            }
            Op::Jump(_) | Op::Trap(_) => None,
        })
    }

    /// An optimizer may select a value that is never used, so an undefined condition is no fault
    /// yet. It only makes the result undefined.
    fn select(&mut self, condition_bits: u64) -> Shadow {
        let (otherwise, then, condition) = (self.pop(), self.pop(), self.pop());
        match condition_bits {
            bits if !is_settled(bits, condition) => Shadow { undefined: u64::MAX, ..condition },
            0 => otherwise,
            _ => then,
        }
    }

    /// Pops and checks the address of a load or store. Unless that will trap, gives its bytes and
    /// their object.
    fn target(
        &mut self,
        action: &str,
        step: &Step<'_>,
    ) -> Result<Option<(Range<u64>, Tag)>, Finding> {
        let pointee = self.pop_defined("an address")?;
        let bytes = step.accessed().expect("the step is a load or a store");
        let object = self.model.access(action, &bytes, pointee, &step.machine.memory)?;
        Ok(object.map(|tag| (bytes, tag)))
    }

    fn load(&mut self, access: Access, step: &Step<'_>) -> Result<Shadow, Finding> {
        let Some((bytes, source)) = self.target("read", step)? else { return Ok(Shadow::DEFINED) };
        let value = self.model.shadows.load(bytes).loaded_from(source);
        Ok(Shadow { undefined: access.extend(value.undefined), ..value })
    }

    fn store(&mut self, step: &Step<'_>) -> Result<(), Finding> {
        let value = self.pop();
        if let Some((bytes, _)) = self.target("write", step)? {
            self.model.shadows.store(bytes, value);
        }
        Ok(())
    }
}

/// Whether a condition is known to be zero or not. One defined bit that is set is enough.
fn is_settled(bits: u64, condition: Shadow) -> bool {
    condition.is_defined() || bits & !condition.undefined != 0
}
