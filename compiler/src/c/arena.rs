//! Where a unit's names and trees live. Every allocation is paid for first.

use bumpalo::Bump;

use super::budget::Budget;

pub(crate) struct Arena {
    bump: Bump,
    pub(super) budget: Budget,
}

impl Arena {
    pub(super) fn new(budget: &Budget) -> Self {
        Self { bump: Bump::new(), budget: budget.clone() }
    }

    #[inline]
    pub(super) fn alloc<T>(&self, value: T) -> &T {
        self.budget.spend(size_of::<T>());
        self.bump.alloc(value)
    }

    #[inline]
    pub(super) fn alloc_slice<T: Copy>(&self, values: &[T]) -> &[T] {
        self.budget.spend(size_of_val(values));
        self.bump.alloc_slice_copy(values)
    }

    pub(super) fn alloc_all<T>(&self, values: impl ExactSizeIterator<Item = T>) -> &[T] {
        self.budget.spend(values.len() * size_of::<T>());
        self.bump.alloc_slice_fill_iter(values)
    }

    pub(super) fn alloc_str(&self, text: &str) -> &str {
        self.budget.spend(text.len());
        self.bump.alloc_str(text)
    }
}
