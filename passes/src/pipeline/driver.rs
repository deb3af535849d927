//! One application of a pass, with all that watches it: timing, dumps, verification and bisection.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::{Duration, Instant};

use similar::TextDiff;

use super::options::Options;
use super::report::{Application, PassStats, PipelineError, Remark, Report};
use super::subject::Subject;
use crate::pass::{Pass, Rewrites};

/// Whether later passes may find something new.
pub(super) type Changed = Result<bool, PipelineError>;

/// The state of a run, or of one function's share of a parallel run.
pub(super) struct Driver<'a> {
    /// The passes that have a row in the report.
    pub(super) passes: &'a [Pass],
    pub(super) options: &'a Options,
    pub(super) report: Report,
    observer: Option<&'a mut dyn FnMut(Application)>,
}

impl<'a> Driver<'a> {
    pub(super) fn new(
        passes: &'a [Pass],
        options: &'a Options,
        observer: Option<&'a mut dyn FnMut(Application)>,
    ) -> Self {
        let rows = vec![PassStats::default(); passes.len()];
        Self { passes, options, observer, report: Report { passes: rows, remarks: Vec::new() } }
    }

    /// Whether the order of the applications shows, so that they must be serial.
    pub(super) fn is_watched(&self) -> bool {
        self.observer.is_some() || self.options.bisect_limit.is_some()
    }

    pub(super) fn finish(mut self) -> Report {
        for (stats, pass) in self.report.passes.iter_mut().zip(self.passes) {
            stats.name = pass.name().into();
        }
        self.report
    }

    pub(super) fn apply(&mut self, pass: &Pass, subject: &mut impl Subject) -> Changed {
        let options = self.options;
        if options.bisect_limit.is_some_and(|limit| self.report.applications() >= limit) {
            return Ok(false);
        }
        if options.deadline.is_some_and(|deadline| deadline <= Instant::now()) {
            return Err(PipelineError::Timeout);
        }
        let before = (self.observer.is_some() && options.print_changed).then(|| subject.text());
        let mut rewrites =
            Rewrites { remarks: options.remarks.then(Vec::new), ..Default::default() };
        let run = if options.verify_each { run_verified } else { run_timed };
        let time = run(pass, subject, &mut rewrites)?;
        self.record(pass, &mut rewrites, time);
        let has_news = rewrites.changed || rewrites.learned;
        if let Some(observe) = &mut self.observer {
            let before = before.filter(|_| rewrites.changed);
            let is_listed = options.print_after.iter().any(|name| name == pass.name());
            observe(Application {
                number: self.report.applications(),
                pass: pass.name().into(),
                function: subject.function(),
                changed: rewrites.changed,
                rewrites: rewrites.count,
                time,
                diff: before.and_then(|old| diff(&old, &subject.text())),
                listing: is_listed.then(|| subject.text()),
                snapshot: (options.snapshots && has_news).then(|| subject.snapshot()),
            });
        }
        Ok(has_news)
    }

    fn record(&mut self, pass: &Pass, rewrites: &mut Rewrites, time: Duration) {
        let row = self.passes.iter().position(|other| other.name() == pass.name());
        let stats = &mut self.report.passes[row.expect("every pass has a row")];
        stats.applications += 1;
        stats.firings += usize::from(rewrites.changed);
        stats.rewrites += rewrites.count;
        stats.time += time;
        let remark = |(stmt, message)| Remark { pass: pass.name().into(), stmt, message };
        self.report.remarks.extend(rewrites.remarks.take().into_iter().flatten().map(remark));
    }
}

fn run_timed(
    pass: &Pass,
    subject: &mut impl Subject,
    rewrites: &mut Rewrites,
) -> Result<Duration, PipelineError> {
    let start = Instant::now();
    subject.run(pass, rewrites);
    match rewrites.failure.take() {
        Some(message) => Err(PipelineError::Failed { pass: pass.name().into(), message }),
        None => Ok(start.elapsed()),
    }
}

/// Also blames the pass for a panic, for invalid IR, and for a change that it does not report.
fn run_verified(
    pass: &Pass,
    subject: &mut impl Subject,
    rewrites: &mut Rewrites,
) -> Result<Duration, PipelineError> {
    let before: Vec<_> = subject.bodies().cloned().collect();
    let outcome = catch_unwind(AssertUnwindSafe(|| run_timed(pass, subject, rewrites)));
    let name = || pass.name().to_owned();
    let time = outcome.map_err(|_| PipelineError::Panicked { pass: name() })??;
    subject.verify().map_err(|error| PipelineError::LeftInvalid { pass: name(), error })?;
    if !rewrites.changed && !subject.bodies().eq(&before) {
        return Err(PipelineError::Unreported { pass: name() });
    }
    Ok(time)
}

fn diff(old: &str, new: &str) -> Option<String> {
    (old != new).then(|| TextDiff::from_lines(old, new).unified_diff().to_string())
}
