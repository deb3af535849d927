//! Calls and returns.
//!
//! Frames overlap: the caller computes the arguments into what become the callee's first locals.
//! Every call ends with a *link* of two operands, the distance to the new frame and the slot for
//! the result. The return address points just past it, so a return finds both there.
//!
//! ```text
//! | return address | locals | temporaries ... |                    the caller's frame
//!                                 | return address | locals | ...  the callee's frame
//! ```
//!
//! A call passes what its callee takes (rules V2 and V3), so no handler counts arguments.

use std::marker::PhantomData;

use super::{Node, Outcome};
use crate::fast::shape::{Register, Shape, Symbol};
use crate::fast::state::{Exit, Flow, Regs};
use crate::memory::FUNCTION_BASE;

/// The words of code that a link takes.
pub(in crate::fast) const LINK_WORDS: usize = 2;

node! {
    /// Calls a defined function. Operands: its start, then the link.
    Call = Symbol::Call;
    |regs| {
        let start = regs.target();
        Err(regs.enter(start))
    }
}

node! {
    /// Calls through a pointer. Operands: its slot, the signature's number, then the link.
    CallIndirect = Symbol::CallIndirect;
    |regs| {
        let (pointer, signature) = (*regs.slot(), regs.word());
        let context = regs.context();
        let index = usize::try_from(pointer.wrapping_sub(FUNCTION_BASE)).unwrap_or(usize::MAX);
        match (&*context.entries).get(index) {
            Some(entry) if entry.signature == signature => {
                let start = entry.start();
                Err(regs.enter(start))
            }
            _ => {
                context.address = pointer;
                Err(regs.exit_at(regs.ip.add(LINK_WORDS), Exit::LooseCall))
            }
        }
    }
}

node! {
    /// Calls an import. Operands: its index, its number of arguments, then the link.
    CallHost = Symbol::CallHost;
    |regs| {
        let (function, count, frame, result) = (regs.word(), regs.word(), regs.slot(), regs.slot());
        let args = std::slice::from_raw_parts(frame.add(1), count as usize);
        let returned = regs.context().call_import(function, args);
        regs.refresh();
        let value = returned.ok_or_else(|| regs.exit_at(regs.ip, Exit::Stopped))?;
        regs.write(result, Register::Int, value);
        Ok(value)
    }
}

node! {
    /// Returns a value.
    Return<A> = Symbol::Return;
    |regs| {
        let value = A::run(regs, Self::FIRST)?;
        regs.ip = regs.frame.cast::<*const u32>().read().sub(LINK_WORDS);
        regs.frame = regs.frame.sub(regs.word() as usize);
        let result = regs.slot();
        regs.write(result, Register::Int, value);
        Err(Flow::Jumped)
    }
}

node! {
    /// Takes this call's part of the guest's stack. Operands: its size, its alignment, and the slot
    /// for its address. The next slot keeps the old stack pointer.
    Enter = Symbol::Enter;
    |regs| {
        let (size, align, slot) = (regs.wide(), regs.word(), regs.slot());
        let stack = &mut regs.machine().stack;
        slot.add(1).write(stack.pointer());
        let pushed = stack.push(size, align.into());
        let base = pushed.ok_or_else(|| regs.exit_at(regs.ip, Exit::StackOverflow))?;
        regs.write(slot, Register::Int, base);
        Ok(base)
    }
}

node! {
    /// Gives back what `Enter` took. Operand: the slot with the old stack pointer.
    Leave = Symbol::Leave;
    |regs| {
        let pointer = *regs.slot();
        regs.machine().stack.pop_to(pointer);
        Ok(0)
    }
}

impl Regs {
    /// Reads a link, and moves to a new frame and to the function at `start`.
    #[inline(always)]
    pub(in crate::fast) unsafe fn enter(&mut self, start: *const u32) -> Flow {
        // SAFETY: `ip` is at a link, and the new frame is used only once it is known to fit.
        unsafe {
            let frame = self.slot().cast::<u8>();
            let return_address = self.ip.add(1);
            if frame > self.context().frame_limit {
                return self.exit_at(return_address, Exit::StackOverflow);
            }
            frame.cast::<*const u32>().write(return_address);
            self.frame = frame;
            self.jump(start)
        }
    }
}
