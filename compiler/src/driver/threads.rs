//! Threads with stacks deep enough for the compiler, whatever thread it is called from.
//!
//! The front ends recurse as deeply as their input nests, up to stated limits. The stacks are only
//! reserved: a page costs memory once it is touched.

use std::cell::Cell;
use std::sync::LazyLock;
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

/// Does work whose parallel iterators run on all cores, each with a deep stack.
pub(crate) fn on_all_cores<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    static POOL: LazyLock<ThreadPool> = LazyLock::new(|| {
        let builder = ThreadPoolBuilder::new().stack_size(STACK_SIZE);
        let pool = builder.start_handler(|_| HAS_DEEP_STACK.set(true)).build();
        pool.expect("the system starts threads")
    });
    POOL.install(work)
}
