//! Threads with stacks deep enough for the compiler, whatever thread it is called from.
//!
//! The front ends recurse as deeply as their input nests, up to stated limits. The stacks are only
//! reserved: a page costs memory once it is touched.

use std::cell::Cell;
use std::sync::LazyLock;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::{Duration, Instant};
use std::{panic, thread};

use rayon::{ThreadPool, ThreadPoolBuilder};

const STACK_SIZE: usize = 256 << 20;

thread_local! {
    static HAS_DEEP_STACK: Cell<bool> = const { Cell::new(false) };
}

/// Does work that is worth no more than one thread, on this one if its stack is deep enough.
pub(crate) fn on_deep_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    if HAS_DEEP_STACK.get() {
        return work();
    }
    thread::scope(|scope| {
        let worker = thread::Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, || {
            HAS_DEEP_STACK.set(true);
            work()
        });
        let outcome = worker.expect("the system starts a thread").join();
        outcome.unwrap_or_else(|payload| panic::resume_unwind(payload))
    })
}

/// Like [`on_deep_stack`], but leaves the work to itself, and gives `None`, if it takes too long.
pub(crate) fn on_deep_stack_within<T: Send + 'static>(
    limit: Duration,
    work: impl FnOnce() -> T + Send + 'static,
) -> Option<T> {
    within(limit, thread::Builder::new().stack_size(STACK_SIZE), || {
        HAS_DEEP_STACK.set(true);
        work()
    })
}

/// Does work on a new thread, and gives its result unless that comes late.
pub(crate) fn within<T: Send + 'static>(
    limit: Duration,
    thread: thread::Builder,
    work: impl FnOnce() -> T + Send + 'static,
) -> Option<T> {
    let (start, (sender, receiver)) = (Instant::now(), channel());
    let worker = thread.spawn(move || _ = sender.send(work())).expect("the system starts a thread");
    match receiver.recv_timeout(limit) {
        // Work that watches the clock itself may have given up just before the wait did.
        Ok(result) => (start.elapsed() < limit).then_some(result),
        Err(RecvTimeoutError::Timeout) => None,
        Err(RecvTimeoutError::Disconnected) => panic::resume_unwind(worker.join().err()?),
    }
}

/// Does work whose parallel iterators run on all cores, each with a deep stack.
pub(crate) fn on_all_cores<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    static POOL: LazyLock<ThreadPool> = LazyLock::new(|| {
        let builder = ThreadPoolBuilder::new().stack_size(STACK_SIZE);
        let pool = builder.start_handler(|_| HAS_DEEP_STACK.set(true)).build();
        pool.expect("the system starts threads")
    });
    POOL.install(work)
}
