//! The one loop that takes a program through a pipeline.
//!
//! Each function goes through a whole run of function passes on its own, while its data is in the
//! cache; functions wait for each other only at a program pass.

use rayon::prelude::*;

use super::driver::{Changed, Driver};
use super::options::Options;
use super::plan::{Pipeline, Step};
use super::report::{Application, PipelineError, Report};
use super::subject::Function;
use crate::ir::{Body, Program, verify};
use crate::pass::Pass;

/// Below this many instructions, starting threads costs more than they save.
const PARALLEL_SIZE: usize = 2000;

/// Dataflow analysis takes a round for each level of a nest, so a deeper one is left as it is.
const MAX_LOOP_DEPTH: u32 = 100;

impl Pipeline {
    /// Optimizes a program, on all cores if it is large. Fails only under `verify_each`, past a
    /// deadline, or if a pass [gives up](crate::pass::Rewrites::fail), which no built-in one does.
    pub fn run(&self, program: &mut Program, options: &Options) -> Result<Report, PipelineError> {
        Driver::new(&self.passes(), options, None).run(self, program)
    }

    /// Like [`run`](Self::run) with the same result, but serially, showing `observe` each
    /// application of a pass.
    pub fn run_observed(
        &self,
        program: &mut Program,
        options: &Options,
        mut observe: impl FnMut(Application),
    ) -> Result<Report, PipelineError> {
        Driver::new(&self.passes(), options, Some(&mut observe)).run(self, program)
    }

    /// Hands `apply` the passes in the order in which they would be applied to a whole program. It
    /// says whether the pass changed anything. That gives the result of [`run`](Self::run) by way
    /// of whole programs, which a tester can run. It is no part of the stable API.
    #[doc(hidden)]
    pub fn for_each_stage<E>(
        &self,
        apply: &mut impl FnMut(&Pass) -> Result<bool, E>,
    ) -> Result<bool, E> {
        self.steps.iter().try_fold(false, |changed, step| {
            let has_changed = match step {
                Step::Pass(pass) => apply(pass)?,
                Step::Repeat { limit, group } => repeat(*limit, || group.for_each_stage(apply))?,
            };
            Ok(changed | has_changed)
        })
    }
}

/// The passes that have run on one function, and changed nothing, since it last changed.
type IdlePasses = Vec<Pass>;

impl Driver<'_> {
    fn run(mut self, pipeline: &Pipeline, program: &mut Program) -> Result<Report, PipelineError> {
        if self.options.verify_each {
            verify(program).map_err(PipelineError::InvalidInput)?;
        }
        self.run_on_program(&pipeline.steps, program, &mut Vec::new())?;
        Ok(self.finish())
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
        if self.is_watched() || size < PARALLEL_SIZE || functions.len() == 1 {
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
}

fn can_optimize(body: &Body) -> bool {
    let is_too_deep = || {
        let loops = body.loops();
        loops.ids().any(|id| loops[id].depth > MAX_LOOP_DEPTH)
    };
    !body.returns_twice() && (body.blocks().len() <= MAX_LOOP_DEPTH as usize || !is_too_deep())
}

fn repeat<E>(limit: u32, mut round: impl FnMut() -> Result<bool, E>) -> Result<bool, E> {
    let mut fruitful = 0;
    while fruitful < limit && round()? {
        fruitful += 1;
    }
    Ok(fruitful > 0)
}
