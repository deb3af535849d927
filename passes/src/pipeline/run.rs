//! The one loop that applies passes, and that times, dumps, verifies and bisects them.
//!
//! Each function goes through a whole run of function passes on its own, while its data is in the
//! cache; functions wait for each other only at a program pass.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::time::{Duration, Instant};

use rayon::prelude::*;
use similar::TextDiff;

use super::plan::{Pipeline, Step};
use super::report::{Application, BrokenIr, PassStats, Remark, Report};
use super::subject::{Function, Subject};
use crate::ir::{Body, Program, verify};
use crate::pass::{Pass, Rewrites};

/// Below this many instructions, starting threads costs more than they save.
const PARALLEL_SIZE: usize = 2000;

/// Dataflow analysis takes a round for each level of a nest, so a deeper one is left as it is.
const MAX_LOOP_DEPTH: u32 = 100;

/// How a pipeline is run.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Verifies the IR before the first pass and after every one, and names a pass that panics.
    pub verify_each: bool,
    /// Collects [`Report::remarks`].
    pub remarks: bool,
    /// Stops after this many applications. Their numbers are those of a serial run.
    pub bisect_limit: Option<usize>,
    /// Gives an observer [`Application::diff`].
    pub print_changed: bool,
    /// Gives an observer [`Application::listing`] for the passes of these names.
    pub print_after: Vec<String>,
    /// Gives an observer [`Application::snapshot`].
    pub snapshots: bool,
}

impl Pipeline {
    /// Optimizes a program, on all cores if it is large. Fails only under `verify_each`, or if a
    /// pass [gives up](Rewrites::fail), which no built-in one does.
    pub fn run(&self, program: &mut Program, options: &Options) -> Result<Report, BrokenIr> {
        Driver::new(&self.passes(), options, None).run(self, program)
    }

    /// Like [`run`](Self::run) with the same result, but serially, showing `observe` each
    /// application of a pass.
    pub fn run_observed(
        &self,
        program: &mut Program,
        options: &Options,
        mut observe: impl FnMut(Application),
    ) -> Result<Report, BrokenIr> {
        Driver::new(&self.passes(), options, Some(&mut observe)).run(self, program)
    }
}

/// The passes that have run on one function, and changed nothing, since it last changed.
type IdlePasses = Vec<Pass>;

type Changed = Result<bool, BrokenIr>;

struct Driver<'a> {
    passes: &'a [Pass],
    options: &'a Options,
    observer: Option<&'a mut dyn FnMut(Application)>,
    report: Report,
}

impl<'a> Driver<'a> {
    fn new(
        passes: &'a [Pass],
        options: &'a Options,
        observer: Option<&'a mut dyn FnMut(Application)>,
    ) -> Self {
        let passes_stats = vec![PassStats::default(); passes.len()];
        Self {
            passes,
            options,
            observer,
            report: Report { passes: passes_stats, remarks: Vec::new() },
        }
    }

    fn run(mut self, pipeline: &Pipeline, program: &mut Program) -> Result<Report, BrokenIr> {
        if self.options.verify_each {
            verify(program).map_err(BrokenIr::Input)?;
        }
        self.run_on_program(&pipeline.steps, program, &mut Vec::new())?;
        for (stats, pass) in self.report.passes.iter_mut().zip(self.passes) {
            stats.name = pass.name().into();
        }
        Ok(self.report)
    }

    fn run_on_program(
        &mut self,
        steps: &[Step],
        program: &mut Program,
        idle: &mut Vec<IdlePasses>,
    ) -> Changed {
        let mut changed = false;
        for steps in steps.chunk_by(|a, b| a.is_local() && b.is_local()) {
            changed |= match &steps[0] {
                step if step.is_local() => self.run_on_functions(steps, program, idle)?,
                Step::Pass(pass) => {
                    let changed = self.apply(pass, program)?;
                    if changed {
                        idle.clear();
                    }
                    changed
                }
                Step::Repeat { limit, group } => {
                    repeat(*limit, || self.run_on_program(&group.steps, program, idle))?
                }
            };
        }
        Ok(changed)
    }

    fn run_on_functions(
        &mut self,
        steps: &[Step],
        program: &mut Program,
        idle: &mut Vec<IdlePasses>,
    ) -> Changed {
        let decls = &program.decls;
        idle.resize(decls.functions.len(), Vec::new());
        let mut functions = Vec::new();
        for ((id, body), idle) in program.bodies.iter_mut().zip(idle) {
            if let Some(body) = body.as_mut().filter(|body| can_optimize(body)) {
                functions.push((Function { decls, id, body }, idle));
            }
        }
        let size: usize = functions.iter().map(|(function, _)| function.body.size()).sum();
        let is_watched = self.observer.is_some() || self.options.bisect_limit.is_some();
        if is_watched || size < PARALLEL_SIZE || functions.len() == 1 {
            return functions.iter_mut().try_fold(false, |changed, (function, idle)| {
                Ok(changed | self.run_on_function(steps, function, idle)?)
            });
        }
        let (passes, options) = (self.passes, self.options);
        let work = |(function, idle): &mut (Function<'_>, &mut IdlePasses)| {
            let mut driver = Driver::new(passes, options, None);
            Ok((driver.run_on_function(steps, function, idle)?, driver.report))
        };
        let outcomes: Vec<_> = functions.par_iter_mut().with_max_len(1).map(work).collect();
        outcomes.into_iter().try_fold(false, |any, outcome| {
            let (changed, report) = outcome?;
            self.report.absorb(report);
            Ok(any | changed)
        })
    }

    fn run_on_function(
        &mut self,
        steps: &[Step],
        function: &mut Function<'_>,
        idle: &mut IdlePasses,
    ) -> Changed {
        let mut changed = false;
        for step in steps {
            match step {
                Step::Pass(pass) if idle.iter().any(|other| other.is_same(pass)) => {}
                Step::Pass(pass) if self.apply(pass, function)? => {
                    idle.clear();
                    changed = true;
                }
                Step::Pass(pass) => idle.push(pass.clone()),
                Step::Repeat { limit, group } => {
                    changed |=
                        repeat(*limit, || self.run_on_function(&group.steps, function, idle))?;
                }
            }
        }
        Ok(changed)
    }

    fn apply(&mut self, pass: &Pass, subject: &mut impl Subject) -> Changed {
        let options = self.options;
        if options.bisect_limit.is_some_and(|limit| self.report.applications() >= limit) {
            return Ok(false);
        }
        let before = (self.observer.is_some() && options.print_changed).then(|| subject.text());
        let snapshot = options.verify_each.then(|| subject.bodies().cloned().collect::<Vec<_>>());
        let mut rewrites =
            Rewrites { remarks: options.remarks.then(Vec::new), ..Default::default() };
        let start = Instant::now();
        match catch_unwind(AssertUnwindSafe(|| subject.run(pass, &mut rewrites))) {
            Err(_) if options.verify_each => {
                return Err(BrokenIr::Panicked { pass: pass.name().into() });
            }
            outcome => outcome.unwrap_or_else(|payload| resume_unwind(payload)),
        }
        let time = start.elapsed();
        if let Some(message) = rewrites.failure.take() {
            return Err(BrokenIr::Failed { pass: pass.name().into(), message });
        }
        if let Some(snapshot) = snapshot {
            let pass = pass.name().into();
            match subject.verify() {
                Err(error) => return Err(BrokenIr::After { pass, error }),
                Ok(()) if rewrites.changed || subject.bodies().eq(&snapshot) => {}
                Ok(()) => return Err(BrokenIr::Unreported { pass }),
            }
        }
        self.record(pass, &mut rewrites, time);
        if let Some(observe) = &mut self.observer {
            let is_listed = options.print_after.iter().any(|name| name == pass.name());
            observe(Application {
                number: self.report.applications(),
                pass: pass.name().into(),
                function: subject.function(),
                changed: rewrites.changed,
                rewrites: rewrites.count,
                time,
                diff: before
                    .filter(|_| rewrites.changed)
                    .and_then(|old| diff(&old, &subject.text())),
                listing: is_listed.then(|| subject.text()),
                snapshot: (options.snapshots && (rewrites.changed || rewrites.learned))
                    .then(|| subject.snapshot()),
            });
        }
        Ok(rewrites.changed || rewrites.learned)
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

fn can_optimize(body: &Body) -> bool {
    let is_too_deep = || {
        let loops = body.loops();
        body.blocks().keys().any(|block| loops.depth(block) > MAX_LOOP_DEPTH)
    };
    !body.returns_twice() && (body.blocks().len() <= MAX_LOOP_DEPTH as usize || !is_too_deep())
}

fn repeat(limit: u32, mut round: impl FnMut() -> Changed) -> Changed {
    let mut fruitful = 0;
    while fruitful < limit && round()? {
        fruitful += 1;
    }
    Ok(fruitful > 0)
}

fn diff(old: &str, new: &str) -> Option<String> {
    (old != new).then(|| TextDiff::from_lines(old, new).unified_diff().to_string())
}
