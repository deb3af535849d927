//! A table with an entry for each instruction.

use std::ops::{Index, IndexMut};

use cranelift_entity::EntityRef;

use crate::ir::{Body, Location};

/// A value for every instruction and terminator that a body had when the map was made.
#[derive(Clone, Debug)]
pub struct LocationMap<T> {
    block_starts: Vec<usize>,
    values: Vec<T>,
}

impl<T: Clone + Default> LocationMap<T> {
    /// A map full of default values.
    pub fn new(body: &Body) -> Self {
        let mut count = 0;
        let mut block_starts = Vec::with_capacity(body.blocks().len());
        for data in body.blocks().values() {
            block_starts.push(count);
            count += data.insts.len() + 1;
        }
        Self { block_starts, values: vec![T::default(); count] }
    }
}

impl<T> Index<Location> for LocationMap<T> {
    type Output = T;

    #[inline]
    fn index(&self, at: Location) -> &T {
        &self.values[self.block_starts[at.block.index()] + at.index]
    }
}

impl<T> IndexMut<Location> for LocationMap<T> {
    #[inline]
    fn index_mut(&mut self, at: Location) -> &mut T {
        &mut self.values[self.block_starts[at.block.index()] + at.index]
    }
}
