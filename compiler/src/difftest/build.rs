//! Runs the stages of the compiler so that a failure of one is a finding, and not the tester's end.

use std::cell::RefCell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::{Arc, Once};

use weir_passes::ir::{Program, verify};
use weir_passes::pass::Pass;
use weir_passes::pipeline::{Options, Pipeline, Report};
use weir_vm::bytecode::Module;

thread_local! {
    /// Present while this thread is in [`contained`]: the message of its latest panic.
    static PANIC: RefCell<Option<String>> = const { RefCell::new(None) };
}

/// Gives the message of a panic as an error, and keeps it from being printed: the shrinker may
/// provoke one panic a thousand times.
pub(super) fn contained<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let usual = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            PANIC.with_borrow_mut(|caught| match caught {
                Some(message) => *message = info.to_string().replace('\n', " "),
                None => usual(info),
            });
        }));
    });
    let outer = PANIC.replace(Some("panicked".into()));
    let outcome = panic::catch_unwind(AssertUnwindSafe(work));
    let message = PANIC.replace(outer).unwrap_or_default();
    outcome.map_err(|_| format!("weir {message}"))
}

/// A copy of the program after a pipeline, or after its first `limit` applications.
pub(super) fn optimize(
    program: &Program,
    pipeline: &Pipeline,
    limit: Option<usize>,
) -> Result<(Program, Report), String> {
    let (mut program, mut options) = (program.clone(), Options::default());
    options.bisect_limit = limit;
    let report = contained(|| pipeline.run(&mut program, &options))?;
    Ok((program, report.map_err(|error| error.to_string())?))
}

/// Applies one pass to a whole program, and collects its remarks if they are wanted.
pub(super) fn apply(pass: &Pass, program: &mut Program, remarks: bool) -> Result<Report, String> {
    let (pipeline, mut options) = (Pipeline::new().then(pass.clone()), Options::default());
    options.remarks = remarks;
    contained(|| pipeline.run(program, &options))?.map_err(|error| error.to_string())
}

pub(super) fn has_fired(report: &Report) -> bool {
    report.passes.iter().any(|stats| stats.firings > 0)
}

pub(super) fn emit(program: &Program) -> Result<Arc<Module>, String> {
    let emit = || verify(program).map(|()| Arc::new(crate::emit(program)));
    contained(emit)?.map_err(|error| format!("the IR is invalid: {error}"))
}
