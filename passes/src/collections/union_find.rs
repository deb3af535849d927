//! Disjoint sets of small numbers.

/// A partition of `0..len`, at first into singletons.
pub(crate) struct UnionFind {
    parents: Vec<usize>,
}

impl UnionFind {
    pub(crate) fn new(len: usize) -> Self {
        Self { parents: (0..len).collect() }
    }

    /// The member that stands for the whole set of `member`.
    pub(crate) fn find(&mut self, mut member: usize) -> usize {
        while self.parents[member] != member {
            self.parents[member] = self.parents[self.parents[member]];
            member = self.parents[member];
        }
        member
    }

    /// Merges two sets, keeping the representative of the first. Says whether they were distinct.
    pub(crate) fn union(&mut self, kept: usize, merged: usize) -> bool {
        let (kept, merged) = (self.find(kept), self.find(merged));
        self.parents[merged] = kept;
        kept != merged
    }
}
