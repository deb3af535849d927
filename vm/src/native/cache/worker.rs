//! The thread that compiles for one cache. It starts on demand, and ends when it has nothing to do.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, PoisonError};
use std::time::Duration;
use std::{io, thread};

use super::executable::Executable;
use super::{Shared, State, Status, lock};
use crate::fast::Point;
use crate::native::compile::{Batch, Compiler};

/// How long a worker waits for another request.
const PATIENCE: Duration = Duration::from_millis(200);
const STACK_SIZE: usize = 8 << 20;

pub(super) fn start(shared: Arc<Shared>) -> io::Result<()> {
    let thread = thread::Builder::new().name("weir-native".into()).stack_size(STACK_SIZE);
    thread.spawn(move || work(&shared)).map(drop)
}

fn work(shared: &Shared) {
    let mut compiler = lock(&shared.state).compiler.take();
    while let Some(point) = next_request(shared, &mut compiler) {
        let compiler =
            compiler.get_or_insert_with(|| Compiler::new(shared.module.clone(), shared.options));
        // Were Cranelift to panic, the program would still run, on the fast engine.
        let batch = catch_unwind(AssertUnwindSafe(|| compiler.compile(point))).ok().flatten();
        let mapped = batch.and_then(|batch| Some((Executable::new(&batch).ok()?, batch)));
        let mut state = lock(&shared.state);
        if !state.is_abandoned {
            let status = mapped.map_or(Status::Declined, |(code, batch)| {
                publish(&mut state, compiler, code, &batch)
            });
            state.points.insert(point, status);
            state.current = None;
            shared.changed.notify_all();
        }
    }
}

/// The most urgent request. If none comes, the compiler is put away for the next worker.
fn next_request(shared: &Shared, compiler: &mut Option<Compiler>) -> Option<Point> {
    let is_idle = |state: &mut State| state.requests.is_empty() && !state.is_abandoned;
    let waited = shared.changed.wait_timeout_while(lock(&shared.state), PATIENCE, is_idle);
    let (mut state, _) = waited.unwrap_or_else(PoisonError::into_inner);
    let Some(point) = state.requests.pop() else {
        (state.compiler, state.has_worker) = (compiler.take().map(Compiler::at_rest), false);
        return None;
    };
    state.current = Some(point);
    Some(point)
}

/// Lets running code reach a batch. The lock is held, so a backtrace will know it too.
fn publish(state: &mut State, compiler: &Compiler, code: Executable, batch: &Batch) -> Status {
    let address = code.address();
    state.code.insert(address, code);
    Status::Ready(compiler.link(batch, address))
}
