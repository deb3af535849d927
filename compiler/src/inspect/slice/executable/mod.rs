//! Executable slices: the user's own files, less the parts that the criterion does not need.
//!
//! Dependences make statements stay, and the syntax makes further text stay, such as declarations
//! and the loop around a label. The statements in that text will run, and so have dependences too.

mod closure;
mod cut;
mod keep;
mod trivia;

use weir_passes::analysis::dependence::{Direction, Node, SystemGraph, Vertex};
use weir_passes::collections::IdSet;
use weir_passes::ir::Stmt;

use self::closure::Closure;
use self::keep::Keeper;
use super::source::Source;

/// The text of each input, cut down to what computes the seeds. If it is for one run only, the
/// statements that did not run there go too.
pub(super) fn computing(
    source: &Source,
    graph: &SystemGraph,
    seeds: Vec<Vertex>,
    executed: Option<&IdSet<Stmt>>,
) -> Vec<String> {
    let entry = source.subject.program.decls.entry.map(|entry| (entry, Node::ENTRY));
    let slice = graph.reach(seeds.clone(), Direction::Backward, false);
    let mut closure = Closure::new(source, graph, slice.iter().chain(entry).collect());
    closure.require_output_of(&seeds);
    let mut keeper = Keeper::new(source);
    loop {
        let required = closure.settle().into_iter();
        let kept = keeper.keep(required.filter(|&it| executed.is_none_or(|ran| ran.contains(it))));
        if kept.is_empty() {
            return texts(source, &keeper);
        }
        kept.into_iter().for_each(|stmt| closure.require(stmt));
    }
}

/// The text of each input, cut down to these statements and what the syntax needs.
pub(super) fn containing(source: &Source, statements: &IdSet<Stmt>) -> Vec<String> {
    let mut keeper = Keeper::new(source);
    keeper.keep(statements.iter());
    texts(source, &keeper)
}

fn texts(source: &Source, keeper: &Keeper) -> Vec<String> {
    let inputs = source.outliner.inputs.iter().zip(&keeper.files);
    inputs.map(|(input, file)| cut::apply(&input.text, file)).collect()
}
