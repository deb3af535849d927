//! Nodes that read and write guest memory, with one comparison for each access.

use std::marker::PhantomData;

use super::{Node, Outcome, access, binary_op};
use crate::fast::shape::{Register, Shape, Symbol};
use crate::fast::state::{Exit, Flow, Regs};
use crate::machine::BYTES_PER_FUEL;
use crate::memory::NULL_GUARD;

/// A copy up to this size, which costs no fuel, is made without a call.
const SMALL_SIZE: u64 = BYTES_PER_FUEL - 1;
const _: () = assert!(SMALL_SIZE <= 64, "`copy_small` copies no more");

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
        write::<ACCESS>(place, V::run(regs, Self::LATER)?);
        Ok(0)
    }
}

node! {
    /// Combines what memory holds with a value, in place. Operand: the offset from the address.
    Update[ACCESS, OP]<A, V> = Symbol::Update(access(ACCESS), binary_op(OP));
    |regs| {
        let place = place::<A>(regs)?;
        let operand = V::run(regs, Self::LATER)?;
        write::<ACCESS>(place, combine::<ACCESS, OP>(read::<ACCESS>(place), operand));
        Ok(0)
    }
}

node! {
    /// Copies bytes: to, from, how many.
    /// Operand: an unused word, whose place names it in a trap.
    CopyMemory<A, B, N> = Symbol::CopyMemory;
    |regs| {
        regs.word();
        let site = regs.ip;
        let (to, from) = (A::run(regs, Self::FIRST)?, B::run(regs, Self::LATER)?);
        let size = N::run(regs, Self::LATER)?;
        let spans = (span(regs, to, size), span(regs, from, size));
        if let (8..=SMALL_SIZE, (Some(to), Some(from))) = (size, spans) {
            copy_small(to, from, size as usize);
            return Ok(0);
        }
        let is_done = regs.context().copy_memory(to, from, size);
        regs.refresh();
        if is_done { Ok(0) } else { Err(regs.exit_at(site, Exit::Stopped)) }
    }
}

node! {
    /// Fills bytes: where, with what, how many.
    /// Operand: an unused word, whose place names it in a trap.
    FillMemory<A, B, N> = Symbol::FillMemory;
    |regs| {
        regs.word();
        let site = regs.ip;
        let (to, byte) = (A::run(regs, Self::FIRST)?, B::run(regs, Self::LATER)?);
        let size = N::run(regs, Self::LATER)?;
        let is_done = regs.context().fill_memory(to, byte, size);
        regs.refresh();
        if is_done { Ok(0) } else { Err(regs.exit_at(site, Exit::Stopped)) }
    }
}

/// Reads an offset, computes the address `A`, checks their sum, and gives the host's pointer.
///
/// Eight bytes from there are mapped. The loader has taken the null guard's size off the offset,
/// so one unsigned comparison rules out both ends.
#[inline(always)]
unsafe fn place<A: Node>(regs: &mut Regs) -> Result<*mut u8, Flow> {
    // SAFETY: the contract of `Node::run` is passed on, and the pointer stays within the bound.
    unsafe {
        let offset = regs.word() as i32 as u64;
        let site = regs.ip;
        let address = A::run(regs, Register::Int)?.wrapping_add(offset);
        if address >= regs.bound {
            regs.context().address = address;
            return Err(regs.exit_at(site, Exit::InvalidAccess));
        }
        Ok(regs.memory.add(address as usize))
    }
}

/// The host's pointer to a few bytes of guest memory, if all of them are open.
#[inline(always)]
fn span(regs: &Regs, address: u64, size: u64) -> Option<*mut u8> {
    let start = address.wrapping_sub(NULL_GUARD);
    (start < regs.bound && size <= regs.bound - start)
        .then(|| regs.memory.wrapping_add(start as usize))
}

/// Copies from 8 to 64 bytes as two pieces that may overlap, reading both before writing either.
#[inline(always)]
unsafe fn copy_small(to: *mut u8, from: *const u8, size: usize) {
    #[inline(always)]
    unsafe fn both_ends<Piece>(to: *mut u8, from: *const u8, size: usize) {
        let last = size - size_of::<Piece>();
        // SAFETY: both pieces lie within the bytes that `span` has checked.
        unsafe {
            let head = from.cast::<Piece>().read_unaligned();
            let tail = from.add(last).cast::<Piece>().read_unaligned();
            to.cast::<Piece>().write_unaligned(head);
            to.add(last).cast::<Piece>().write_unaligned(tail);
        }
    }
    // SAFETY: each piece is no larger than the size, and at least half of it.
    unsafe {
        match size {
            ..=16 => both_ends::<u64>(to, from, size),
            17..=32 => both_ends::<u128>(to, from, size),
            _ => both_ends::<[u128; 2]>(to, from, size),
        }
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
