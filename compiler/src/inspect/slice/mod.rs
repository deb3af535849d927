//! Program slicing: which statements affect this one, and which does it affect?
//!
//! ```
//! use weir_compiler::Compiler;
//! use weir_compiler::slice::{Criterion, Slicer};
//!
//! let source = "x := 1;\ny := 2;\nwrite x\n";
//! let slicer = Slicer::new(&Compiler::new().source("two.while", source))?;
//! let slice = slicer.backward(&Criterion::line(3))?;
//! assert_eq!(slice.program()[0].1, "x := 1;\nwrite x\n");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

// The dependences and the static slices are `weir_passes::analysis::dependence`. Here `criterion`
// finds what the user means, `dynamic` slices one run, `executable` cuts out the text that computes a
// slice, and `show` makes what the commands print.
mod criterion;
mod dynamic;
mod error;
mod executable;
mod parts;
mod result;
#[cfg(feature = "cli")]
mod show;
mod source;
mod variables;

use std::cell::OnceCell;
use std::rc::Rc;

use weir_passes::analysis::dependence::{Direction, SystemGraph, Target, weiser};
use weir_passes::collections::IdSet;
use weir_passes::ir::{StatementKind, Stmt};
use weir_vm::{Builder, Outcome};

pub use self::criterion::Criterion;
pub use self::error::Error;
use self::result::Kind;
pub use self::result::{Slice, Statement};
use self::source::Source;
use crate::driver::{Compiler, on_deep_stack};
use crate::source::Report;

/// Slices one program. Its dependence graph is built once, when it is first needed.
pub struct Slicer {
    compiler: Compiler,
    source: Source,
    warnings: Vec<Report>,
    /// Without the functions that can never run, and with them.
    graphs: [OnceCell<Rc<SystemGraph>>; 2],
}

impl Slicer {
    /// Reads a program in C or the textbook language, and runs no pass on it. C may lack `main`,
    /// and use names that it does not define.
    pub fn new(compiler: &Compiler) -> Result<Self, crate::Error> {
        let (mut lowered, outliner) =
            on_deep_stack(|| compiler.clone().partial().lower_literally())?;
        let warnings = std::mem::take(&mut lowered.warnings);
        let (compiler, source) = (compiler.clone(), Source::new(lowered, outliner));
        Ok(Self { compiler, source, warnings, graphs: Default::default() })
    }

    /// What is doubtful in the source.
    pub fn warnings(&self) -> &[Report] {
        &self.warnings
    }

    /// The functions and variables that the program uses and no file defines.
    pub fn undefined(&self) -> Vec<&str> {
        self.source.undefined.iter().map(|name| &**name).collect()
    }

    /// How many statements and tests the program has.
    pub fn statement_count(&self) -> usize {
        self.in_order(self.source.listed()).len()
    }

    /// The statements that may affect the criterion.
    pub fn backward(&self, criterion: &Criterion) -> Result<Slice<'_>, Error> {
        self.by_graph(criterion, Kind::Backward, Direction::Backward)
    }

    /// The statements that the criterion may affect.
    pub fn forward(&self, criterion: &Criterion) -> Result<Slice<'_>, Error> {
        self.by_graph(criterion, Kind::Forward, Direction::Forward)
    }

    /// The backward slice, by Weiser's dataflow equations.
    pub fn weiser(&self, criterion: &Criterion) -> Result<Slice<'_>, Error> {
        let target = criterion.resolve(&self.source, false)?;
        let graph = self.graph(&target);
        let marks = weiser::slice(&graph, graph.seeds(&target), criterion.is_function_only);
        Ok(self.static_slice(Kind::Backward, target, graph.statements(&marks, Direction::Backward)))
    }

    /// The statements that did affect one execution of the criterion, in a run from `builder`.
    pub fn dynamic(&self, criterion: &Criterion, builder: Builder) -> Result<Slice<'_>, Error> {
        let (source, occurrence) = (&self.source, criterion.occurrence);
        let target = criterion.resolve(source, false)?;
        self.check_complete()?;
        let (run, mut members, count) = dynamic::slice(source, &target, occurrence, builder)?;
        if count < occurrence.map_or(1, Into::into) {
            return Err(self.not_reached(&target, count, &run.outcome));
        }
        if criterion.is_function_only {
            let function = |stmt| source.start(stmt).map(|start| start.0);
            let is_inside =
                |&stmt: &Stmt| target.statements.iter().any(|&it| function(it) == function(stmt));
            members = members.iter().filter(is_inside).collect();
        }
        let mut slice = Slice::new(self, Kind::Dynamic, target, &members);
        slice.run = Some(run);
        Ok(slice)
    }

    /// The statements that run, in the run that `builder` sets up.
    pub fn execution(&self, builder: Builder) -> Result<Slice<'_>, Error> {
        self.check_complete()?;
        let run = dynamic::execute(&self.source, builder)?;
        let mut slice = Slice::new(self, Kind::Execution, Target::default(), &run.executed);
        slice.run = Some(run);
        Ok(slice)
    }

    /// Lets the linker say what is missing, if anything seems to be.
    fn check_complete(&self) -> Result<(), Error> {
        if self.source.is_partial || !self.source.undefined.is_empty() {
            self.compiler.lower().map_err(Error::Incomplete)?;
        }
        Ok(())
    }

    /// The graph that serves a criterion. Probes add steps and parameters, so a graph with any is
    /// built afresh.
    fn graph(&self, target: &Target) -> Rc<SystemGraph> {
        let graph = |has_dead: bool| {
            let build = || Rc::new(self.source.analyze(&target.probes, has_dead, SystemGraph::new));
            let kept = &self.graphs[usize::from(has_dead)];
            if target.probes.is_empty() { kept.get_or_init(build).clone() } else { build() }
        };
        let (live, mut starts) =
            (graph(false), target.statements.iter().map(|&it| self.source.start(it)));
        if starts.all(|it| it.is_none_or(|it| live.flows.is_live(it.0))) {
            live
        } else {
            graph(true)
        }
    }

    fn by_graph(
        &self,
        criterion: &Criterion,
        kind: Kind,
        direction: Direction,
    ) -> Result<Slice<'_>, Error> {
        let target = criterion.resolve(&self.source, direction == Direction::Forward)?;
        let graph = self.graph(&target);
        let marks = graph.reach(graph.seeds(&target), direction, criterion.is_function_only);
        Ok(self.static_slice(kind, target, graph.statements(&marks, direction)))
    }

    fn static_slice(&self, kind: Kind, target: Target, mut members: IdSet<Stmt>) -> Slice<'_> {
        target.statements.iter().for_each(|&stmt| _ = members.insert(stmt));
        Slice::new(self, kind, target, &members)
    }

    /// The listed ones among some statements, by file and place, and only one for each place.
    fn in_order(&self, statements: impl Iterator<Item = Stmt>) -> Vec<Stmt> {
        let mut listed: Vec<_> = statements.filter(|&stmt| self.source.is_listed(stmt)).collect();
        let place = |stmt: &Stmt| {
            let statement = self.source.statement(*stmt);
            (statement.file, statement.span.start, statement.span.end)
        };
        listed.sort_by_key(place);
        listed.dedup_by_key(|stmt| place(stmt));
        listed
    }

    fn not_reached(&self, target: &Target, count: u64, outcome: &Outcome) -> Error {
        let stmt = target.statements[0];
        let statement = self.source.statement(stmt);
        let place = match self.source.start(stmt) {
            Some((function, _)) if statement.kind == StatementKind::Head => {
                format!("the end of `{}`", self.source.subject.name(function))
            }
            _ => format!("{}:{}", self.source.file_name(stmt), statement.line),
        };
        let often = match count {
            0 => "did not run".into(),
            1 => "ran only once".into(),
            _ => format!("ran only {count} times"),
        };
        let ending = match outcome {
            Outcome::Trapped(trap) => format!("; the program trapped: {}", trap.message()),
            _ => String::new(),
        };
        Error::NotReached(format!("{place} {often} on this input{ending}"))
    }
}
