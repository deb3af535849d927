//! Why a statement is in a static slice: a shortest chain of dependences that joins it to the
//! criterion.

use std::collections::{BTreeSet, VecDeque};
use std::fmt::{self, Display, Formatter};

use hashbrown::{HashMap, HashSet};
use serde::Serialize;
use weir_passes::analysis::dependence::{Action, Direction, Port, SystemGraph, Vertex};
use weir_passes::ir::Stmt;

use super::name_of;
use crate::inspect::output::{STATEMENT_WIDTH, grid, json_lines};
use crate::inspect::slice::result::Kind;
use crate::inspect::slice::source::Source;
use crate::inspect::slice::{Criterion, Error, Slice};
use crate::inspect::text::{one_line, shortened};

/// Statements of which each affects the next. It is empty if there is no such chain.
pub(crate) struct Chain {
    links: Vec<Link>,
    has_several_files: bool,
}

#[derive(Serialize)]
struct Link {
    file: String,
    /// `None` for the end of a function.
    line: Option<u32>,
    function: String,
    text: String,
    /// How it affects the next.
    dependence: Option<Dependence>,
    variables: BTreeSet<String>,
}

#[derive(Clone, Copy, Serialize)]
#[serde(rename_all = "lowercase")]
enum Dependence {
    Control,
    Data,
    Call,
    Argument,
    Result,
}

/// A vertex, and whether the search has gone into a callee. From there, going up to some other
/// caller would be a path that no run takes.
type State = (Vertex, bool);

impl Slice<'_> {
    /// The chain for the statements at `place`, which without a file is in that of the criterion.
    pub(crate) fn why(&self, place: &Criterion, is_function_only: bool) -> Result<Chain, Error> {
        let (source, graph) = (&self.slicer.source, self.slicer.graph(&self.target));
        let place = place.clone().or_in_file(source.file_name(self.target.statements[0]));
        let mut asked = place.resolve(source, false)?.statements;
        asked.retain(|stmt| self.statements.contains(stmt));
        let steps = asked.iter().flat_map(|&stmt| &graph.steps_of[stmt]).copied();
        let seeds = graph.seeds(&self.target);
        let (effects, causes): (Vec<_>, HashSet<_>) = if self.kind == Kind::Forward {
            let marks = graph.reach(seeds.clone(), Direction::Forward, is_function_only);
            (steps.filter(|&it| marks.contains(it)).collect(), seeds.into_iter().collect())
        } else {
            (seeds, steps.collect())
        };
        let path = shortest_path(&graph, effects, &causes, is_function_only);
        let links = links(source, &graph, &path);
        let has_several_files = source.outliner.inputs.len() > 1
            || links.iter().any(|link| *link.file != *source.outliner.inputs[0].name);
        Ok(Chain { links, has_several_files })
    }
}

fn statement_of(graph: &SystemGraph, vertex: Vertex) -> Option<Stmt> {
    graph.step(vertex)?.stmt
}

/// The path with the fewest statements from one of `causes` to one of `effects`.
fn shortest_path(
    graph: &SystemGraph,
    effects: Vec<Vertex>,
    causes: &HashSet<Vertex>,
    is_function_only: bool,
) -> Vec<Vertex> {
    let mut pending: VecDeque<_> = effects.into_iter().map(|it| ((it, false), None)).collect();
    let mut next_of = HashMap::<State, Option<State>>::new();
    while let Some((state, next)) = pending.pop_front() {
        if next_of.try_insert(state, next).is_err() {
            continue;
        }
        if causes.contains(&state.0) {
            return std::iter::successors(Some(state), |it| next_of[it]).map(|it| it.0).collect();
        }
        for source in sources(graph, state, is_function_only) {
            let stmt = statement_of(graph, source.0);
            match stmt.is_none() || stmt == statement_of(graph, state.0) {
                true => pending.push_front((source, Some(state))),
                false => pending.push_back((source, Some(state))),
            }
        }
    }
    Vec::new()
}

fn sources(graph: &SystemGraph, (vertex, is_below): State, is_function_only: bool) -> Vec<State> {
    let mut found = Vec::new();
    graph.for_each_source(vertex, |node| found.push(((vertex.0, node), is_below)));
    match graph.action(vertex).filter(|_| !is_function_only) {
        Some(Action::Entry | Action::FormalIn(_)) if !is_below => {
            found.extend(graph.in_callers(vertex).map(|it| (it, false)));
        }
        Some(Action::ActualOut(..)) => found.extend(graph.in_callees(vertex).map(|it| (it, true))),
        _ => {}
    }
    found
}

/// One link for each statement on a path, made from the step at which the path leaves it.
fn links(source: &Source, graph: &SystemGraph, path: &[Vertex]) -> Vec<Link> {
    let steps: Vec<_> = path.iter().copied().filter(|&it| graph.step(it).is_some()).collect();
    let shown = steps.iter().enumerate().filter_map(|(index, &step)| {
        let stmt = statement_of(graph, step)?;
        (source.is_listed(stmt) || index + 1 == steps.len()).then_some((index, stmt))
    });
    let shown: Vec<_> = shown.collect();
    let link = |same: &[(usize, Stmt)]| {
        let (index, stmt) = same[same.len() - 1];
        let function = source.subject.name(steps[index].0).to_owned();
        let (line, text) = match source.is_listed(stmt) {
            true => (Some(source.statement(stmt).line), source.subject.text(stmt)),
            false => (None, format!("(the end of {function})")),
        };
        let edge = steps.get(index + 1).map(|&next| describe(source, graph, steps[index], next));
        let (dependence, variables) = edge.unzip();
        let (file, variables) = (source.file_name(stmt).into(), variables.unwrap_or_default());
        Link { file, line, function, text, dependence, variables }
    };
    shown.chunk_by(|a, b| a.1 == b.1).map(link).collect()
}

/// The kind of an edge between two steps, and the variables that it carries.
fn describe(
    source: &Source,
    graph: &SystemGraph,
    from: Vertex,
    to: Vertex,
) -> (Dependence, BTreeSet<String>) {
    let [cause, effect] = [from, to].map(|(function, node)| &graph.flows[function].steps[node]);
    let carried = cause.defs.iter().map(|it| it.0).filter(|it| effect.uses.contains(it));
    let (dependence, places) = match effect.action {
        Action::Entry => (Dependence::Call, Vec::new()),
        Action::FormalIn(_) => (Dependence::Argument, effect.defs.iter().map(|it| it.0).collect()),
        _ if from.0 == to.0 && graph.flows[to.0].control[to.1].contains(&from.1) => {
            (Dependence::Control, Vec::new())
        }
        Action::FormalOut(Port::Result) => (Dependence::Result, Vec::new()),
        _ => (Dependence::Data, carried.collect()),
    };
    let names = places.into_iter().filter_map(|place| name_of(source, graph, to.0, place));
    // A part of an object is named with its offset, as in `scores+8`.
    let whole = |name: &str| name.split_once('+').map_or(name, |it| it.0).to_owned();
    (dependence, names.map(whole).collect())
}

impl Chain {
    pub(crate) fn json(&self) -> impl Display {
        fmt::from_fn(|f| json_lines(f, self.links.iter()).and_then(|()| writeln!(f)))
    }

    fn place(&self, link: &Link) -> String {
        match link.line {
            Some(line) if self.has_several_files => format!("{}:{line}", one_line(&link.file)),
            Some(line) => line.to_string(),
            None => String::new(),
        }
    }

    fn sentence(&self, link: &Link, next: &Link) -> Option<String> {
        let next = match next.line {
            Some(_) if self.has_several_files => self.place(next),
            Some(line) => format!("line {line}"),
            None => "the end".into(),
        };
        let what = match Vec::from_iter(link.variables.iter().map(String::as_str)).join("`, `") {
            names if names.is_empty() => "a value".into(),
            names => format!("`{names}`"),
        };
        Some(match link.dependence? {
            Dependence::Control => format!("decides whether {next} runs"),
            Dependence::Data => format!("may set {what} for {next}"),
            Dependence::Call => format!("makes the call that runs {next}"),
            Dependence::Argument => format!("passes {what} to {next}"),
            Dependence::Result => format!("returns a value to {next}"),
        })
    }
}

impl Display for Chain {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if self.links.is_empty() {
            return writeln!(f, "that line is not in the slice");
        }
        let rows = self.links.iter().enumerate().map(|(index, link)| {
            let sentence = self.links.get(index + 1).and_then(|next| self.sentence(link, next));
            let text = shortened(&link.text, STATEMENT_WIDTH).into();
            [self.place(link), text, sentence.unwrap_or_default()].map(|it| vec![it]).into()
        });
        let numeric = usize::from(!self.has_several_files);
        grid(f, ["line", "statement", "dependence"].into_iter(), &Vec::from_iter(rows), numeric)
    }
}
