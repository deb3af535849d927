//! The flow graph between the units of a view.

use std::collections::BTreeMap;

use hashbrown::HashSet;
use weir_passes::ir::{Block, TerminatorKind};

use super::View;
use super::units::jump_target;

/// A way for control to go. `None` stands for the start of the function, or for its end.
pub(in crate::inspect) struct Edge {
    pub from: Option<usize>,
    pub to: Option<usize>,
    /// The results of a test that lead this way, or nothing.
    pub outcome: String,
    /// For an edge from the start or to the end, where the facts on it are: at the start (0) or the
    /// end (1) of a block.
    pub border: (Block, usize),
}

impl View<'_> {
    /// One edge for each pair of units that has any, in order.
    pub(in crate::inspect) fn flow(&self) -> Vec<Edge> {
        let start = self.beyond(self.body.entry()).into_iter().map(|(to, last)| Edge {
            from: None,
            to,
            outcome: String::new(),
            border: last.map_or((self.body.entry(), 0), |block| (block, 1)),
        });
        start.chain((0..self.units.len()).flat_map(|unit| self.edges_from(unit))).collect()
    }

    fn edges_from(&self, index: usize) -> impl Iterator<Item = Edge> {
        let unit = &self.units[index];
        let is_inside = |block| block != unit.entry() && self.owner(block) == Some(index);
        // An edge that leaves the unit may have been given a block of its own.
        let bridged = |block| jump_target(&self.body, block).filter(|_| is_inside(block));
        let mut found = BTreeMap::<_, (Vec<String>, _)>::new();
        let mut add = |to: Option<usize>, outcome: &str, border| {
            let (outcomes, _) = found.entry((to.is_none(), to)).or_insert((Vec::new(), border));
            if !outcome.is_empty() && !outcomes.iter().any(|it| it == outcome) {
                outcomes.push(outcome.into());
            }
        };
        for &block in unit.blocks.iter().filter(|&&block| bridged(block).is_none()) {
            let targets = exits(&self.body[block].terminator.kind, self.outcomes[block]);
            if targets.is_empty() {
                add(None, "", (block, 1));
            }
            for (target, outcome) in targets {
                let target = bridged(target).unwrap_or(target);
                if !is_inside(target) {
                    self.beyond(target).into_iter().for_each(|it| add(it.0, &outcome, (target, 0)));
                }
            }
        }
        found.into_iter().map(move |((_, to), (outcomes, border))| Edge {
            from: Some(index),
            to,
            outcome: outcomes.join(", "),
            border,
        })
    }

    /// The units that come first from a block on, each with the last block before it.
    fn beyond(&self, first: Block) -> BTreeMap<Option<usize>, Option<Block>> {
        let (mut found, mut seen) = (BTreeMap::new(), HashSet::new());
        let mut pending = vec![(first, None)];
        while let Some((block, before)) = pending.pop() {
            let targets = self.body[block].terminator.kind.targets();
            if self.owner(block).is_some() || targets.is_empty() {
                found.insert(self.owner(block), before);
            } else if seen.insert(block) {
                pending.extend(targets.into_iter().map(|target| (target, Some(block))));
            }
        }
        found
    }
}

/// Each target once, with the outcomes that lead to it. `arms` are those of a branch.
pub(in crate::inspect) fn exits(
    terminator: &TerminatorKind,
    arms: [Option<bool>; 2],
) -> Vec<(Block, String)> {
    let mut outcomes: Vec<(Block, String)> = match terminator {
        TerminatorKind::Branch(_, then, otherwise) => {
            let words = arms.map(|holds| holds.map(|it| it.to_string()).unwrap_or_default());
            [*then, *otherwise].into_iter().zip(words).collect()
        }
        TerminatorKind::Switch(_, cases, default) => {
            let cases = cases.iter().map(|(case, target)| (*target, case.to_string()));
            cases.chain([(*default, "else".into())]).collect()
        }
        other => other.targets().into_iter().map(|target| (target, String::new())).collect(),
    };
    outcomes.dedup();
    outcomes.sort_by_key(|outcome| outcome.0);
    let merged = outcomes.chunk_by(|a, b| a.0 == b.0).map(|same| {
        (same[0].0, same.iter().map(|outcome| &*outcome.1).collect::<Vec<_>>().join(", "))
    });
    merged.collect()
}
