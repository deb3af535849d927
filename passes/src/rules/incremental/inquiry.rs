//! Answers one question, outwards from its instruction and no further than it must.
//!
//! The given metavariables have their values, so the matrices here are small.

use hashbrown::HashMap;

use super::constraint::Constraint;
use super::matrix::Matrix;
use super::path_tree::{Expr, Shape};
use super::track::Tracker;
use crate::rules::flow::{Flow, Node, Site};
use crate::rules::language::Factors;
use crate::rules::question::Stretch;

/// The constraint on the sought metavariables under which all these paths match.
pub(super) fn ask(tracker: &mut Tracker<'_, '_>, stretch: Stretch, prefix: &[bool]) -> Constraint {
    let (flow, factors) = (tracker.leaves.encoder.flow, &tracker.leaves.encoder.path.factors);
    let is_forward = matches!(stretch, Stretch::Before(_));
    let (detoured, vectors) = Default::default();
    Inquiry { tracker, flow, factors, prefix, is_forward, detoured, vectors }.answer(stretch)
}

struct Inquiry<'i, 'a, 'c> {
    tracker: &'i mut Tracker<'a, 'c>,
    flow: &'a Flow<'a>,
    factors: &'a Factors,
    /// The bits of the given metavariables' codes.
    prefix: &'i [bool],
    /// Whether the paths come from the entry, rather than go to the exit.
    is_forward: bool,
    /// The stale matrices that this question has put together from their parts.
    detoured: HashMap<Expr, Matrix>,
    /// By site: the one row for the paths to it, or the one column for those from it.
    vectors: HashMap<Site, Matrix>,
}

impl Inquiry<'_, '_, '_> {
    fn answer(&mut self, stretch: Stretch) -> Constraint {
        let (flow, &Factors { start, end, .. }) = (self.flow, self.factors);
        let answer = match stretch {
            Stretch::Before(focus) => {
                let nearest = self.sequence(flow.neighbours(focus).0).column(end);
                self.beyond(flow.nodes[focus].site, &nearest)
            }
            Stretch::After(focus) => {
                let nearest = self.sequence(flow.neighbours(focus).1).row(start);
                let successors = &flow.sites[flow.nodes[focus].site].successors;
                all(successors.iter().map(|&site| self.beyond(site, &nearest)))
            }
            Stretch::Around(id) => {
                let iteration = self.tracker.tree.iterations[id].expect("a loop has a cycle");
                self.matrix(iteration).row(start).column(end)
            }
        };
        answer.entry(0, 0).clone()
    }

    fn sequence(&mut self, nodes: &[Node]) -> Matrix {
        self.tracker.leaves.sequence(nodes).map(|entry| entry.given(self.prefix))
    }

    fn matrix(&mut self, expr: Expr) -> Matrix {
        if let Some(matrix) = self.detoured.get(&expr) {
            return matrix.clone();
        }
        if let Some(matrix) = self.tracker.worth_reading(expr) {
            return matrix.map(|entry| entry.given(self.prefix));
        }
        let matrix = match self.tracker.tree.shapes[expr] {
            Shape::Site(site) => self.sequence(&self.flow.sites[site].nodes),
            Shape::Then(a, b) => self.matrix(a).then(&self.matrix(b)),
            Shape::Either(a, b) => self.matrix(a).either(&self.matrix(b)),
            Shape::Repeated(inner) => self.matrix(inner).repeated(self.factors),
        };
        self.detoured.insert(expr, matrix.clone());
        matrix
    }

    /// The row or column of a matrix that tells of paths from the entry, or to the exit.
    fn vector_of(&self, matrix: &Matrix) -> Matrix {
        if self.is_forward {
            matrix.row(self.factors.start)
        } else {
            matrix.column(self.factors.end)
        }
    }

    /// Joins paths that are far from the focus to those that are near it.
    fn join(&self, far: &Matrix, near: &Matrix) -> Matrix {
        if self.is_forward { far.then(near) } else { near.then(far) }
    }

    /// The vector of the `near` paths, continued from a site to the entry or the exit. Where the
    /// worst and the best continuation come to the same, as past an assignment, the real one is not
    /// looked at.
    fn beyond(&mut self, site: Site, near: &Matrix) -> Matrix {
        let bounds = Matrix::bounds(self.factors);
        let [worst, best] = bounds.map(|bound| self.join(&self.vector_of(&bound), near));
        if worst.is_identical(&best) {
            return worst;
        }
        let far = self.vector(site);
        self.join(&far, near)
    }

    /// The vector of the paths from the entry to a site, or from there to the exit.
    fn vector(&mut self, site: Site) -> Matrix {
        if site == self.flow.entry() || site == self.flow.exit() {
            return self.vector_of(&Matrix::empty_path(self.factors));
        }
        if let Some(vector) = self.vectors.get(&site) {
            return vector.clone();
        }
        let junction = &self.tracker.tree.junctions[site];
        let edges = if self.is_forward { &junction.incoming } else { &junction.outgoing };
        let mut vector = all(edges.iter().map(|&(other, paths)| {
            let near = self.matrix(paths);
            self.beyond(other, &near)
        }));
        if let Some(cycles) = junction.cycles {
            let cycles = self.matrix(cycles);
            vector = self.join(&vector, &cycles);
        }
        self.vectors.insert(site, vector.clone());
        vector
    }
}

/// The matrix of several sets of paths together.
fn all(choices: impl Iterator<Item = Matrix>) -> Matrix {
    choices.reduce(|a, b| a.either(&b)).expect("every site lies between the entry and the exit")
}
