//! The program summary graph, after Callahan.
//!
//! Whatever a function reaches through a pointer parameter, and each global that it uses, has an
//! entry and an exit node, and a call and a return node wherever it is passed. *Binding* edges join
//! a call to the entry, and the exit to the return. A *reaching* edge says that a value can get
//! from an entry or return to a call or exit of the same function without being overwritten.
//!
//! Reaching edges are the def-use chains of a skeleton of the function, in which entries and
//! returns are the definitions, and calls and exits the uses.

use std::collections::{BTreeMap, BTreeSet};

use hashbrown::HashMap;
use weir_passes::analysis::Chains;
use weir_passes::analysis::memory::Root;
use weir_passes::ir::{
    Body, FuncId, Inst, InstKind, Locals, Location, Operand, Rvalue, TerminatorKind, Ty, Var,
};

use super::sites::{Calls, Site};
use crate::inspect::graph::{
    Colour, EdgeKind, Graph, Node, NodeId, NodeKind, Orientation, Shape, Stroke,
};

const ENTRY: NodeKind = NodeKind("entry", Shape::Double, Colour::Green);
const EXIT: NodeKind = NodeKind("exit", Shape::Double, Colour::Red);
const CALL: NodeKind = NodeKind("call", Shape::Rounded, Colour::Blue);
const RETURN: NodeKind = NodeKind("return", Shape::Rounded, Colour::Orange);

const BINDING: EdgeKind = EdgeKind("binding", Stroke::Solid, Colour::Grey);
const REACHING: EdgeKind = EdgeKind("reaching", Stroke::Dashed, Colour::Purple);

/// The entry and exit nodes of each function, or the call and return nodes of one site.
type Pairs = BTreeMap<Root, [NodeId; 2]>;

struct Builder<'a> {
    calls: &'a Calls<'a>,
    graph: Graph,
    formals: HashMap<FuncId, Pairs>,
}

/// A body with the same control flow as a function's, and a variable for each root.
struct Skeleton {
    body: Body,
    vars: HashMap<Root, Var>,
    /// The node that each instruction stands for. A store to the root has none.
    nodes: BTreeMap<Location, NodeId>,
}

pub(crate) fn program_summary(calls: &Calls<'_>) -> Graph {
    let graph = Graph::new("Program summary", Orientation::Down);
    let mut builder = Builder { calls, graph, formals: HashMap::new() };
    calls.users().for_each(|function| builder.add_formals(function));
    calls.users().for_each(|function| builder.add_body(function));
    builder.graph
}

impl Builder<'_> {
    fn name(&self, function: FuncId, root: Root) -> Option<String> {
        let subject = self.calls.subject;
        let is_named = !matches!(root, Root::Block(_) | Root::Unknown);
        subject.name_of(subject.body(function), root).filter(|_| is_named)
    }

    fn add_pair(&mut self, function: FuncId, line: u32, nodes: [Node; 2]) -> [NodeId; 2] {
        nodes.map(|node| {
            self.graph.add(node.within(self.calls.subject.name(function)).at_line(line))
        })
    }

    fn add_formals(&mut self, function: FuncId) {
        let (subject, mut pairs) = (self.calls.subject, Pairs::new());
        let line = subject.statement(subject.head(function)).line;
        for (root, _) in
            self.calls.memory.touches(function).into_iter().filter(|it| it.1.accesses())
        {
            if let Some(name) = self.name(function, root) {
                let nodes =
                    [&ENTRY, &EXIT].map(|kind| Node::new(kind, format!("{} {name}", kind.0)));
                pairs.insert(root, self.add_pair(function, line, nodes));
            }
        }
        self.formals.insert(function, pairs);
    }

    fn add_body(&mut self, function: FuncId) {
        let calls = self.calls;
        let sites =
            calls.sites[function].iter().map(|site| (site.at, self.add_site(function, site)));
        let sites: HashMap<_, _> = sites.collect();
        let skeleton = self.skeleton(function, &sites);
        let (chains, mut edges) = (Chains::compute(&skeleton.body), BTreeSet::new());
        let entries: HashMap<_, _> = self.formals[&function]
            .iter()
            .map(|(root, pair)| (skeleton.vars[root], pair[0]))
            .collect();
        for (&at, &user) in &skeleton.nodes {
            let sources = chains.definitions(at).filter_map(|definition| match definition.at {
                Some(at) => skeleton.nodes.get(&at),
                None => entries.get(&definition.var),
            });
            edges.extend(sources.map(|&source| (source, user)));
        }
        edges.into_iter().for_each(|(from, to)| self.graph.link(&REACHING, from, to, ""));
    }

    /// Adds a site's call and return nodes, with their binding edges.
    fn add_site(&mut self, function: FuncId, site: &Site) -> Pairs {
        let (subject, origins) = (self.calls.subject, self.calls.memory.origins(function));
        let line = subject.statement(site.stmt).line;
        let callee = if let [only] = site.targets[..] { subject.name(only) } else { "(*)" };
        let formals = site.targets.iter().filter_map(|target| self.formals.get(target)).flatten();
        let (formals, mut pairs) = (Vec::from_iter(formals.map(|it| (*it.0, *it.1))), Pairs::new());
        for (formal, [entry, exit]) in formals {
            let actuals = match formal {
                Root::Parameter(index) => origins.roots(site.call.args[index as usize]).collect(),
                global => vec![global],
            };
            for actual in actuals {
                let Some(name) = self.name(function, actual) else { continue };
                let node = |kind: &'static NodeKind| {
                    Node::new(kind, format!("{} {callee}: {name}", kind.0))
                        .details([format!("line {line}")])
                };
                let add = || self.add_pair(function, line, [&CALL, &RETURN].map(node));
                let [call, back] = *pairs.entry(actual).or_insert_with(add);
                self.graph.link(&BINDING, call, entry, "");
                self.graph.link(&BINDING, exit, back, "");
            }
        }
        pairs
    }

    fn skeleton(&self, function: FuncId, sites: &HashMap<Location, Pairs>) -> Skeleton {
        let (original, formals) = (self.calls.subject.body(function), &self.formals[&function]);
        let (mut locals, mut nodes) = (Locals::default(), BTreeMap::new());
        let (sink, zero) = (locals.add_temp(Ty::I64), Operand::int(Ty::I64, 0));
        let roots: BTreeSet<_> = sites.values().chain([formals]).flat_map(Pairs::keys).collect();
        let vars: HashMap<_, _> =
            roots.into_iter().map(|&it| (it, locals.add_temp(Ty::I64))).collect();
        let mut blocks = original.blocks().clone();
        for (block, data) in &mut blocks {
            let (stmt, insts) = (data.terminator.stmt, std::mem::take(&mut data.insts));
            let mut push = |dest, value, node: Option<NodeId>| {
                nodes.extend(node.map(|node| (Location { block, index: data.insts.len() }, node)));
                data.insts.push(Inst::assign(dest, Rvalue::Copy(value), stmt));
            };
            for (index, inst) in insts.iter().enumerate() {
                for (root, &[call, back]) in
                    sites.get(&Location { block, index }).into_iter().flatten()
                {
                    push(sink, vars[root].into(), Some(call));
                    push(vars[root], zero, Some(back));
                }
                if let Some(&var) =
                    self.overwritten(function, inst).and_then(|root| vars.get(&root))
                {
                    push(var, zero, None);
                }
            }
            if let TerminatorKind::Return(_) = data.terminator.kind {
                formals
                    .iter()
                    .for_each(|(root, pair)| push(sink, vars[root].into(), Some(pair[1])));
            }
            data.terminator.for_each_operand_mut(|operand| *operand = zero);
        }
        Skeleton { body: Body::new(locals, blocks), vars, nodes }
    }

    /// The root of which an instruction surely replaces the whole.
    fn overwritten(&self, function: FuncId, inst: &Inst) -> Option<Root> {
        let InstKind::Store(access, to, _) = inst.kind else { return None };
        let (memory, subject) = (&self.calls.memory, self.calls.subject);
        let root = memory.origins(function).start_of(to.base).filter(|_| to.offset == 0)?;
        let is_whole = match root.address() {
            Some(address) => subject.object(subject.body(function), address)?.1 == access.size(),
            None => !memory.touches(function).get(&root)?.is_wide(),
        };
        is_whole.then_some(root)
    }
}
