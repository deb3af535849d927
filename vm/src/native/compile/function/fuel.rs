//! Counting fuel.
//!
//! Metered code pays for each straight run of instructions in advance, exactly as the fast engine
//! does, so the credit is the same whichever of them has run. But it looks at the credit only often
//! enough to bound the time between two looks. The host looks whenever it is called.

use cranelift_codegen::ir::InstBuilder;
use cranelift_codegen::ir::condcodes::IntCC;

use super::Translator;
use crate::bytecode::Op;
use crate::native::compile::emitter::Convention;
use crate::native::compile::table::Slot;
use crate::native::context::field;
use crate::scalar::Intrinsic::{CopyMemory, FillMemory};

/// The returns from a deep recursion pass no loop and no start. So a function with more
/// instructions than this looks at the credit before it returns.
const MAX_UNWATCHED: usize = 128;

/// Whether what follows an instruction of a block is paid for separately.
pub(super) fn ends_run(op: &Op) -> bool {
    match op {
        Op::Intrinsic(CopyMemory | FillMemory) => false,
        _ => matches!(op, Op::Call(_) | Op::CallIndirect(_) | Op::Intrinsic(_)),
    }
}

impl Translator<'_, '_> {
    pub(super) fn spend(&mut self, instructions: usize) {
        let cost = instructions as i64;
        self.out.credit = self.out.credit.map(|credit| self.out.ins().iadd_imm_s(credit, -cost));
    }

    /// Has the host renew the credit if it is overdrawn, and so look at the fuel and the clock.
    pub(super) fn look_at_credit(&mut self) {
        let Some(credit) = self.out.credit else { return };
        let is_overdrawn = self.out.ins().icmp_imm_s(IntCC::SignedLessThan, credit, 0);
        let usual = self.out.branch_if_rare(is_overdrawn);
        self.out.store_credit();
        self.out.require(Slot::Refuel);
        let refuel = self.out.read_slot(Slot::Refuel);
        self.located(|out| out.call(Convention::Unnoticed, refuel, &[]));
        let renewed = self.out.read_field(field!(credit));
        self.out.credit = Some(self.out.rejoin(usual, renewed, |_| credit));
    }

    pub(super) fn look_at_credit_before_return(&mut self) {
        if self.code.ops.len() > MAX_UNWATCHED {
            self.look_at_credit();
        }
    }
}
