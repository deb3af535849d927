//! Limits on a run's fuel and time.
//!
//! Engines and the library spend from one counter, the *credit*, so whether the fuel lasts depends
//! only on the total. The credit holds one slice of the fuel, and the clock is read once a slice.

use std::time::{Duration, Instant};

use crate::trap::{Stop, TrapKind};

/// The fuel between two looks at the clock.
const SLICE: i64 = 1 << 16;

/// What is left of the fuel and the time. A unit of fuel is one stack instruction.
#[derive(Debug)]
pub(crate) struct Meter {
    /// An engine subtracts its instructions from this, and [settles](Self::settle) once it is
    /// negative.
    pub credit: i64,
    /// The fuel apart from the credit.
    reserve: i64,
    /// The credit that there would be if no instruction had run since `instructions` was updated.
    counted_credit: i64,
    instructions: u64,
    /// What has been paid for work outside the engines.
    charged: u64,
    deadline: Option<Instant>,
}

impl Meter {
    pub(crate) fn new(fuel: Option<u64>) -> Self {
        let reserve = saturate(fuel.unwrap_or(u64::MAX));
        Self { credit: 0, reserve, counted_credit: 0, instructions: 0, charged: 0, deadline: None }
    }

    pub(crate) fn set_fuel(&mut self, fuel: u64) {
        self.return_credit();
        self.reserve = saturate(fuel);
    }

    /// Sets the deadline to `timeout` from now, and gives it.
    pub(crate) fn start_clock(&mut self, timeout: Option<Duration>) -> Option<Instant> {
        self.return_credit();
        self.deadline = timeout.and_then(|timeout| Instant::now().checked_add(timeout));
        self.deadline
    }

    /// Covers the credit if it is overdrawn, or traps.
    #[inline(always)]
    pub(crate) fn settle(&mut self) -> Result<(), Stop> {
        if self.credit < 0 { self.next_slice(0) } else { Ok(()) }
    }

    /// Pays for work done outside the engine, in units of about one instruction.
    #[inline]
    pub(crate) fn charge(&mut self, units: u64) -> Result<(), Stop> {
        let units = saturate(units);
        if units > self.credit {
            return self.next_slice(units);
        }
        self.credit -= units;
        self.counted_credit -= units;
        self.charged += units as u64;
        Ok(())
    }

    /// Pays any overdraft and `units` more from the reserve, and renews the credit.
    #[cold]
    fn next_slice(&mut self, units: i64) -> Result<(), Stop> {
        let is_covered = self.return_credit() && units <= self.reserve;
        let paid = units.min(self.reserve);
        self.reserve -= paid;
        self.charged = self.charged.saturating_add(paid as u64);
        if !is_covered {
            return Err(Stop::trap(TrapKind::OutOfFuel));
        }
        self.credit = self.reserve.min(SLICE);
        self.counted_credit = self.credit;
        self.reserve -= self.credit;
        self.check_deadline()
    }

    /// Moves the credit back to the reserve, and says whether that covers it. Instructions past
    /// the end of the fuel count as nothing.
    fn return_credit(&mut self) -> bool {
        let left = self.reserve + self.credit;
        self.instructions += (self.counted_credit - self.credit + left.min(0)) as u64;
        (self.credit, self.counted_credit, self.reserve) = (0, 0, left.max(0));
        left >= 0
    }

    pub(crate) fn check_deadline(&self) -> Result<(), Stop> {
        match self.time_left() {
            Some(Duration::ZERO) => Err(Stop::trap(TrapKind::Timeout)),
            _ => Ok(()),
        }
    }

    #[cfg_attr(not(native_engine), allow(dead_code))]
    pub(crate) fn deadline(&self) -> Option<Instant> {
        self.deadline
    }

    /// The time until the deadline, if there is one.
    pub(crate) fn time_left(&self) -> Option<Duration> {
        self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }

    /// The instructions that engines have paid for.
    pub(crate) fn instructions(&self) -> u64 {
        self.instructions + (self.counted_credit - self.credit) as u64
    }

    pub(crate) fn fuel_left(&self) -> u64 {
        (self.reserve + self.credit).max(0) as u64
    }

    /// All the fuel that has been used.
    pub(crate) fn spent(&self) -> u64 {
        self.instructions().saturating_add(self.charged)
    }
}

fn saturate(units: u64) -> i64 {
    units.try_into().unwrap_or(i64::MAX)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn engines_and_the_library_share_the_fuel_exactly() {
        for fuel in [100, 3 * SLICE as u64] {
            let mut meter = Meter::new(Some(fuel));
            meter.credit -= 30;
            assert_eq!((meter.settle(), meter.charge(fuel - 40)), (Ok(()), Ok(())));
            meter.credit -= 10;
            assert_eq!(meter.settle(), Ok(()));
            meter.credit -= 5;
            assert_eq!(meter.settle(), Err(Stop::trap(TrapKind::OutOfFuel)));
            assert_eq!(meter.charge(u64::MAX), Err(Stop::trap(TrapKind::OutOfFuel)));
            assert_eq!((meter.instructions(), meter.spent()), (40, fuel));
        }
    }

    #[test]
    fn long_library_work_meets_the_deadline() {
        let mut meter = Meter::new(None);
        meter.start_clock(Some(Duration::ZERO));
        assert_eq!(meter.charge(SLICE as u64 + 1), Err(Stop::trap(TrapKind::Timeout)));
    }
}
