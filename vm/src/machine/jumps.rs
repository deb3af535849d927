//! `setjmp` and `longjmp`.
//!
//! The guest's buffer holds only an index into a table on the host and a serial number. An entry
//! dies with its call, so a stale or forged buffer can do no worse than to select another live
//! `setjmp`.

use super::Machine;
use crate::ledger::{Charged, Ledger};
use crate::scalar::Access;
use crate::trap::{Stop, TrapKind};

/// A `setjmp` whose call is still active.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Landing {
    /// The call, by any measure of the engine's that grows with the depth of calls.
    pub depth: usize,
    /// What the engine needs to resume after the `setjmp`.
    pub site: u64,
    stack_pointer: u64,
    serial: u64,
}

/// The live landings, outermost call first.
pub(super) struct Landings {
    live: Charged<Landing>,
    serial: u64,
}

impl Landings {
    pub(super) fn new(ledger: &Ledger) -> Self {
        Self { live: Charged::new(ledger), serial: 0 }
    }
}

impl Machine {
    /// Lets a `long_jump` through the 16 bytes at `buffer` come back to `site` in this call.
    pub(super) fn set_jump(&mut self, buffer: u64, depth: usize, site: u64) -> Result<(), Stop> {
        let Landings { live, serial } = &mut self.landings;
        let of_this_call = live.iter().rev().take_while(|landing| landing.depth == depth).count();
        let earlier =
            (live.len() - of_this_call..live.len()).find(|&index| live[index].site == site);
        self.meter.charge(of_this_call as u64)?;
        let index = earlier.unwrap_or(live.len());
        if earlier.is_none() {
            *serial += 1;
            live.push(Landing { depth, site, stack_pointer: 0, serial: *serial })?;
        }
        live[index].stack_pointer = self.stack.pointer();
        self.memory.store(Access::I64, buffer, index as u64)?;
        self.memory.store(Access::I64, buffer.wrapping_add(8), live[index].serial)
    }

    /// Unwinds the guest's stack to the `setjmp` that filled `buffer`, and gives its new result.
    pub(crate) fn long_jump(&mut self, buffer: u64, value: u64) -> Result<(Landing, u64), Stop> {
        let index = usize::try_from(self.memory.load(Access::I64, buffer)?).unwrap_or(usize::MAX);
        let serial = self.memory.load(Access::I64, buffer.wrapping_add(8))?;
        let landing = self.landings.live.get(index).filter(|landing| landing.serial == serial);
        let landing = *landing.ok_or_else(|| Stop::trap(TrapKind::BadLongJump))?;
        self.forget_jumps(landing.depth + 1);
        self.stack.pop_to(landing.stack_pointer);
        Ok((landing, if value == 0 { 1 } else { value }))
    }

    /// Ends the landings of the calls at `depth` and deeper, as their return must.
    #[inline]
    pub(crate) fn forget_jumps(&mut self, depth: usize) {
        let live = &mut self.landings.live;
        while live.last().is_some_and(|landing| landing.depth >= depth) {
            live.truncate(live.len() - 1);
        }
    }
}
