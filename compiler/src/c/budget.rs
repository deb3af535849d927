//! What a compilation may spend, so that a few lines cannot make it take gigabytes.
//!
//! Macros, ranges of indices and cleanups all multiply what the source says. So whatever the stages
//! build is paid for where it is stored: trees in the [`Arena`](super::arena::Arena), messages in
//! [`Diagnostics`], and tokens, data and instructions as they are added. A walk that the source can
//! make long pays for what it goes through.
//!
//! Overspending unwinds to [`Reserve::fund`], so no stage can overlook it.

use std::cell::Cell;
use std::ops::Deref;
use std::panic::{self, AssertUnwindSafe};
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Instant;

use super::options::Options;
use crate::source::{Diagnosed, Diagnostic, Span};

const DEFAULT_RESERVE: u64 = 320 << 20;
/// What each byte of source adds to its unit's budget. Code without macros needs less.
const BYTES_PER_SOURCE_BYTE: u64 = 256;
/// How much a unit spends between two looks at the reserve and the clock.
const SLICE: u64 = 64 << 10;

/// What a step costs that stores nothing, such as following one link of a chain.
pub(super) const STEP_COST: usize = 8;

/// What the units of a program share, once they have spent what their own source earns.
#[derive(Clone)]
pub(super) struct Reserve {
    size: u64,
    drawn: Arc<AtomicU64>,
    deadline: Option<Instant>,
}

impl Reserve {
    pub(super) fn new(options: &Options) -> Self {
        let size = options.budget.unwrap_or(DEFAULT_RESERVE);
        Self { size, drawn: Arc::default(), deadline: options.deadline }
    }

    /// Runs the stages of one unit, and gives their result unless they found an error.
    pub(super) fn fund<T>(
        &self,
        stages: impl FnOnce(&Budget, &mut Diagnostics) -> Option<T>,
    ) -> Diagnosed<T> {
        let (ready, earned, place) = Default::default();
        let budget = Budget(Rc::new(Account { reserve: self.clone(), ready, earned, place }));
        let mut diagnostics = Diagnostics::new(&budget);
        match panic::catch_unwind(AssertUnwindSafe(|| stages(&budget, &mut diagnostics))) {
            Ok(made) => {
                let mut list = diagnostics.list;
                Diagnostic::sort(&mut list);
                (made.filter(|_| !list.iter().any(Diagnostic::is_error)), list)
            }
            Err(payload) => match payload.downcast::<Diagnostic>() {
                Ok(overrun) => (None, vec![*overrun]),
                Err(bug) => panic::resume_unwind(bug),
            },
        }
    }
}

/// The budget of one unit, in bytes. Clones share it.
#[derive(Clone)]
pub(crate) struct Budget(Rc<Account>);

struct Account {
    reserve: Reserve,
    /// What can be spent without a look at the reserve or the clock.
    ready: Cell<u64>,
    earned: Cell<u64>,
    place: Cell<Option<Span>>,
}

impl Budget {
    /// Adds what a file of this size earns.
    pub(super) fn earn(&self, source_size: usize) {
        self.0.earned.update(|earned| earned + BYTES_PER_SOURCE_BYTE * source_size as u64);
    }

    /// Notes the place that an overrun is reported at.
    #[inline]
    pub(super) fn reach(&self, place: Span) {
        self.0.place.set(Some(place));
    }

    /// Pays for bytes that are about to be stored or gone through. It does not return if it cannot.
    #[inline]
    pub(super) fn spend(&self, bytes: usize) {
        match self.0.ready.get().checked_sub(bytes as u64) {
            Some(rest) => self.0.ready.set(rest),
            None => self.draw(bytes as u64),
        }
    }

    #[cold]
    fn draw(&self, bytes: u64) {
        let Account { reserve, ready, earned, .. } = &*self.0;
        if reserve.deadline.is_some_and(|deadline| deadline <= Instant::now()) {
            self.give_up("compiling passes its time limit".into());
        }
        let missing = bytes - ready.get();
        let own = earned.get().min(missing.max(SLICE));
        let shared = if own < missing { (missing - own).max(SLICE) } else { 0 };
        if shared > 0 && reserve.drawn.fetch_add(shared, Relaxed) + shared > reserve.size {
            let limit = reserve.size as f64 / f64::from(1 << 20);
            self.give_up(format!(
                "the program is too large: compiling it passes the limit of {limit} MiB"
            ));
        }
        earned.set(earned.get() - own);
        ready.set(own + shared - missing);
    }

    fn give_up(&self, message: String) -> ! {
        let error = Diagnostic { span: self.0.place.get(), ..Diagnostic::general_error(message) };
        panic::resume_unwind(Box::new(error))
    }
}

/// The errors and warnings of one unit.
pub(super) struct Diagnostics {
    list: Vec<Diagnostic>,
    budget: Budget,
}

impl Diagnostics {
    pub(super) fn new(budget: &Budget) -> Self {
        Self { list: Vec::new(), budget: budget.clone() }
    }

    pub(super) fn push(&mut self, diagnostic: Diagnostic) {
        /// It is also sorted, and copied to find out whether another unit has it too.
        const COPIES: usize = 4;
        self.budget.spend(COPIES * (size_of::<Diagnostic>() + diagnostic.message.len()));
        self.list.push(diagnostic);
    }

    pub(super) fn append(&mut self, other: Self) {
        self.list.extend(other.list);
    }
}

impl Deref for Diagnostics {
    type Target = [Diagnostic];

    fn deref(&self) -> &[Diagnostic] {
        &self.list
    }
}
