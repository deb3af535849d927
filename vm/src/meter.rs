//! Limits on a run's fuel and time.
//!
//! An engine draws fuel in slices and counts it down in a register, so the clock is read once a
//! slice.

use std::time::{Duration, Instant};

use crate::trap::{Stop, TrapKind};

/// The fuel between two looks at the clock.
const SLICE: i64 = 1 << 16;

/// What is left of the fuel and the time. A unit of fuel is one stack instruction.
#[derive(Debug)]
pub(crate) struct Meter {
    /// Negative once the library has spent fuel that the engine holds.
    fuel: i64,
    /// The size of the slice that the engine holds.
    lent: i64,
    /// What the library may still spend before the clock is read.
    unclocked: i64,
    deadline: Option<Instant>,
    instructions: u64,
}

impl Meter {
    pub(crate) fn new(fuel: Option<u64>) -> Self {
        let mut meter =
            Self { fuel: 0, lent: 0, unclocked: SLICE, deadline: None, instructions: 0 };
        meter.set_fuel(fuel.unwrap_or(u64::MAX));
        meter
    }

    pub(crate) fn set_fuel(&mut self, fuel: u64) {
        self.fuel = fuel.try_into().unwrap_or(i64::MAX);
    }

    /// Sets the deadline to `timeout` from now, and gives it.
    pub(crate) fn start_clock(&mut self, timeout: Option<Duration>) -> Option<Instant> {
        self.deadline = timeout.and_then(|timeout| Instant::now().checked_add(timeout));
        self.deadline
    }

    /// Lends the engine its next slice of fuel, at least one unit.
    pub(crate) fn draw(&mut self) -> Result<i64, Stop> {
        self.check_deadline()?;
        if self.fuel <= 0 {
            return Err(Stop::trap(TrapKind::OutOfFuel));
        }
        self.lent = self.fuel.min(SLICE);
        self.fuel -= self.lent;
        self.instructions += self.lent as u64;
        Ok(self.lent)
    }

    /// Takes back what the engine did not spend of its slice. An overdraft counts as nothing.
    pub(crate) fn refund(&mut self, credit: i64) {
        let credit = credit.clamp(0, self.lent);
        self.fuel += credit;
        self.instructions -= credit as u64;
        self.lent = 0;
    }

    /// Pays for work done outside the engine, in units of about one instruction.
    #[inline]
    pub(crate) fn charge(&mut self, units: u64) -> Result<(), Stop> {
        let units = units.try_into().unwrap_or(i64::MAX);
        self.fuel = self.fuel.saturating_sub(units);
        self.unclocked -= units;
        if self.fuel < -self.lent || self.unclocked < 0 { self.check_limits() } else { Ok(()) }
    }

    #[cold]
    fn check_limits(&mut self) -> Result<(), Stop> {
        self.unclocked = SLICE;
        if self.fuel < -self.lent {
            Err(Stop::trap(TrapKind::OutOfFuel))
        } else {
            self.check_deadline()
        }
    }

    pub(crate) fn check_deadline(&self) -> Result<(), Stop> {
        match self.time_left() {
            Some(Duration::ZERO) => Err(Stop::trap(TrapKind::Timeout)),
            _ => Ok(()),
        }
    }

    /// The time until the deadline, if there is one.
    pub(crate) fn time_left(&self) -> Option<Duration> {
        self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }

    /// The instructions that engines have paid for.
    pub(crate) fn instructions(&self) -> u64 {
        self.instructions
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_library_can_spend_fuel_that_the_engine_holds() {
        let mut meter = Meter::new(Some(100));
        assert_eq!(meter.draw(), Ok(100));
        assert_eq!(meter.charge(100), Ok(()));
        assert_eq!(meter.charge(1), Err(Stop::trap(TrapKind::OutOfFuel)));
        assert_eq!(meter.charge(u64::MAX), Err(Stop::trap(TrapKind::OutOfFuel)));
    }

    #[test]
    fn long_library_work_meets_the_deadline() {
        let mut meter = Meter::new(None);
        meter.start_clock(Some(Duration::ZERO));
        assert_eq!(meter.charge(SLICE as u64 + 1), Err(Stop::trap(TrapKind::Timeout)));
    }
}
