//! Records every version of every function on its way through a pipeline.
//!
//! The passes over the whole program cut the run into *eras*. Within an era functions change
//! independently, so the `n`th versions of all of them make one valid program, a *stage*. That
//! takes far fewer programs to emit and run than there are applications of passes.

use std::sync::Arc;
use std::time::Duration;

use cranelift_entity::SecondaryMap;
use hashbrown::HashMap;
use weir_passes::ir::{Body, Declarations, FuncId, Program, Stmt};
use weir_passes::pipeline::{Application, Options, Pipeline, PipelineError, Snapshot};

use crate::inspect::Subject;
use crate::inspect::lookup::head_of;

/// One function from start to end, although passes renumber, copy and remove functions.
pub(super) struct Track {
    pub name: Arc<str>,
    file: Arc<str>,
    head: Stmt,
    /// Whether a pass made it.
    is_copy: bool,
    pub steps: Vec<Step>,
}

/// One application of a pass to a function, or to the program round it.
pub(super) struct Step {
    pub pass: String,
    pub number: usize,
    pub time: Duration,
    pub remarks: Vec<(Stmt, String)>,
}

/// A function that may be different in a stage.
pub(super) struct Change {
    pub track: usize,
    /// `None` for the function as the front end made it.
    pub step: Option<usize>,
    /// `None` if it has been removed.
    pub function: Option<FuncId>,
}

/// A state of the whole program, by how it differs from the one before.
#[derive(Default)]
pub(super) struct Stage {
    pub changes: Vec<Change>,
    /// For the first of an era, the number of the application that began it.
    pub start: Option<usize>,
    /// The new bodies, shown or not, each with the number of the application that made it.
    pub bodies: Vec<(FuncId, Body, usize)>,
}

struct Era {
    program: Program,
    /// The track of each function that is shown.
    tracks: SecondaryMap<FuncId, Option<usize>>,
    stages: Vec<Stage>,
    /// How often each function has changed so far.
    changes: SecondaryMap<FuncId, usize>,
}

pub(super) struct History {
    pub tracks: Vec<Track>,
    eras: Vec<Era>,
}

impl Track {
    /// Its name, and what tells it from its namesakes.
    pub(super) fn label(&self, all: &[Self]) -> String {
        match self.is_copy {
            true => format!("{} (copy)", self.name),
            false if all.iter().any(|it| it.name == self.name && it.file != self.file) => {
                format!("{} ({})", self.name, self.file)
            }
            false => self.name.to_string(),
        }
    }
}

impl Era {
    fn new(program: Program, changes: Vec<Change>, number: usize) -> Self {
        let mut tracks = SecondaryMap::new();
        for change in &changes {
            change.function.into_iter().for_each(|function| tracks[function] = Some(change.track));
        }
        Self {
            program,
            tracks,
            stages: vec![Stage { changes, start: Some(number), bodies: Vec::new() }],
            changes: SecondaryMap::new(),
        }
    }

    fn latest(&self, function: FuncId) -> Option<&Body> {
        let bodies = &self.stages[self.changes[function]].bodies;
        let changed = bodies.iter().find(|it| it.0 == function).map(|it| &it.1);
        changed.or(self.program.bodies[function].as_ref())
    }
}

impl History {
    /// The first tracks are those of `functions`, in order.
    pub(super) fn record(
        subject: &Subject,
        functions: &[FuncId],
        pipeline: &Pipeline,
    ) -> Result<Self, PipelineError> {
        let track = |&id: &FuncId| Track {
            name: subject.name(id).into(),
            file: subject.file_of(id).clone(),
            head: subject.head(id),
            is_copy: false,
            steps: Vec::new(),
        };
        let start = |(track, &id)| Change { track, step: None, function: Some(id) };
        let era =
            Era::new(subject.program.clone(), functions.iter().enumerate().map(start).collect(), 0);
        let mut history = Self { tracks: functions.iter().map(track).collect(), eras: vec![era] };
        let (mut options, mut applications) = (Options::default(), Vec::new());
        (options.remarks, options.snapshots) = (true, true);
        let mut program = subject.program.clone();
        let report = pipeline.run_observed(&mut program, &options, |it| applications.push(it))?;
        let mut remarks = report.remarks.into_iter().map(|it| (it.stmt, it.message));
        for application in applications {
            let remarks = remarks.by_ref().take(application.rewrites).collect();
            match &application.function {
                Some((function, _)) => history.add_function_step(*function, application, remarks),
                None => history.add_program_step(application, remarks),
            }
        }
        Ok(history)
    }

    /// With all the statements that inlining has made.
    pub(super) fn declarations(&self) -> &Declarations {
        &self.era().program.decls
    }

    pub(super) fn stage_count(&self) -> usize {
        self.eras.iter().map(|era| era.stages.len()).sum()
    }

    /// The first stage is the program before any pass, and the last the program after all.
    pub(super) fn for_each_stage<E>(
        &self,
        mut visit: impl FnMut(&Program, &Stage) -> Result<(), E>,
    ) -> Result<(), E> {
        for era in &self.eras {
            let mut program = era.program.clone();
            for stage in &era.stages {
                for (function, body, _) in &stage.bodies {
                    program.bodies[*function] = Some(body.clone());
                }
                visit(&program, stage)?;
            }
        }
        Ok(())
    }

    fn era(&self) -> &Era {
        self.eras.last().expect("there is a first era")
    }

    fn add_step(
        &mut self,
        track: usize,
        application: &Application,
        remarks: Vec<(Stmt, String)>,
    ) -> usize {
        let (Application { pass, number, time, .. }, steps) =
            (application, &mut self.tracks[track].steps);
        steps.push(Step { pass: pass.clone(), number: *number, time: *time, remarks });
        steps.len() - 1
    }

    fn add_function_step(
        &mut self,
        function: FuncId,
        application: Application,
        remarks: Vec<(Stmt, String)>,
    ) {
        let change = self.era().tracks[function].map(|track| Change {
            track,
            step: Some(self.add_step(track, &application, remarks)),
            function: Some(function),
        });
        if let (Some(Snapshot::Body(body)), Some(era)) =
            (application.snapshot, self.eras.last_mut())
        {
            era.changes[function] += 1;
            let stage = era.changes[function];
            era.stages.resize_with(era.stages.len().max(stage + 1), Default::default);
            era.stages[stage].changes.extend(change);
            era.stages[stage].bodies.push((function, *body, application.number));
        }
    }

    fn add_program_step(&mut self, mut application: Application, remarks: Vec<(Stmt, String)>) {
        let alive = self.era().tracks.iter().filter_map(|(id, track)| Some(((*track)?, Some(id))));
        // Each track that is still alive, with its function.
        let mut fates: Vec<_> = alive.collect();
        let Some(Snapshot::Program(program)) = application.snapshot.take() else {
            for (track, _) in fates {
                self.add_step(track, &application, Vec::new());
            }
            return;
        };
        self.follow(&mut fates, &program);
        let mut by_head = HashMap::<Stmt, Vec<_>>::new();
        for remark in remarks {
            by_head.entry(head_of(&program.decls, remark.0)).or_default().push(remark);
        }
        let changes = fates.into_iter().map(|(track, function)| {
            let remarks = by_head.get(&self.tracks[track].head).cloned().unwrap_or_default();
            Change { track, step: Some(self.add_step(track, &application, remarks)), function }
        });
        let era = Era::new(*program, changes.collect(), application.number);
        self.eras.push(era);
    }

    /// Finds the function of each track in the next program, and adds a track for each new copy.
    /// Of several with one source, a track prefers the one that is as it left it.
    fn follow(&mut self, fates: &mut Vec<(usize, Option<FuncId>)>, program: &Program) {
        let mut unclaimed = HashMap::<_, Vec<_>>::new();
        for (id, body) in program.defined() {
            let head = head_of(&program.decls, body.stmt(body.start_of(body.entry())));
            unclaimed
                .entry((head, program.decls.functions[id].name.clone()))
                .or_default()
                .push((id, body));
        }
        let olds: Vec<_> = fates.iter_mut().map(|fate| self.era().latest(fate.1.take()?)).collect();
        for is_exact in [true, false] {
            for (fate, old) in fates.iter_mut().zip(&olds).filter(|it| it.0.1.is_none()) {
                let track = &self.tracks[fate.0];
                let is_like = |new: &Body| {
                    old.is_some_and(|old| old.locals == new.locals && old.size() == new.size())
                };
                let Some(candidates) = unclaimed.get_mut(&(track.head, track.name.clone())) else {
                    continue;
                };
                let found = candidates.iter().position(|it| !is_exact || is_like(it.1));
                fate.1 = found.map(|index| candidates.remove(index).0);
            }
        }
        for track in 0..self.tracks.len() {
            let Track { name, file, head, .. } = &self.tracks[track];
            let (name, file, head) = (name.clone(), file.clone(), *head);
            for (id, _) in unclaimed.remove(&(head, name.clone())).unwrap_or_default() {
                fates.push((self.tracks.len(), Some(id)));
                let (name, file) = (name.clone(), file.clone());
                self.tracks.push(Track { name, file, head, is_copy: true, steps: Vec::new() });
            }
        }
    }
}
