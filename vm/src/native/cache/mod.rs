//! A module's machine code, shared by the instances that were made from one `Arc` of it.
//!
//! The code lasts until the last of them is dropped. It is made by a [`worker`], which therefore
//! holds only the [`Shared`] part, and never keeps an instance waiting to be dropped.

mod executable;
mod worker;

use std::collections::{BTreeMap, HashMap};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError, Weak};
use std::time::Instant;

pub(super) use executable::check_executable_memory;

use super::compile::Compiler;
use crate::backtrace::Calls;
use crate::bytecode::Module;
use crate::fast::Point;
use crate::tiering::CodeOptions;
use executable::Executable;

/// The caches that are in use, by the address of their module, which they keep alive.
static CACHES: Mutex<BTreeMap<(usize, CodeOptions), Weak<Owner>>> = Mutex::new(BTreeMap::new());

/// How to run the code for a point: call `start(locals, code)`, by the C convention.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Entry {
    pub start: usize,
    pub code: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Status {
    Missing,
    /// It is missing, and this or another point of its function is being compiled.
    Underway,
    Ready(Entry),
    /// The point stays with the fast engine: it is too large, or the system has refused.
    Declined,
}

/// One instance's hold on the code.
pub(super) struct Cache(Arc<Owner>);

/// Frees the code when it is dropped.
struct Owner(Arc<Shared>);

struct Shared {
    module: Arc<Module>,
    options: CodeOptions,
    state: Mutex<State>,
    /// Tells the worker of a request, and those who wait of its result.
    changed: Condvar,
}

#[derive(Default)]
struct State {
    /// The points that the worker is done with, and the one that it is working on.
    points: HashMap<Point, Status>,
    current: Option<Point>,
    /// The points to compile, the most urgent last.
    requests: Vec<Point>,
    /// By address.
    code: BTreeMap<usize, Executable>,
    has_worker: bool,
    /// Kept here between one worker and the next.
    compiler: Option<Compiler>,
    is_abandoned: bool,
}

impl Cache {
    /// The cache that other instances of this module use, or else a new one.
    pub(super) fn of(module: &Arc<Module>, options: CodeOptions) -> Self {
        let mut caches = lock(&CACHES);
        let known = caches.entry((Arc::as_ptr(module).addr(), options)).or_default();
        Self(known.upgrade().unwrap_or_else(|| {
            let (module, state, changed) = (module.clone(), Mutex::default(), Condvar::new());
            let owner = Arc::new(Owner(Arc::new(Shared { module, options, state, changed })));
            *known = Arc::downgrade(&owner);
            owner
        }))
    }

    pub(super) fn module(&self) -> &Module {
        &self.shared().module
    }

    pub(super) fn status(&self, point: Point) -> Status {
        lock(&self.shared().state).status(point)
    }

    /// Has a point compiled before those that were asked for earlier. It displaces any other in its
    /// function, since the program has moved on from there.
    pub(super) fn request(&self, point: Point) {
        drop(self.submit(point, |earlier| earlier.function == point.function));
    }

    /// Has a point compiled, and waits until it is or the deadline passes.
    pub(super) fn wait_for(&self, point: Point, deadline: Option<Instant>) -> Status {
        let changed = &self.shared().changed;
        loop {
            let state = self.submit(point, |earlier| earlier == point);
            let time_left = deadline.map(|it| it.saturating_duration_since(Instant::now()));
            match (state.status(point), time_left) {
                (Status::Missing | Status::Underway, None) => drop(changed.wait(state)),
                (Status::Missing | Status::Underway, Some(left)) if !left.is_zero() => {
                    drop(changed.wait_timeout(state, left));
                }
                (status, _) => return status,
            }
        }
    }

    /// Adds the calls that these return addresses stand for. Those into stubs stand for none.
    pub(super) fn add_calls(&self, addresses: impl Iterator<Item = usize>, calls: &mut Calls) {
        let state = lock(&self.shared().state);
        calls.extend(addresses.filter_map(|address| {
            state.code.range(..address).next_back().and_then(|(_, code)| code.call_at(address))
        }));
    }

    fn submit(&self, point: Point, displaces: impl Fn(Point) -> bool) -> MutexGuard<'_, State> {
        let shared = self.shared();
        let mut state = lock(&shared.state);
        let is_in_hand = [state.current, state.requests.last().copied()].contains(&Some(point));
        if is_in_hand || state.points.contains_key(&point) {
            return state;
        }
        if !state.has_worker && worker::start(shared.clone()).is_err() {
            state.points.insert(point, Status::Declined);
            return state;
        }
        state.has_worker = true;
        if state.requests.is_empty() {
            shared.changed.notify_all();
        }
        state.requests.retain(|&earlier| !displaces(earlier));
        state.requests.push(point);
        state
    }

    fn shared(&self) -> &Arc<Shared> {
        &self.0.0
    }
}

impl State {
    fn status(&self, point: Point) -> Status {
        let is_underway = self.current.is_some_and(|current| current.function == point.function);
        let otherwise = if is_underway { Status::Underway } else { Status::Missing };
        self.points.get(&point).copied().unwrap_or(otherwise)
    }
}

impl Drop for Owner {
    fn drop(&mut self) {
        let Shared { module, options, state, changed } = &*self.0;
        *lock(state) = State { is_abandoned: true, ..State::default() };
        changed.notify_all();
        let (mut caches, key) = (lock(&CACHES), (Arc::as_ptr(module).addr(), *options));
        // A new cache may have taken this one's place already.
        if caches.get(&key).is_some_and(|known| known.strong_count() == 0) {
            caches.remove(&key);
        }
    }
}

/// Nothing that holds one of these locks leaves its data half changed.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
