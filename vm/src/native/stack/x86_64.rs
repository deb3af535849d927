//! Changing stacks on x86-64, under the System V convention. The pinned register is `r15`.

use std::arch::naked_asm;

use super::{Comeback, Suspended};
use crate::native::context::{Base, field};
use crate::native::services::Service;

/// Saves the host's registers on its stack, and its stack pointer in the context.
macro_rules! leave_host {
    () => {
        "push rbp; push rbx; push r12; push r13; push r14; push r15
         sub rsp, 8
         mov [rdi + {host_stack}], rsp"
    };
}

/// Returns from `enter` or `resume`, once the stack pointer is the host's again.
macro_rules! return_to_host {
    () => {
        "add rsp, 8
         pop r15; pop r14; pop r13; pop r12; pop rbx; pop rbp
         ret"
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
        "mov r15, rdi",
        "mov rdi, rsi",
        "mov rsi, rdx",
        "xor ebp, ebp",
        "mov rsp, r8",
        "call rcx",
        "mov rsp, [r15 + {host_stack}]",
        "xor edx, edx",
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
        "push rbp",
        "mov rbp, rsp",
        "mov rsp, [r15 + {host_stack}]",
        "mov rax, rdi",
        "mov rdi, r15",
        "call rax",
        "test rdx, rdx",
        "jnz 2f",
        "leave",
        "ret",
        "2:",
        "mov [rbp - 8], rbx",
        "mov [rbp - 16], r12",
        "mov [rbp - 24], r13",
        "mov [rbp - 32], r14",
        "mov [rbp - 40], r15",
        "mov rdx, rbp",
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
        "mov rbx, [rsi - 8]",
        "mov r12, [rsi - 16]",
        "mov r13, [rsi - 24]",
        "mov r14, [rsi - 32]",
        "mov r15, [rsi - 40]",
        "mov rax, rdx",
        "mov rsp, rsi",
        "pop rbp",
        "ret",
        host_stack = const field!(host_stack_pointer),
    )
}
