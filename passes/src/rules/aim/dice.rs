//! Seeded choices that are the same on every host.

use std::cell::RefCell;

pub(super) struct Dice(RefCell<fastrand::Rng>);

impl Dice {
    pub(super) fn new(seed: u64) -> Self {
        Self(fastrand::Rng::with_seed(seed).into())
    }

    pub(super) fn bits(&self) -> u64 {
        self.0.borrow_mut().u64(..)
    }

    pub(super) fn below(&self, bound: usize) -> usize {
        (self.bits() % bound as u64) as usize
    }

    pub(super) fn percent(&self, chance: usize) -> bool {
        self.below(100) < chance
    }

    pub(super) fn pick<T: Clone>(&self, choices: &[T]) -> T {
        choices[self.below(choices.len())].clone()
    }

    pub(super) fn any<T>(&self, items: impl IntoIterator<Item = T>) -> Option<T> {
        let mut items = Vec::from_iter(items);
        (!items.is_empty()).then(|| items.swap_remove(self.below(items.len())))
    }
}
