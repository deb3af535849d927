//! A function as rules see it: a graph whose shape no rewrite changes.
//!
//! Each instruction starts out alone in a *site*. A rewrite only changes what sites hold, so all
//! that is built on the graph stays valid. Every loop has an empty site before it, jumps are not
//! instructions, and there is one exit, which every site can reach.

use std::sync::Arc;

use cranelift_entity::{PrimaryMap, SecondaryMap, entity_impl};
use smallvec::SmallVec;

use crate::analysis::Aliasing;
use crate::ir::{
    Block, Body, Cfg, Declarations, FuncId, Inst, Locals, Loop, Loops, Operand, Stmt, Terminator,
    TerminatorKind,
};

/// An instruction. It keeps its identity when it is rewritten.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Node(u32);
entity_impl!(Node);

/// A vertex of the graph. Sites are numbered in reverse postorder, from the entry to the exit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Site(u32);
entity_impl!(Site);

/// What a node holds. To a rule, a branch or a return is an instruction like any other.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Code {
    Inst(Inst),
    Terminator(Terminator),
}

impl Code {
    pub(super) fn inst(&self) -> Option<&Inst> {
        if let Self::Inst(inst) = self { Some(inst) } else { None }
    }

    pub(super) fn stmt(&self) -> Stmt {
        match self {
            Self::Inst(inst) => inst.stmt,
            Self::Terminator(terminator) => terminator.stmt,
        }
    }

    pub(super) fn operands(&self) -> SmallVec<[Operand; 3]> {
        let mut operands = SmallVec::new();
        match self {
            Self::Inst(inst) => inst.for_each_operand(|operand| operands.push(operand)),
            Self::Terminator(end) => end.for_each_operand(|operand| operands.push(operand)),
        }
        operands
    }
}

pub(super) struct NodeData {
    pub code: Code,
    pub site: Site,
}

pub(super) struct SiteData {
    pub nodes: SmallVec<[Node; 2]>,
    pub successors: SmallVec<[Site; 2]>,
    /// The closest loop around it.
    pub within: Option<Loop>,
    home: Home,
}

/// Where a site's instructions go in the body.
#[derive(Clone, Copy)]
enum Home {
    Block(Block),
    Preheader(Loop),
    Exit,
}

pub(super) struct Flow<'a> {
    pub decls: &'a Declarations,
    pub function: FuncId,
    pub locals: Locals,
    pub aliasing: Aliasing<'a>,
    pub loops: Arc<Loops>,
    pub nodes: PrimaryMap<Node, NodeData>,
    pub sites: PrimaryMap<Site, SiteData>,
    /// The sites that rewrites have changed, in order, with repeats.
    pub edits: Vec<Site>,
    /// How often `aliasing` has been computed anew.
    pub epoch: usize,
    /// By block: its first site, and one past its last.
    extents: SecondaryMap<Block, (u32, u32)>,
}

impl<'a> Flow<'a> {
    pub(super) fn new(body: &Body, decls: &'a Declarations, function: FuncId) -> Self {
        let mut flow = Self {
            decls,
            function,
            locals: body.locals.clone(),
            aliasing: Aliasing::new(body, decls),
            loops: body.loops(),
            nodes: PrimaryMap::new(),
            sites: PrimaryMap::new(),
            edits: Vec::new(),
            epoch: 0,
            extents: SecondaryMap::new(),
        };
        let cfg = body.cfg();
        cfg.reverse_postorder().iter().for_each(|&block| flow.add_block(body, block));
        flow.add_site(Home::Exit, None, None);
        flow.connect(&cfg);
        flow
    }

    /// A jump gets an empty site, so that every block has one.
    fn add_block(&mut self, body: &Body, block: Block) {
        if let Some(id) = self.loop_headed_by(block) {
            self.add_site(Home::Preheader(id), self.loops[id].parent, None);
        }
        let (start, end) = (self.sites.len(), &body[block].terminator);
        let end =
            (!matches!(end.kind, TerminatorKind::Jump(_))).then(|| Code::Terminator(end.clone()));
        let insts = body[block].insts.iter().map(|inst| Some(Code::Inst(inst.clone())));
        for code in insts.chain([end]) {
            self.add_site(Home::Block(block), self.loops.innermost(block), code);
        }
        self.extents[block] = (start as u32, self.sites.len() as u32);
    }

    /// Adds a site that falls through to the next.
    fn add_site(&mut self, home: Home, within: Option<Loop>, code: Option<Code>) {
        let site = self.sites.next_key();
        let nodes = code.into_iter().map(|code| self.nodes.push(NodeData { code, site })).collect();
        let next = (!matches!(home, Home::Exit)).then_some(Site(site.0 + 1));
        self.sites.push(SiteData { nodes, successors: next.into_iter().collect(), within, home });
    }

    /// Adds the edges between blocks. A cycle with no way out gets one, for else a condition on the
    /// paths to the exit would say nothing about what happens in it.
    fn connect(&mut self, cfg: &Cfg) {
        let can_end = blocks_that_can_end(cfg);
        for &block in cfg.reverse_postorder() {
            let targets = cfg.successors(block);
            let enter = |&target: &Block| {
                let is_entrance = |id| !self.loops.contains(id, block);
                let preheader = self.loop_headed_by(target).is_some_and(is_entrance);
                Site(self.extents[target].0 - u32::from(preheader))
            };
            let mut successors: SmallVec<_> = targets.iter().map(enter).collect();
            let goes_back = targets.iter().any(|&target| cfg.rank(target) <= cfg.rank(block));
            if targets.is_empty() || goes_back && !can_end[block] {
                successors.push(self.exit());
            }
            self.sites[Site(self.extents[block].1 - 1)].successors = successors;
        }
    }

    fn loop_headed_by(&self, block: Block) -> Option<Loop> {
        self.loops.innermost(block).filter(|&id| self.loops[id].header == block)
    }

    pub(super) fn entry(&self) -> Site {
        Site(0)
    }

    pub(super) fn exit(&self) -> Site {
        Site(self.sites.len() as u32 - 1)
    }

    pub(super) fn header(&self, id: Loop) -> Site {
        Site(self.extents[self.loops[id].header].0)
    }

    pub(super) fn preheader(&self, id: Loop) -> Site {
        Site(self.header(id).0 - 1)
    }

    /// The loops around a site, from the inside out.
    pub(super) fn loops_around(&self, site: Site) -> impl Iterator<Item = Loop> {
        std::iter::successors(self.sites[site].within, |&id| self.loops[id].parent)
    }

    /// The instructions in a loop and in those inside it.
    pub(super) fn nodes_in(&self, id: Loop) -> impl Iterator<Item = Node> {
        let sites = self.loops.blocks(id).iter().flat_map(move |&block| {
            let (start, end) = self.extents[block];
            let has_preheader = self.loop_headed_by(block).is_some_and(|inner| inner != id);
            start - u32::from(has_preheader)..end
        });
        sites.flat_map(|site| self.sites[Site(site)].nodes.iter().copied())
    }

    /// The instructions that have not been deleted.
    pub(super) fn live_nodes(&self) -> impl Iterator<Item = Node> {
        self.sites.values().flat_map(|site| site.nodes.iter().copied())
    }

    /// A node's place in its site, unless it has been deleted.
    pub(super) fn position(&self, node: Node) -> Option<usize> {
        self.sites[self.nodes[node].site].nodes.iter().position(|&other| other == node)
    }

    /// What its site holds before a node, and after it.
    pub(super) fn neighbours(&self, node: Node) -> (&[Node], &[Node]) {
        let nodes = &self.sites[self.nodes[node].site].nodes;
        let index = self.position(node).expect("the node has not been deleted");
        (&nodes[..index], &nodes[index + 1..])
    }

    pub(super) fn insert(&mut self, site: Site, index: usize, code: Code) -> Node {
        self.edits.push(site);
        let node = self.nodes.push(NodeData { code, site });
        self.sites[site].nodes.insert(index, node);
        node
    }

    pub(super) fn replace(&mut self, node: Node, code: Code) {
        self.edits.push(self.nodes[node].site);
        self.nodes[node].code = code;
    }

    pub(super) fn delete(&mut self, node: Node) {
        let site = self.nodes[node].site;
        self.edits.push(site);
        self.sites[site].nodes.retain(|other| *other != node);
    }

    /// Follows the pointers again, through the rewrites of the body that this was made from.
    pub(super) fn renew_aliasing(&mut self, original: &Body) {
        let mut body = original.clone();
        self.write_back(&mut body);
        self.aliasing = Aliasing::new(&body, self.decls);
        self.epoch += 1;
    }

    /// Carries the rewrites over to the body that this was made from.
    pub(super) fn write_back(&self, body: &mut Body) {
        body.locals = self.locals.clone();
        body.cfg().reverse_postorder().iter().for_each(|&block| body.insts_mut(block).clear());
        let mut before_loops = Vec::new();
        for site in self.sites.values() {
            for code in site.nodes.iter().map(|&node| self.nodes[node].code.clone()) {
                match (site.home, code) {
                    (Home::Block(block), Code::Inst(inst)) => body.insts_mut(block).push(inst),
                    (Home::Block(block), Code::Terminator(end)) => {
                        body.set_terminator(block, end.kind)
                    }
                    (Home::Preheader(id), Code::Inst(inst)) => before_loops.push((id, inst)),
                    _ => unreachable!("only blocks have terminators, and the exit stays empty"),
                }
            }
        }
        let wanted: Vec<_> = before_loops.iter().map(|entry| entry.0).collect();
        body.with_preheaders(wanted.into_iter(), |body, preheaders| {
            for (id, inst) in before_loops {
                body.insts_mut(preheaders[&id]).push(inst);
            }
        });
    }
}

fn blocks_that_can_end(cfg: &Cfg) -> SecondaryMap<Block, bool> {
    let mut can_end = SecondaryMap::new();
    let mut stack = cfg.reverse_postorder().to_vec();
    stack.retain(|&block| cfg.successors(block).is_empty());
    while let Some(block) = stack.pop() {
        if !std::mem::replace(&mut can_end[block], true) {
            stack.extend(cfg.predecessors(block));
        }
    }
    can_end
}
