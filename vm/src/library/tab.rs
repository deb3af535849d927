//! What one call of a library function owes the meter.

use std::cell::{Cell, RefCell};
use std::time::Duration;

use super::host::Trapping;
use crate::meter::Meter;

/// How many bytes the library scans, copies or fills for one unit of fuel.
pub(super) const BYTES_PER_FUEL: u64 = 32;
/// How many bytes a call may owe before it has to pay.
const CREDIT: u64 = 1024;

/// Adds up a call's small debts, so that a loop over single bytes pays as a long copy does.
pub(crate) struct Tab<'a> {
    meter: RefCell<&'a mut Meter>,
    bytes: Cell<u64>,
}

impl<'a> Tab<'a> {
    #[inline(always)]
    pub(super) fn open(meter: &'a mut Meter) -> Self {
        Self { meter: RefCell::new(meter), bytes: Cell::new(0) }
    }

    /// Pays for all but the odd bytes, which the call's own instructions cover.
    #[inline(always)]
    pub(super) fn close(&self) -> Trapping<()> {
        if self.bytes.get() < BYTES_PER_FUEL { Ok(()) } else { self.pay() }
    }

    /// Pays for work on this many bytes.
    #[inline(always)]
    pub(super) fn charge_bytes(&self, count: u64) -> Trapping<()> {
        self.owe(count);
        if self.bytes.get() < CREDIT { Ok(()) } else { self.pay() }
    }

    /// Pays for work of about this many instructions.
    #[inline]
    pub(super) fn charge(&self, units: u64) -> Trapping<()> {
        self.charge_bytes(units.saturating_mul(BYTES_PER_FUEL))
    }

    /// Notes work that cannot stop halfway. The next charge pays for it, or the end of the call.
    #[inline(always)]
    pub(super) fn owe(&self, bytes: u64) {
        self.bytes.set(self.bytes.get().saturating_add(bytes));
    }

    /// Pays for a request to the system, which may also take any time.
    pub(super) fn charge_request(&self, units: u64) -> Trapping<()> {
        self.owe(units * BYTES_PER_FUEL);
        self.pay().and_then(|()| self.check_deadline())
    }

    #[inline(never)]
    pub(super) fn pay(&self) -> Trapping<()> {
        let bytes = self.bytes.replace(self.bytes.get() % BYTES_PER_FUEL);
        self.meter.borrow_mut().charge(bytes / BYTES_PER_FUEL)
    }

    /// A number of bytes that the fuel does not cover.
    pub(super) fn too_many_bytes(&self) -> u64 {
        (self.meter.borrow().fuel_left() + 1).saturating_mul(BYTES_PER_FUEL)
    }

    pub(super) fn check_deadline(&self) -> Trapping<()> {
        self.meter.borrow().check_deadline()
    }

    pub(super) fn time_left(&self) -> Option<Duration> {
        self.meter.borrow().time_left()
    }
}
