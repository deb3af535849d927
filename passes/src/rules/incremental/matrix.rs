//! Matching matrices. Entry `(X, Y)` of the matrix of a set of paths is the constraint under which
//! all of them lie in entry `(X, Y)` of the [factor matrix](Factors).

use smallvec::SmallVec;

use super::constraint::{Constraint, any};
use crate::rules::language::{Entry, Factors};

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Matrix {
    columns: usize,
    entries: SmallVec<[Constraint; 4]>,
}

impl Matrix {
    fn constant(factors: &Factors, holds: impl Fn(&Entry) -> bool) -> Self {
        let entries = factors.entries.iter().map(|entry| Constraint::Constant(holds(entry)));
        Self { columns: factors.count, entries: entries.collect() }
    }

    /// The matrix of the path of no steps.
    pub(super) fn empty_path(factors: &Factors) -> Self {
        Self::constant(factors, |entry| entry.has_empty_word)
    }

    /// The matrix of any paths at all lies between these two.
    pub(super) fn bounds(factors: &Factors) -> [Self; 2] {
        [
            Self::constant(factors, |entry| entry.has_every_word),
            Self::constant(factors, |entry| entry.has_some_word),
        ]
    }

    /// The matrix of one instruction, which satisfies each step under a constraint.
    pub(super) fn instruction(factors: &Factors, steps: &[Constraint]) -> Self {
        let all_of = |letter: &u8| {
            let members = steps.iter().enumerate().filter(|(index, _)| letter >> index & 1 == 1);
            members.fold(Constraint::Constant(true), |all, (_, step)| all.and(step))
        };
        let entries = factors.entries.iter().map(|entry| any(entry.letters.iter().map(all_of)));
        Self { columns: factors.count, entries: entries.collect() }
    }

    pub(super) fn entry(&self, row: usize, column: usize) -> &Constraint {
        &self.entries[row * self.columns + column]
    }

    fn rows(&self) -> usize {
        self.entries.len() / self.columns
    }

    pub(super) fn row(&self, row: usize) -> Self {
        let entries = (0..self.columns).map(|column| self.entry(row, column).clone());
        Self { columns: self.columns, entries: entries.collect() }
    }

    pub(super) fn column(&self, column: usize) -> Self {
        let entries = (0..self.rows()).map(|row| self.entry(row, column).clone());
        Self { columns: 1, entries: entries.collect() }
    }

    /// Quicker than `==`, but may miss that they are equal.
    pub(super) fn is_identical(&self, other: &Self) -> bool {
        self.entries.iter().zip(&other.entries).all(|(a, b)| a.is_identical(b))
    }

    /// The number of nodes in its diagrams.
    pub(super) fn size(&self) -> usize {
        self.entries.iter().map(Constraint::size).sum()
    }

    pub(super) fn map(&self, map: impl FnMut(&Constraint) -> Constraint) -> Self {
        Self { columns: self.columns, entries: self.entries.iter().map(map).collect() }
    }

    /// The matrix of one of these paths followed by one of those.
    pub(super) fn then(&self, next: &Self) -> Self {
        let mut entries = SmallVec::with_capacity(self.rows() * next.columns);
        for row in 0..self.rows() {
            for column in 0..next.columns {
                let through = |middle| self.entry(row, middle).and(next.entry(middle, column));
                entries.push(any((0..self.columns).map(through)));
            }
        }
        Self { columns: next.columns, entries }
    }

    /// The matrix of these paths and those together.
    pub(super) fn either(&self, other: &Self) -> Self {
        let entries = self.entries.iter().zip(&other.entries).map(|(a, b)| a.and(b));
        Self { columns: self.columns, entries: entries.collect() }
    }

    /// The matrix of any number of these paths in a row. That of "at most one" is squared until
    /// nothing changes.
    pub(super) fn repeated(&self, factors: &Factors) -> Self {
        let mut power = self.either(&Self::empty_path(factors));
        loop {
            let square = power.then(&power);
            if square == power {
                return power;
            }
            power = square;
        }
    }
}
