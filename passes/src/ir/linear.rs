//! Linear three-address code, as front ends write it, and its partition into basic blocks.

use cranelift_entity::{EntityRef, PrimaryMap, SecondaryMap};
use weir_vm::scalar::Fault;

use super::block::{BlockData, TerminatorKind};
use super::body::Body;
use super::ids::{Block, Label, Stmt};
use super::inst::Inst;
use super::locals::Locals;

#[derive(Clone, Debug)]
enum Line {
    Label(Label),
    Inst(Inst),
    Transfer(TerminatorKind<Label>, Stmt),
}

/// A function's body as a list of instructions, labels and jumps.
#[derive(Clone, Debug)]
pub struct LinearBody {
    /// Its variables and stack slots.
    pub locals: Locals,
    lines: Vec<Line>,
    label_count: usize,
    start: Stmt,
}

impl LinearBody {
    /// An empty body for the function whose head is the statement `start`.
    pub fn new(start: Stmt) -> Self {
        Self { locals: Locals::default(), lines: Vec::new(), label_count: 0, start }
    }

    /// A label that is not placed yet.
    pub fn new_label(&mut self) -> Label {
        self.label_count += 1;
        Label::new(self.label_count - 1)
    }

    /// Places a label before whatever comes next.
    pub fn place(&mut self, label: Label) {
        self.lines.push(Line::Label(label));
    }

    /// Appends an instruction.
    pub fn push(&mut self, inst: Inst) {
        self.lines.push(Line::Inst(inst));
    }

    /// Appends a jump, branch, switch, return or trap.
    pub fn transfer(&mut self, kind: TerminatorKind<Label>, stmt: Stmt) {
        self.lines.push(Line::Transfer(kind, stmt));
    }

    /// Cuts the list into basic blocks at its leaders: the first line, every label that is jumped
    /// to, and every line after a transfer. Running off the end traps.
    ///
    /// # Panics
    ///
    /// If a label is jumped to but never placed.
    pub fn partition(self) -> Body {
        let mut is_target = SecondaryMap::<Label, bool>::new();
        for line in &self.lines {
            if let Line::Transfer(kind, _) = line {
                kind.targets().into_iter().for_each(|label| is_target[label] = true);
            }
        }
        let mut cutter = Cutter { last: self.start, open: Some(Vec::new()), closed: Vec::new() };
        let mut block_of = SecondaryMap::<Label, Option<Block>>::new();
        for line in self.lines {
            match line {
                Line::Label(label) if is_target[label] => {
                    block_of[label] = Some(cutter.lead(label))
                }
                Line::Label(_) => {}
                Line::Inst(inst) => cutter.push(inst),
                Line::Transfer(kind, stmt) => cutter.close(kind, stmt),
            }
        }
        if cutter.open.is_some() {
            cutter.close(TerminatorKind::Trap(Fault::Unreachable), cutter.last);
        }
        let blocks = cutter.closed.into_iter().map(|(insts, kind, stmt)| {
            let kind = kind.map_targets(|label| block_of[label].expect("a target is placed"));
            BlockData::new(insts, kind, stmt)
        });
        Body::new(self.locals, blocks.collect::<PrimaryMap<_, _>>())
    }
}

/// The blocks cut so far, with their targets still labels.
struct Cutter {
    closed: Vec<(Vec<Inst>, TerminatorKind<Label>, Stmt)>,
    open: Option<Vec<Inst>>,
    last: Stmt,
}

impl Cutter {
    fn push(&mut self, inst: Inst) {
        self.last = inst.stmt;
        self.open.get_or_insert_default().push(inst);
    }

    fn close(&mut self, kind: TerminatorKind<Label>, stmt: Stmt) {
        self.last = stmt;
        self.closed.push((self.open.take().unwrap_or_default(), kind, stmt));
    }

    /// The block that starts at `label`. Adjacent labels share one, but never the entry.
    fn lead(&mut self, label: Label) -> Block {
        if self.open.as_ref().is_some_and(|insts| !insts.is_empty() || self.closed.is_empty()) {
            self.close(TerminatorKind::Jump(label), self.last);
        }
        self.open.get_or_insert_default();
        Block::new(self.closed.len())
    }
}
