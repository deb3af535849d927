//! The parts of a file's outline as a tree.

use std::cmp::Reverse;

use cranelift_entity::{PrimaryMap, SecondaryMap, entity_impl};
use weir_passes::ir::Statement;

use crate::source::{Part, Role};

/// A part. They are numbered in the order of the text, outer ones first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct PartId(u32);
entity_impl!(PartId, "part");

pub(super) struct Tree {
    pub parts: PrimaryMap<PartId, Part>,
    pub parents: SecondaryMap<PartId, Option<PartId>>,
    /// Ascending offsets, each with the innermost part from there on.
    innermost: Vec<(u32, PartId)>,
}

impl Tree {
    /// The whole file.
    pub(super) const ROOT: PartId = PartId(0);

    pub(super) fn new(mut parts: Vec<Part>) -> Self {
        // Of two parts with the same text, one that must leave something behind counts.
        let is_optional = |part: &Part| !matches!(part.role, Role::Required(_));
        parts.sort_by_key(|it| (it.bytes.start, Reverse(it.bytes.end), is_optional(it)));
        parts.dedup_by_key(|part| part.bytes.clone());
        let root = Part { bytes: 0..u32::MAX, role: Role::Item };
        let parts: PrimaryMap<PartId, _> = [root].into_iter().chain(parts).collect();
        let mut tree =
            Self { parts, parents: SecondaryMap::new(), innermost: vec![(0, Self::ROOT)] };
        let mut open = Self::ROOT;
        for part in tree.parts.keys().skip(1) {
            let start = tree.parts[part].bytes.start;
            tree.parents[part] = Some(tree.close(open, start));
            tree.innermost.push((start, part));
            open = part;
        }
        tree.close(open, u32::MAX);
        tree
    }

    /// Leaves the parts that have ended by `offset`, and gives the innermost one that has not.
    fn close(&mut self, mut open: PartId, offset: u32) -> PartId {
        while let Some(parent) = self.parents[open].filter(|_| self.parts[open].bytes.end <= offset)
        {
            self.innermost.push((self.parts[open].bytes.end, parent));
            open = parent;
        }
        open
    }

    /// The innermost part around a place.
    pub(super) fn at(&self, offset: u32) -> PartId {
        self.innermost[self.innermost.partition_point(|it| it.0 <= offset) - 1].1
    }

    /// The part that a statement stands or falls with. That of a declarator is its initializer.
    pub(super) fn of(&self, statement: &Statement) -> PartId {
        self.at(statement.span.end.saturating_sub(1))
    }

    /// A part, and then those around it.
    pub(super) fn outwards(&self, part: PartId) -> impl Iterator<Item = PartId> {
        std::iter::successors(Some(part), |&part| self.parents[part])
    }
}
