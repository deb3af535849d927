//! The call graph, with an edge for each call or for each callee, and the structure chart.

use std::collections::BTreeMap;

use hashbrown::HashMap;
use weir_passes::analysis::memory::{Root, Touch};
use weir_passes::ir::FuncId;

use super::sites::Calls;
use crate::inspect::graph::{
    Colour, EdgeKind, Graph, Node, NodeId, NodeKind, Orientation, Shape, Stroke,
};
use crate::inspect::lookup::parameter_name;

const FUNCTION: NodeKind = NodeKind("function", Shape::Box, Colour::Blue);
const EXTERNAL: NodeKind = NodeKind("external", Shape::Rounded, Colour::Grey);

const DIRECT: EdgeKind = EdgeKind("direct", Stroke::Solid, Colour::Grey);
const INDIRECT: EdgeKind = EdgeKind("indirect", Stroke::Dashed, Colour::Purple);

fn without_edges(calls: &Calls<'_>) -> (Graph, HashMap<FuncId, NodeId>) {
    let mut graph = Graph::new("Calls", Orientation::Right);
    let nodes = calls.functions.iter().map(|&it| (it, graph.add(node(calls, it)))).collect();
    (graph, nodes)
}

/// One edge for a pair of functions. It is direct if any of their calls is.
pub(crate) fn compact_call_graph(calls: &Calls<'_>) -> Graph {
    let (mut graph, nodes) = without_edges(calls);
    for &caller in &calls.functions {
        let mut callees = BTreeMap::<NodeId, bool>::new();
        for site in &calls.sites[caller] {
            site.targets
                .iter()
                .for_each(|it| *callees.entry(nodes[it]).or_default() |= !site.is_indirect());
        }
        for (callee, is_direct) in callees {
            graph.link(if is_direct { &DIRECT } else { &INDIRECT }, nodes[&caller], callee, "");
        }
    }
    graph
}

pub(crate) fn call_graph(calls: &Calls<'_>) -> Graph {
    let (mut graph, nodes) = without_edges(calls);
    for &caller in &calls.functions {
        let arguments =
            if calls.subject.is_users(caller) { calls.arguments(caller) } else { Vec::new() };
        for (index, site) in calls.sites[caller].iter().enumerate() {
            let label = arguments.get(index).map(|it| format!("({it})")).unwrap_or_default();
            let kind = if site.is_indirect() { &INDIRECT } else { &DIRECT };
            site.targets.iter().for_each(|it| graph.link(kind, nodes[&caller], nodes[it], &label));
        }
    }
    graph
}

fn node(calls: &Calls<'_>, function: FuncId) -> Node {
    let (subject, name) = (calls.subject, calls.subject.name(function));
    if !subject.is_users(function) {
        return Node::new(&EXTERNAL, name);
    }
    Node::new(&FUNCTION, name).at_line(subject.statement(subject.head(function)).line)
}

/// A box lists the globals that its function uses, callees included.
pub(crate) fn structure_chart(calls: &Calls<'_>) -> Graph {
    let mut graph = Graph::new("Structure chart", Orientation::Down);
    let mut add =
        |function| (function, graph.add(node(calls, function).details(globals(calls, function))));
    let nodes: HashMap<_, NodeId> = calls.users().map(&mut add).collect();
    for caller in calls.users() {
        // For each callee: whether any call is direct, and whether any uses the result.
        let mut callees = BTreeMap::<FuncId, (bool, bool)>::new();
        for site in &calls.sites[caller] {
            for callee in site.targets.iter().flat_map(|&target| behind(calls, target)) {
                let (is_direct, has_result) = callees.entry(callee).or_default();
                *is_direct |= !site.is_indirect() && site.targets == [callee];
                *has_result |= site.call.dest.is_some() || site.targets != [callee];
            }
        }
        for (callee, (is_direct, has_result)) in callees {
            let kind = if is_direct { &DIRECT } else { &INDIRECT };
            graph.link(kind, nodes[&caller], nodes[&callee], couples(calls, callee, has_result));
        }
    }
    graph
}

/// A function of the user's, or those that a library function may call back.
fn behind(calls: &Calls<'_>, target: FuncId) -> Vec<FuncId> {
    match calls.subject.is_users(target) {
        true => vec![target],
        false => calls.sites[target].iter().flat_map(|site| site.targets.clone()).collect(),
    }
}

fn globals(calls: &Calls<'_>, function: FuncId) -> Vec<String> {
    let (subject, interface) = (calls.subject, calls.memory.touches(function));
    let listed = |heading, has: fn(Touch) -> bool| {
        let globals = interface.iter().filter(|it| matches!(it.0, Root::Global(_)) && has(*it.1));
        list(heading, globals.filter_map(|it| subject.name_of(subject.body(function), *it.0)))
    };
    [listed("reads", Touch::reads), listed("writes", Touch::writes)].into_iter().flatten().collect()
}

/// The data that goes down into a function, and that comes back up.
fn couples(calls: &Calls<'_>, callee: FuncId, has_result: bool) -> String {
    let (body, interface) = (calls.subject.body(callee), calls.memory.touches(callee));
    let (mut down, mut up) = (Vec::new(), Vec::new());
    let returns = calls.subject.program.decls.functions[callee].signature.result.is_some();
    for index in 0..body.locals.params.len() {
        let touch = interface.get(&Root::Parameter(index as u32)).copied().unwrap_or_default();
        match parameter_name(body, index) {
            Some(name) if touch.accesses() => {
                down.extend(touch.reads().then(|| format!("*{name}")));
                up.extend(touch.writes().then(|| format!("*{name}")));
            }
            Some(name) => down.push(name.into()),
            // The hidden parameters: where a struct result goes, and the variadic extras.
            None if index == 0 && touch.writes() => up.push("result".into()),
            None => down.push("...".into()),
        }
    }
    up.extend((returns && has_result).then(|| "result".into()));
    let lines = [list("in:", down.into_iter()), list("out:", up.into_iter())];
    lines.into_iter().flatten().collect::<Vec<_>>().join("\n")
}

fn list(heading: &str, names: impl Iterator<Item = String>) -> Option<String> {
    let names: Vec<_> = names.collect();
    (!names.is_empty()).then(|| format!("{heading} {}", names.join(", ")))
}
