//! Changing stacks on AArch64. The pinned register is `x21`.

use std::arch::naked_asm;

use super::{Comeback, Suspended};
use crate::native::context::{Base, field};
use crate::native::services::Service;

/// Stores or loads the registers that a callee must keep, in the 144 bytes below an address.
#[rustfmt::skip]
macro_rules! kept_registers {
    ($instruction:literal, $address:literal) => {
        concat!(
            $instruction, " x19, x20, [", $address, ", #-16]\n",
            $instruction, " x21, x22, [", $address, ", #-32]\n",
            $instruction, " x23, x24, [", $address, ", #-48]\n",
            $instruction, " x25, x26, [", $address, ", #-64]\n",
            $instruction, " x27, x28, [", $address, ", #-80]\n",
            $instruction, " d8, d9, [", $address, ", #-96]\n",
            $instruction, " d10, d11, [", $address, ", #-112]\n",
            $instruction, " d12, d13, [", $address, ", #-128]\n",
            $instruction, " d14, d15, [", $address, ", #-144]\n",
        )
    };
}

/// Saves the host's registers on its stack, and its stack pointer in the context.
macro_rules! leave_host {
    () => {
        concat!(
            "stp x29, x30, [sp, #-16]!\n mov x29, sp\n sub sp, sp, #144\n",
            kept_registers!("stp", "x29"),
            "mov x9, sp\n stur x9, [x0, #{host_stack}]",
        )
    };
}

/// Returns from `enter` or `resume`, once the stack pointer is the host's again.
macro_rules! return_to_host {
    () => {
        concat!(
            "add x9, sp, #144\n",
            kept_registers!("ldp", "x9"),
            "mov sp, x9\n ldp x29, x30, [sp], #16\n ret",
        )
    };
}

/// Calls `entry(locals, code)`, with the stack pointer at `top` and the base in the pinned register.
#[unsafe(naked)]
pub(in crate::native) unsafe extern "C" fn enter(
    base: Base,
    locals: *mut u64,
    code: usize,
    entry: usize,
    top: usize,
) -> Comeback {
    naked_asm!(
        leave_host!(),
        "mov x21, x0",
        "mov x0, x1",
        "mov x1, x2",
        "mov x29, xzr",
        "mov sp, x4",
        "blr x3",
        "ldur x9, [x21, #{host_stack}]",
        "mov sp, x9",
        "mov x1, xzr",
        return_to_host!(),
        host_stack = const field!(host_stack_pointer),
    )
}

/// Calls `service(base, a, b, c)` on the host's stack. Returns its value, or suspends the caller.
#[unsafe(naked)]
pub(in crate::native) unsafe extern "C" fn gateway(
    service: Service,
    a: u64,
    b: u64,
    c: u64,
) -> u64 {
    naked_asm!(
        "stp x29, x30, [sp, #-16]!",
        "mov x29, sp",
        "ldur x9, [x21, #{host_stack}]",
        "mov sp, x9",
        "mov x9, x0",
        "mov x0, x21",
        "blr x9",
        "cbnz x1, 2f",
        "mov sp, x29",
        "ldp x29, x30, [sp], #16",
        "ret",
        "2:",
        kept_registers!("stp", "x29"),
        "mov x1, x29",
        return_to_host!(),
        host_stack = const field!(host_stack_pointer),
    )
}

/// Makes the gateway return `value` to suspended code.
#[unsafe(naked)]
pub(in crate::native) unsafe extern "C" fn resume(
    base: Base,
    suspended: Suspended,
    value: u64,
) -> Comeback {
    naked_asm!(
        leave_host!(),
        kept_registers!("ldp", "x1"),
        "mov x0, x2",
        "mov sp, x1",
        "ldp x29, x30, [sp], #16",
        "ret",
        host_stack = const field!(host_stack_pointer),
    )
}
