//! The dependence graphs as `weir graph` shows them, with a node for each statement.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use hashbrown::{HashMap, HashSet};
use weir_passes::analysis::dependence::{
    Action, Node as Step, Place, Port, SystemGraph, Target, Vertex,
};
use weir_passes::ir::{FuncId, Stmt};

use super::name_of;
use crate::inspect::UnknownFunction;
use crate::inspect::graph::{
    Colour, EdgeKind, Graph, Node, NodeId, NodeKind, Orientation, Shape, Stroke,
};
use crate::inspect::lookup::parameter_name;
use crate::inspect::slice::Slicer;
use crate::inspect::slice::source::Source;
use crate::inspect::text::shortened;

const ENTRY: NodeKind = NodeKind("entry", Shape::Double, Colour::Green);
const STATEMENT: NodeKind = NodeKind("statement", Shape::Box, Colour::Grey);
const FORMAL_IN: NodeKind = NodeKind("formal-in", Shape::Rounded, Colour::Green);
const FORMAL_OUT: NodeKind = NodeKind("formal-out", Shape::Rounded, Colour::Orange);
const ACTUAL_IN: NodeKind = NodeKind("actual-in", Shape::Rounded, Colour::Blue);
const ACTUAL_OUT: NodeKind = NodeKind("actual-out", Shape::Rounded, Colour::Purple);

const CONTROL: EdgeKind = EdgeKind("control", Stroke::Solid, Colour::Grey);
const DATA: EdgeKind = EdgeKind("data", Stroke::Dashed, Colour::Blue);
const CALL: EdgeKind = EdgeKind("call", Stroke::Solid, Colour::Green);
const PARAMETER_IN: EdgeKind = EdgeKind("parameter-in", Stroke::Dotted, Colour::Green);
const PARAMETER_OUT: EdgeKind = EdgeKind("parameter-out", Stroke::Dotted, Colour::Orange);
const SUMMARY: EdgeKind = EdgeKind("summary", Stroke::Dashed, Colour::Red);

const LABEL_WIDTH: usize = 60;

/// The variables that an edge carries.
type Names<'a> = BTreeSet<&'a str>;

struct Painter<'a> {
    source: &'a Source,
    system: &'a SystemGraph,
    /// Whether the values that pass through calls have nodes.
    has_ports: bool,
    picture: Graph,
    nodes: HashMap<Vertex, NodeId>,
    edges: BTreeMap<(NodeId, NodeId, &'static str), (&'static EdgeKind, Names<'a>)>,
}

impl Slicer {
    /// The program dependence graph of each function, or of those with one name.
    pub(crate) fn program_graph(&self, function: Option<&str>) -> Result<Graph, UnknownFunction> {
        let functions = self.source.subject.functions(function)?;
        Ok(self.paint("Program dependence graph", &self.graph_of(&functions), functions, false))
    }

    /// The system dependence graph of all functions, or of those that one leads to through at most
    /// `depth` calls.
    pub(crate) fn system_graph(
        &self,
        function: Option<&str>,
        depth: Option<usize>,
    ) -> Result<Graph, UnknownFunction> {
        let mut functions = self.source.subject.functions(function)?;
        let system = self.graph_of(&functions);
        let (mut seen, mut done) = (functions.iter().copied().collect::<HashSet<_>>(), 0);
        for _ in 0..depth.unwrap_or(usize::MAX) {
            let sites = functions[done..].iter().flat_map(|&it| system.flows[it].sites.values());
            let callees = sites.flat_map(|site| &site.callees).copied();
            let news: Vec<_> = callees.filter(|&callee| seen.insert(callee)).collect();
            if news.is_empty() {
                break;
            }
            done = functions.len();
            functions.extend(news);
        }
        Ok(self.paint("System dependence graph", &system, functions, true))
    }

    fn graph_of(&self, functions: &[FuncId]) -> Rc<SystemGraph> {
        self.graph(&Target::of(functions.iter().map(|&it| self.source.subject.start(it)).collect()))
    }

    fn paint(
        &self,
        title: &str,
        system: &SystemGraph,
        mut functions: Vec<FuncId>,
        has_ports: bool,
    ) -> Graph {
        let source = &self.source;
        functions.retain(|&function| source.is_users(function));
        let (picture, nodes, edges) =
            (Graph::new(title, Orientation::Down), HashMap::new(), BTreeMap::new());
        let mut painter = Painter { source, system, has_ports, picture, nodes, edges };
        functions.iter().for_each(|&function| painter.add_nodes(function));
        for &function in &functions {
            system.flows[function]
                .steps
                .keys()
                .for_each(|step| painter.add_edges((function, step)));
        }
        let Painter { mut picture, edges, .. } = painter;
        for ((from, to, _), (kind, names)) in edges {
            picture.link(kind, from, to, Vec::from_iter(names).join(", "));
        }
        picture
    }
}

impl<'a> Painter<'a> {
    fn add_nodes(&mut self, function: FuncId) {
        let (source, name) = (self.source, self.source.subject.name(function));
        let head = source.statement(source.subject.head(function)).line;
        let entry = self.picture.add(Node::new(&ENTRY, name).within(name).at_line(head));
        let mut statements = HashMap::<Stmt, NodeId>::new();
        for (step, data) in &self.system.flows[function].steps {
            let stmt = data.stmt.filter(|&stmt| source.is_listed(stmt));
            let line = stmt.map_or(head, |stmt| source.statement(stmt).line);
            let port = self.port(function, data.action).filter(|_| self.has_ports);
            let mut add = |node: Node| self.picture.add(node.within(name).at_line(line));
            let node = match (port, stmt, data.action) {
                (Some(port), ..) => add(port),
                (_, Some(stmt), _) => *statements.entry(stmt).or_insert_with(|| {
                    let text = source.subject.text(stmt);
                    add(Node::new(&STATEMENT, format!("{line}: {}", shortened(&text, LABEL_WIDTH))))
                }),
                (.., Action::Entry | Action::FormalIn(_)) => entry,
                _ if data.stmt.is_some() && !data.defs.is_empty() => entry,
                _ => continue,
            };
            self.nodes.insert((function, step), node);
        }
    }

    fn port(&self, function: FuncId, action: Action) -> Option<Node> {
        let (kind, port, owner) = match action {
            _ if self.source.subject.is_textbook() => return None,
            Action::FormalIn(port) => (&FORMAL_IN, port, function),
            Action::FormalOut(port) => (&FORMAL_OUT, port, function),
            Action::ActualIn(site, port) => {
                (&ACTUAL_IN, port, self.system.flows[function].sites[site].callees[0])
            }
            Action::ActualOut(_, port) => (&ACTUAL_OUT, port, function),
            _ => return None,
        };
        let label = match port {
            Port::Argument(index) => {
                parameter_name(self.source.subject.body(owner), index as usize)
                    .map_or_else(|| format!("argument {}", index + 1), String::from)
            }
            Port::Cell(cell) => {
                let name = name_of(self.source, self.system, owner, Place::Cell(cell));
                name.unwrap_or("(temporary)").into()
            }
            Port::Result => "result".into(),
        };
        Some(Node::new(kind, label))
    }

    fn add_edges(&mut self, vertex: Vertex) {
        let (system, (function, step)) = (self.system, vertex);
        let flow = &system.flows[function];
        for &decider in &flow.control[step] {
            self.link(&CONTROL, (function, decider), vertex, Names::new());
        }
        for source in self.definitions(vertex) {
            let carried =
                flow.steps[source].defs.iter().filter(|it| flow.steps[step].uses.contains(&it.0));
            let names = carried.filter_map(|def| name_of(self.source, system, function, def.0));
            self.link(&DATA, (function, source), vertex, names.collect());
        }
        for callee in system.in_callees(vertex).filter(|_| self.has_ports).collect::<Vec<_>>() {
            match flow.steps[step].action {
                Action::Call(_) => self.link(&CALL, vertex, callee, Names::new()),
                Action::ActualIn(..) => self.link(&PARAMETER_IN, vertex, callee, Names::new()),
                _ => self.link(&PARAMETER_OUT, callee, vertex, Names::new()),
            }
        }
        if self.has_ports {
            let link = |input| self.link(&SUMMARY, (function, input), vertex, Names::new());
            system.summary_sources(vertex, link);
        }
    }

    /// The steps whose values a step takes, seen through any merges.
    fn definitions(&self, vertex: Vertex) -> Vec<Step> {
        let (mut found, mut seen) = (Vec::new(), HashSet::new());
        let mut pending = self.system.data_sources(vertex).to_vec();
        while let Some(node) = pending.pop() {
            match self.system.step((vertex.0, node)) {
                _ if !seen.insert(node) => {}
                Some(_) => found.push(node),
                None => pending.extend(self.system.data_sources((vertex.0, node))),
            }
        }
        found
    }

    fn link(&mut self, kind: &'static EdgeKind, from: Vertex, to: Vertex, names: Names<'a>) {
        let (Some(&tail), Some(&head)) = (self.nodes.get(&from), self.nodes.get(&to)) else {
            return;
        };
        // Within one statement, only what comes round a loop is worth showing.
        if tail != head || from.1 >= to.1 {
            self.edges.entry((tail, head, kind.0)).or_insert((kind, Names::new())).1.extend(names);
        }
    }
}
