//! Decides which points to compile.
//!
//! A probe pauses once in many arrivals, so pauses are samples of where the fast engine runs. The
//! time between two counts as *heat* of the second one's point. A point is compiled once its heat
//! is a fair part of what compiling would cost, so the compiler's work stays in proportion to the
//! time that the program has run.

use std::collections::HashMap;
use std::sync::LazyLock;
use std::thread::available_parallelism;
use std::time::{Duration, Instant};

use super::cache::{Cache, Entry, Status};
use crate::fast::{Point, Probe};
use crate::tiering::Pace;

/// The arrivals between two pauses grow by this factor, up to a limit.
const PERIOD_GROWTH: u32 = 16;
const MAX_PERIOD: u32 = 256;
/// A longer time for one arrival went into something else, such as waiting for input.
const MAX_HEAT_OF_ARRIVAL: Duration = Duration::from_micros(2);
/// About what it takes to compile a function: a fixed part, and a part for each instruction.
const COST_OF_FUNCTION: Duration = Duration::from_micros(300);
const COST_OF_INSTRUCTION: Duration = Duration::from_micros(7);
/// With a processor to spare, compiling holds nothing up, and starts this many times as soon.
const EAGERNESS: u32 = 5;

/// What one instance knows of its points.
pub(super) struct Heat {
    pace: Pace,
    /// A probe's note is an index into these, plus one.
    spots: Vec<Spot>,
    /// Where each point is among the spots. Several probes may stand for one.
    indices: HashMap<Point, usize>,
    latest_pause: Option<Instant>,
    /// How often machine code has taken over.
    pub switches: u64,
}

struct Spot {
    point: Point,
    entry: Option<Entry>,
    /// The arrivals that the next pause stands for.
    period: u32,
    arrivals: u32,
    heat: Duration,
}

impl Heat {
    pub(super) fn new(pace: Pace) -> Self {
        Self { pace, spots: Vec::new(), indices: HashMap::new(), latest_pause: None, switches: 0 }
    }

    /// Takes note of a pause and winds its probe up. Gives the point's machine code, if it has any.
    #[inline]
    pub(super) fn visit(
        &mut self,
        probe: &mut Probe,
        cache: &Cache,
        deadline: Option<Instant>,
    ) -> Option<Entry> {
        if probe.note == 0 {
            probe.note = 1 + self.index_of(probe.point) as u32;
        }
        let index = probe.note as usize - 1;
        probe.countdown = 1;
        if self.spots[index].entry.is_none() {
            let status = match self.pace {
                Pace::Adaptive => self.warm(index, cache),
                Pace::After(arrivals) => self.count(index, arrivals, cache, deadline),
            };
            match status {
                Status::Ready(entry) => self.spots[index].entry = Some(entry),
                Status::Missing | Status::Underway => probe.countdown = self.spots[index].period,
                Status::Declined => probe.countdown = u32::MAX,
            }
        }
        self.spots[index].entry
    }

    fn index_of(&mut self, point: Point) -> usize {
        *self.indices.entry(point).or_insert_with(|| {
            let spot = Spot { point, entry: None, period: 1, arrivals: 0, heat: Duration::ZERO };
            self.spots.push(spot);
            self.spots.len() - 1
        })
    }

    /// Waits for a point's code once it has been passed `wanted` times.
    fn count(
        &mut self,
        index: usize,
        wanted: u32,
        cache: &Cache,
        deadline: Option<Instant>,
    ) -> Status {
        let spot = &mut self.spots[index];
        if spot.arrivals < wanted {
            spot.arrivals += 1;
            return Status::Missing;
        }
        cache.wait_for(spot.point, deadline)
    }

    /// Adds to a point's heat, and asks for its code if that is enough.
    fn warm(&mut self, index: usize, cache: &Cache) -> Status {
        let now = Instant::now();
        let elapsed = self.latest_pause.replace(now).map_or(Duration::ZERO, |latest| now - latest);
        let spot = &mut self.spots[index];
        spot.arrivals = spot.arrivals.saturating_add(spot.period);
        spot.heat += elapsed.min(MAX_HEAT_OF_ARRIVAL * spot.period);
        spot.period = MAX_PERIOD.min(spot.period * PERIOD_GROWTH);
        let (point, heat) = (spot.point, spot.heat);
        let status = cache.status(point);
        if status == Status::Underway {
            // That code may well take this point's work too.
            spot.heat = Duration::ZERO;
        } else if status == Status::Missing
            && is_hot(heat, cache.module().code(point.function).ops.len())
        {
            cache.request(self.best_for(point, cache));
        }
        status
    }

    /// What to compile for a hot point. In a function that is called again and again, the start
    /// serves for all the loops, unless a call stays in one even so.
    fn best_for(&self, point: Point, cache: &Cache) -> Point {
        let start = Point::start_of(point.function);
        let calls = self.indices.get(&start).map_or(0, |&index| self.spots[index].arrivals);
        if calls > 1 && cache.status(start) == Status::Missing { start } else { point }
    }
}

fn is_hot(heat: Duration, instructions: usize) -> bool {
    static HAS_SPARE_PROCESSOR: LazyLock<bool> =
        LazyLock::new(|| available_parallelism().is_ok_and(|count| count.get() > 1));
    let cost = COST_OF_FUNCTION + COST_OF_INSTRUCTION * instructions as u32;
    heat * EAGERNESS >= cost && (heat >= cost || *HAS_SPARE_PROCESSOR)
}
