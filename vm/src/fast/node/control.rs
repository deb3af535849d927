//! Statements that stay within a call: assignment, jumps, and the engine's own bookkeeping.

use std::marker::PhantomData;

use super::{LINK_WORDS, Node, Outcome};
use crate::fast::pause::Probe;
use crate::fast::shape::{Register, Shape, Symbol};
use crate::fast::state::{Exit, Flow, POINTER_WORDS, Regs};

node! {
    /// Writes a value to a slot and to the register for its type. Operand: the slot.
    Set<A> = Symbol::Set;
    |regs| {
        let slot = regs.slot();
        let value = A::run(regs, Self::FIRST)?;
        regs.write(slot, const { A::SHAPE.head.register() }, value);
        Ok(value)
    }
}

node! {
    /// Jumps. Operand: the target.
    Jump = Symbol::Jump;
    |regs| {
        let target = regs.target();
        Err(regs.jump(target))
    }
}

node! {
    /// Jumps unless a value is zero. Operand: the target.
    Branch<A> = Symbol::Branch;
    |regs| {
        // The target is skipped here, and read through this copy only if the jump is taken.
        let mut operand = *regs;
        regs.target();
        if A::run(regs, Self::FIRST)? == 0 { Ok(0) } else { Err(regs.jump(operand.target())) }
    }
}

node! {
    /// Jumps through a table of targets that ends with the default. Operands: the table, its number
    /// of cases, and the first case.
    Switch<A> = Symbol::Switch;
    |regs| {
        let (table, cases, first) = (regs.target(), u64::from(regs.word()), regs.wide());
        let index = A::run(regs, Self::FIRST)?.wrapping_sub(first);
        regs.ip = if index < cases {
            table.add(index as usize * POINTER_WORDS)
        } else {
            std::hint::cold_path();
            table.add(cases as usize * POINTER_WORDS)
        };
        let target = regs.target();
        Err(regs.jump(target))
    }
}

node! {
    /// Pays for the straight run of code that follows. Operands: how many bytecode instructions it
    /// has, and how many dispatches it would take if it were not metered.
    Charge = Symbol::Charge;
    |regs| {
        let (instructions, dispatches) = (regs.word(), regs.word());
        regs.context().dispatches += u64::from(dispatches);
        let credit = &mut regs.machine().meter.credit;
        *credit -= i64::from(instructions);
        if *credit < 0 { Err(Flow::Suspend) } else { Ok(0) }
    }
}

node! {
    /// Counts down, and at zero lets another engine take over. Operands: a [`Probe`].
    Watch = Symbol::Watch;
    |regs| {
        let probe = regs.ip.cast::<Probe>().cast_mut();
        regs.ip = regs.ip.add(Probe::WORDS);
        (*probe).countdown -= 1;
        if (*probe).countdown > 0 {
            return Ok(0);
        }
        regs.context().probe = probe;
        Err(Flow::Suspend)
    }
}

node! {
    /// Asks the engine's loop for something rare. Operands: which request, then a call's link.
    Escape = Symbol::Escape;
    |regs| Err(regs.exit_at(regs.ip.add(1 + LINK_WORDS), Exit::Escape))
}
