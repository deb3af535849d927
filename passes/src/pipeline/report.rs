//! What a run of a pipeline tells its caller.

use std::fmt::{self, Display};
use std::sync::Arc;
use std::time::Duration;

use crate::ir::{Body, Declarations, FuncId, Program, Stmt, VerifyError};

/// The outcome of a run. Apart from times, it is the same on any number of threads.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Report {
    /// One row for each pass of the pipeline, in order of first appearance.
    pub passes: Vec<PassStats>,
    /// The remarks, if they were asked for, in the order of a serial run.
    pub remarks: Vec<Remark>,
}

impl Report {
    /// The number of times that a pass was applied to a function or to the program.
    pub fn applications(&self) -> usize {
        self.passes.iter().map(|pass| pass.applications).sum()
    }

    /// Adds the report of another part of the same run.
    pub(super) fn absorb(&mut self, part: Report) {
        for (total, part) in self.passes.iter_mut().zip(part.passes) {
            total.applications += part.applications;
            total.firings += part.firings;
            total.rewrites += part.rewrites;
            total.time += part.time;
        }
        self.remarks.extend(part.remarks);
    }

    /// The table of `--time-passes`.
    pub fn time_table(&self) -> impl Display {
        fmt::from_fn(|f| {
            let total: Duration = self.passes.iter().map(|pass| pass.time).sum();
            let width = self.passes.iter().map(|pass| pass.name.len()).fold(5, usize::max);
            let millis = |time: Duration| time.as_secs_f64() * 1e3;
            writeln!(f, "{:width$}    time (ms)   share     runs  changed  rewrites", "pass")?;
            for PassStats { name, applications, firings, rewrites, time } in &self.passes {
                let share = 100.0 * time.div_duration_f64(total.max(Duration::from_nanos(1)));
                write!(f, "{name:width$} {:12.3} {share:6.1}%", millis(*time))?;
                writeln!(f, " {applications:8} {firings:8} {rewrites:9}")?;
            }
            writeln!(f, "{:width$} {:12.3}", "total", millis(total))
        })
    }
}

/// The totals of one pass.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct PassStats {
    /// The pass.
    pub name: String,
    /// How often it ran.
    pub applications: usize,
    /// How often it changed something.
    pub firings: usize,
    /// How many rewrites it reported.
    pub rewrites: usize,
    /// How long it took, summed over all threads.
    pub time: Duration,
}

/// One rewrite, in words.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Remark {
    /// The pass that made it.
    pub pass: String,
    /// The statement that it concerns.
    pub stmt: Stmt,
    /// What was done.
    pub message: String,
}

impl Remark {
    /// `file:line:column: remark: message [pass]`
    pub fn display(&self, decls: &Declarations) -> impl Display {
        let at = &decls.statements[self.stmt];
        let (file, Self { pass, message, .. }) = (&decls.files[at.file], self);
        fmt::from_fn(move |f| {
            write!(f, "{file}:{}:{}: remark: {message} [{pass}]", at.line, at.column)
        })
    }
}

/// One application of a pass, as an observer sees it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Application {
    /// Its place in the run, from 1. With this as the bisect limit, it is the last to run.
    pub number: usize,
    /// The pass.
    pub pass: String,
    /// The function and its name, unless the pass took the whole program.
    pub function: Option<(FuncId, Arc<str>)>,
    /// Whether it changed anything.
    pub changed: bool,
    /// How many rewrites it reported.
    pub rewrites: usize,
    /// How long it took.
    pub time: Duration,
    /// A unified diff of the IR, if `print_changed` is set and the text changed.
    pub diff: Option<String>,
    /// The IR afterwards, if `print_after` names the pass.
    pub listing: Option<String>,
    /// The IR afterwards, if `snapshots` is set and the pass changed or learned anything.
    pub snapshot: Option<Snapshot>,
}

/// A copy of what a pass was applied to.
#[derive(Clone, Debug)]
pub enum Snapshot {
    /// One function's body.
    Body(Box<Body>),
    /// The whole program.
    Program(Box<Program>),
}

/// As in `#12 cse on main`.
impl Display for Application {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let target = self.function.as_ref().map_or("the program", |function| &function.1);
        write!(f, "#{} {} on {target}", self.number, self.pass)
    }
}

/// What `verify_each` found, or why a pass gave up.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum PipelineError {
    /// The program was invalid to begin with.
    #[error("the IR is invalid before any pass: {0}")]
    InvalidInput(VerifyError),
    /// A pass left it invalid.
    #[error("pass `{pass}` left invalid IR: {error}")]
    #[non_exhaustive]
    LeftInvalid {
        /// The pass.
        pass: String,
        /// The broken rule.
        error: VerifyError,
    },
    /// A pass [gave up](crate::pass::Rewrites::fail), as one does whose rules are at fault.
    #[error("{message}")]
    #[non_exhaustive]
    Failed {
        /// The pass.
        pass: String,
        /// What it said.
        message: String,
    },
    /// The [deadline](super::Options::deadline) passed.
    #[error("the passes ran out of time")]
    Timeout,
    /// A pass panicked.
    #[error("pass `{pass}` panicked")]
    #[non_exhaustive]
    Panicked {
        /// The pass.
        pass: String,
    },
    /// A pass changed a body without reporting it, which would end a fixed point too early.
    #[error("pass `{pass}` changed the IR but reported no change")]
    #[non_exhaustive]
    Unreported {
        /// The pass.
        pass: String,
    },
}
