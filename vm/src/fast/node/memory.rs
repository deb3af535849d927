//! Nodes that read and write guest memory, with one comparison for each access.

use std::marker::PhantomData;

use super::{Node, Outcome, access, binary_op};
use crate::fast::dispatch::{Exit, Flow, Regs};
use crate::fast::shape::{Shape, Symbol};

node! {
    /// Loads. Operand: the offset from the address.
    Load[ACCESS]<A> = Symbol::Load(access(ACCESS));
    |regs| Ok(read::<ACCESS>(place::<A>(regs)?))
}

node! {
    /// Stores a value. Operand: the offset from the address.
    Store[ACCESS]<A, V> = Symbol::Store(access(ACCESS));
    |regs| {
        let place = place::<A>(regs)?;
        write::<ACCESS>(place, V::run(regs)?);
        Ok(0)
    }
}

node! {
    /// Combines what memory holds with a value, in place. Operand: the offset from the address.
    Update[ACCESS, OP]<A, V> = Symbol::Update(access(ACCESS), binary_op(OP));
    |regs| {
        let place = place::<A>(regs)?;
        let operand = V::run(regs)?;
        write::<ACCESS>(place, combine::<ACCESS, OP>(read::<ACCESS>(place), operand));
        Ok(0)
    }
}

node! {
    /// Copies bytes: to, from, how many. Operand: one unused word, which gives it a site.
    CopyMemory<A, B, N> = Symbol::CopyMemory;
    |regs| {
        regs.word();
        let site = regs.ip;
        let (to, from, size) = (A::run(regs)?, B::run(regs)?, N::run(regs)?);
        let done = regs.context().attempt(|machine| machine.copy_memory(to, from, size).map(|()| 0));
        regs.refresh();
        done.ok_or_else(|| regs.exit_at(site, Exit::Stopped))
    }
}

node! {
    /// Fills bytes: where, with what, how many. Operand: one unused word, which gives it a site.
    FillMemory<A, B, N> = Symbol::FillMemory;
    |regs| {
        regs.word();
        let site = regs.ip;
        let (to, byte, size) = (A::run(regs)?, B::run(regs)?, N::run(regs)?);
        let done = regs.context().attempt(|machine| machine.fill_memory(to, byte, size).map(|()| 0));
        regs.refresh();
        done.ok_or_else(|| regs.exit_at(site, Exit::Stopped))
    }
}

/// Reads an offset, computes the address `A`, and checks their sum. Eight bytes from there are mapped.
#[inline(always)]
unsafe fn place<A: Node>(regs: &mut Regs) -> Result<*mut u8, Flow> {
    // SAFETY: the contract of `Node::run` is passed on, and the pointer stays within the bound.
    unsafe {
        let offset = regs.word() as i32 as u64;
        let site = regs.ip;
        let address = A::run(regs)?.wrapping_add(offset);
        if address >= regs.bound {
            regs.context().address = address;
            return Err(regs.exit_at(site, Exit::InvalidAccess));
        }
        Ok(regs.memory.add(address as usize))
    }
}

#[inline]
unsafe fn read<const ACCESS: u8>(place: *mut u8) -> u64 {
    // SAFETY: the pointer came from `place`.
    let bits = unsafe {
        match const { access(ACCESS).size() } {
            1 => place.read().into(),
            2 => place.cast::<u16>().read_unaligned().into(),
            4 => place.cast::<u32>().read_unaligned().into(),
            _ => place.cast::<u64>().read_unaligned(),
        }
    };
    const { access(ACCESS) }.extend(bits)
}

#[inline]
unsafe fn write<const ACCESS: u8>(place: *mut u8, bits: u64) {
    // SAFETY: the pointer came from `place`.
    unsafe {
        match const { access(ACCESS).size() } {
            1 => place.write(bits as u8),
            2 => place.cast::<u16>().write_unaligned(bits as u16),
            4 => place.cast::<u32>().write_unaligned(bits as u32),
            _ => place.cast::<u64>().write_unaligned(bits),
        }
    }
}

#[inline]
fn combine<const ACCESS: u8, const OP: u8>(old: u64, operand: u64) -> u64 {
    // The loader makes no update of an operation that can trap.
    const { binary_op(OP) }.apply(const { access(ACCESS).ty() }, old, operand).unwrap_or_default()
}
