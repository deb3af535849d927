//! A persistent array: the state of every dataflow analysis.
//!
//! Neighbouring blocks have nearly equal states. Stored as radix trees that share their untouched
//! subtrees, a copy is free, and a change or a join costs in proportion to the difference rather
//! than to the number of facts.

use std::rc::Rc;

const BITS: u32 = 4;
const WIDTH: usize = 1 << BITS;

/// A subtree that holds only default values is always `Empty`.
#[derive(Clone, Default)]
enum Tree<V> {
    #[default]
    Empty,
    Leaf(Rc<[V; WIDTH]>),
    Branch(Rc<[Tree<V>; WIDTH]>),
}

/// Which entries a merge can keep, so that it may decide whole subtrees without entering them.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Merge {
    Union,
    Intersection,
    Difference,
}

/// A map from indices to values, where the default value means "absent". Cloning is O(1).
#[derive(Clone, Default)]
pub(crate) struct SharedMap<V> {
    root: Tree<V>,
    /// How far an index is shifted to choose among the root's children.
    shift: u32,
}

impl<V: Copy + Default + PartialEq> SharedMap<V> {
    /// Whether every value is the default.
    pub(crate) fn is_empty(&self) -> bool {
        self.root.is_empty()
    }

    /// The value at an index.
    #[inline]
    pub(crate) fn get(&self, index: usize) -> V {
        if !self.covers(index) {
            return V::default();
        }
        let (mut tree, mut shift) = (&self.root, self.shift);
        loop {
            match tree {
                Tree::Empty => return V::default(),
                Tree::Leaf(values) => return values[index % WIDTH],
                Tree::Branch(children) => tree = &children[(index >> shift) % WIDTH],
            }
            shift -= BITS;
        }
    }

    /// Changes the value at an index, and says whether it was different.
    #[inline]
    pub(crate) fn set(&mut self, index: usize, value: V) -> bool {
        let differs = self.get(index) != value;
        if differs {
            self.overwrite(index, value);
        }
        differs
    }

    pub(super) fn overwrite(&mut self, index: usize, value: V) {
        while !self.covers(index) {
            self.grow();
        }
        self.root.set(self.shift, index, value);
    }

    /// The entries that are present, by ascending index.
    pub(crate) fn iter(&self) -> impl Iterator<Item = (usize, V)> {
        std::iter::successors(self.next_from(0), |&(index, _)| self.next_from(index + 1))
    }

    /// Keeps only the entries on which both maps agree, and says whether any went.
    pub(crate) fn keep_agreeing(&mut self, other: &Self) -> bool {
        self.intersect_by(other, |a, b| if a == b { a } else { V::default() })
    }

    /// Keeps only the entries that both maps have, combined, and says whether any changed. An entry
    /// combined with itself must stay as it is.
    pub(crate) fn intersect_by(
        &mut self,
        other: &Self,
        combine: impl Fn(V, V) -> V + Copy,
    ) -> bool {
        self.merge(other, Merge::Intersection, combine)
    }

    /// The first entry at or after an index.
    pub(super) fn next_from(&self, index: usize) -> Option<(usize, V)> {
        self.covers(index).then(|| self.root.next_from(self.shift, index)).flatten()
    }

    /// Combines the maps entry by entry with a function that behaves as `kind` says.
    pub(super) fn merge(
        &mut self,
        other: &Self,
        kind: Merge,
        combine: impl Fn(V, V) -> V + Copy,
    ) -> bool {
        while self.shift < other.shift {
            self.grow();
        }
        let mut other = other.clone();
        while other.shift < self.shift {
            other.grow();
        }
        self.root.merge(&other.root, kind, combine)
    }

    #[inline]
    fn covers(&self, index: usize) -> bool {
        index >> self.shift < WIDTH
    }

    fn grow(&mut self) {
        self.shift += BITS;
        if !self.root.is_empty() {
            let mut children: [Tree<V>; WIDTH] = Default::default();
            children[0] = std::mem::take(&mut self.root);
            self.root = Tree::Branch(Rc::new(children));
        }
    }
}

impl<V: Copy + Default + PartialEq> Tree<V> {
    fn is_empty(&self) -> bool {
        matches!(self, Tree::Empty)
    }

    fn is_shared_with(&self, other: &Self) -> bool {
        match (self, other) {
            (Tree::Leaf(a), Tree::Leaf(b)) => Rc::ptr_eq(a, b),
            (Tree::Branch(a), Tree::Branch(b)) => Rc::ptr_eq(a, b),
            _ => false,
        }
    }

    fn prune(&mut self) {
        let is_blank = match self {
            Tree::Empty => false,
            Tree::Leaf(values) => values.iter().all(|&value| value == V::default()),
            Tree::Branch(children) => children.iter().all(Tree::is_empty),
        };
        if is_blank {
            *self = Tree::Empty;
        }
    }

    fn set(&mut self, shift: u32, index: usize, value: V) {
        if self.is_empty() {
            *self =
                if shift == 0 { Tree::Leaf(Rc::default()) } else { Tree::Branch(Rc::default()) };
        }
        let slot = (index >> shift) % WIDTH;
        match self {
            Tree::Empty => {}
            Tree::Leaf(values) => Rc::make_mut(values)[slot] = value,
            Tree::Branch(children) => Rc::make_mut(children)[slot].set(shift - BITS, index, value),
        }
        if value == V::default() {
            self.prune();
        }
    }

    fn next_from(&self, shift: u32, index: usize) -> Option<(usize, V)> {
        let mut slots = (index >> shift) % WIDTH..WIDTH;
        let base = index >> shift >> BITS << BITS;
        match self {
            Tree::Empty => None,
            Tree::Leaf(values) => slots
                .find(|&slot| values[slot] != V::default())
                .map(|slot| (base + slot, values[slot])),
            Tree::Branch(children) => slots.find_map(|slot| {
                children[slot].next_from(shift - BITS, index.max((base + slot) << shift))
            }),
        }
    }

    fn merge(&mut self, other: &Self, kind: Merge, combine: impl Fn(V, V) -> V + Copy) -> bool {
        let is_shared = self.is_shared_with(other);
        let changed = match (&mut *self, other) {
            (Tree::Leaf(ours), Tree::Leaf(theirs)) if !is_shared => {
                let merged = std::array::from_fn(|slot| combine(ours[slot], theirs[slot]));
                let changed = merged != **ours;
                if changed && merged == **theirs {
                    *ours = Rc::clone(theirs);
                } else if changed {
                    *Rc::make_mut(ours) = merged;
                }
                changed
            }
            (Tree::Branch(ours), Tree::Branch(theirs)) if !is_shared => {
                Self::merge_children(ours, theirs, kind, combine)
            }
            _ => return self.merge_trivially(other, kind),
        };
        if changed {
            self.prune();
        }
        changed
    }

    fn merge_children(
        ours: &mut Rc<[Self; WIDTH]>,
        theirs: &[Self; WIDTH],
        kind: Merge,
        combine: impl Fn(V, V) -> V + Copy,
    ) -> bool {
        let mut changed = false;
        for (slot, other) in theirs.iter().enumerate() {
            if let Some(children) = Rc::get_mut(ours) {
                changed |= children[slot].merge(other, kind, combine);
                continue;
            }
            // A shared branch is copied only once a child turns out to change.
            let mut child = ours[slot].clone();
            if child.merge(other, kind, combine) {
                Rc::make_mut(ours)[slot] = child;
                changed = true;
            }
        }
        changed
    }

    /// Merges trees that are one and the same, or of which one is empty.
    fn merge_trivially(&mut self, other: &Self, kind: Merge) -> bool {
        *self = match (kind, self.is_empty(), other.is_empty()) {
            (Merge::Union, true, false) => other.clone(),
            (Merge::Intersection, false, true) | (Merge::Difference, false, false) => Tree::Empty,
            _ => return false,
        };
        true
    }
}
