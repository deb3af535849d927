//! The module interconnection graph: files, and the calls and globals that couple them.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use weir_passes::ir::{FuncId, Operand};

use super::sites::Calls;
use crate::inspect::graph::{Colour, EdgeKind, Graph, Node, NodeKind, Orientation, Shape, Stroke};

const FILE: NodeKind = NodeKind("file", Shape::Box, Colour::Blue);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Coupling {
    Calls,
    Reads,
    Writes,
    /// It takes the address of a function or a global.
    RefersTo,
}

impl Coupling {
    fn kind(self) -> &'static EdgeKind {
        match self {
            Self::Calls => &EdgeKind("calls", Stroke::Solid, Colour::Grey),
            Self::Reads => &EdgeKind("reads", Stroke::Dashed, Colour::Green),
            Self::Writes => &EdgeKind("writes", Stroke::Dashed, Colour::Red),
            Self::RefersTo => &EdgeKind("refers-to", Stroke::Dotted, Colour::Purple),
        }
    }
}

pub(crate) fn modules(calls: &Calls<'_>) -> Graph {
    let (subject, decls) = (calls.subject, &calls.subject.program.decls);
    let home = |address| match address {
        Operand::Function(id) if subject.is_users(id) => {
            Some((subject.file_of(id), subject.name(id)))
        }
        Operand::Global(id, _) => Some((subject.home(id)?, &*decls.globals[id].name)),
        _ => None,
    };
    let mut files = BTreeMap::<&str, usize>::new();
    let mut edges = BTreeMap::<_, BTreeSet<&str>>::new();
    for function in calls.users() {
        let from = subject.file_of(function);
        *files.entry(from).or_default() += 1;
        for (address, coupling) in couplings(calls, function) {
            if let Some((to, name)) = home(address).filter(|it| it.0 != from) {
                files.entry(to).or_default();
                edges.entry((&**from, &**to, coupling)).or_default().insert(name);
            }
        }
    }
    let mut graph = Graph::new("Modules", Orientation::Down);
    let folder = common_folder(files.keys().copied());
    let nodes = files.into_iter().map(|(file, count)| {
        let label = Path::new(file).strip_prefix(folder).map_or(file.into(), Path::to_string_lossy);
        let size = format!("{count} function{}", if count == 1 { "" } else { "s" });
        (file, graph.add(Node::new(&FILE, label).details([size])))
    });
    let nodes: BTreeMap<_, _> = nodes.collect();
    for ((from, to, coupling), names) in edges {
        graph.link(coupling.kind(), nodes[from], nodes[to], Vec::from_iter(names).join("\n"));
    }
    graph
}

/// The functions and globals that a function names, and what it does with each.
fn couplings(calls: &Calls<'_>, function: FuncId) -> BTreeSet<(Operand, Coupling)> {
    let (body, mut found) = (calls.subject.body(function), BTreeSet::new());
    let mut named = BTreeSet::new();
    body.for_each_operand(|_, operand| {
        named.extend(operand.is_address().then(|| operand.split_offset().0));
    });
    found.extend(body.direct_calls().map(|it| (Operand::Function(it.1), Coupling::Calls)));
    for (_, inst) in body.insts() {
        calls.memory.for_each_touch(function, inst, |root, touch| {
            if let Some(address) = root.address()
                && named.contains(&address)
            {
                found.extend(touch.reads().then_some((address, Coupling::Reads)));
                found.extend(touch.writes().then_some((address, Coupling::Writes)));
            }
        });
    }
    let is_accessed = |&address: &Operand| {
        [Coupling::Reads, Coupling::Writes].iter().any(|&it| found.contains(&(address, it)))
    };
    named.retain(|address| !is_accessed(address));
    found.extend(named.into_iter().map(|address| (address, Coupling::RefersTo)));
    found
}

/// The folder that most files are in, which their labels leave out.
fn common_folder<'a>(files: impl Iterator<Item = &'a str>) -> &'a Path {
    let mut counts = BTreeMap::<&Path, usize>::new();
    files
        .filter_map(|file| Path::new(file).parent())
        .for_each(|it| *counts.entry(it).or_default() += 1);
    let total: usize = counts.values().sum();
    counts.into_iter().find(|it| 2 * it.1 > total).map_or(Path::new(""), |it| it.0)
}
