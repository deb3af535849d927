//! Finds counters and derived values in one walk over a loop.
//!
//! Every variable that the loop assigns is at first taken for a counter. An assignment that is not
//! a step disproves that, and what was derived from the variable is then dropped.

use hashbrown::HashMap;

use super::chain::{Chain, Link};
use super::wrapping::Guard;
use super::{Counter, Derived, Step};
use crate::ir::{
    Address, BinOp, Block, Body, Dominators, Inst, InstKind, Location, Loop, Loops, Operand,
    Rvalue, UnOp, Var,
};

/// The most operations between a counter and a value that is derived from it.
const CHAIN_LIMIT: usize = 8;

/// What is known of a variable that the loop assigns.
struct Variant {
    counter: Counter,
    is_disproved: bool,
    assignments: usize,
    /// Whether each assignment is in a block from which the loop goes on only at its header.
    changes_last: bool,
    /// The latest assignment that the walk has passed.
    changed_at: Option<Location>,
    /// The value that this assignment gave it.
    form: Option<Form>,
    linear_reads: usize,
}

/// A chain applied to the value that a variant, by index, had at some place.
#[derive(Clone)]
struct Form {
    root: usize,
    chain: Chain,
    at: Location,
}

struct Scan<'a> {
    dominators: &'a Dominators,
    indices: HashMap<Var, usize>,
    variants: Vec<Variant>,
}

pub(super) fn counters(body: &Body, id: Loop) -> Vec<Counter> {
    let (dominators, loops) = (body.dominators(), body.loops());
    let mut scan = Scan { dominators: &dominators, indices: HashMap::new(), variants: Vec::new() };
    scan.find_variants(body, &loops, id);
    for &block in loops.blocks(id) {
        for (index, inst) in body[block].insts.iter().enumerate() {
            scan.visit(inst, Location { block, index });
        }
        scan.visit_terminator(body, &loops, id, block);
    }
    let Scan { indices, variants, .. } = scan;
    let reads: Vec<_> = variants.iter().map(|variant| variant.linear_reads).collect();
    let finish = |Variant { mut counter, .. }| {
        for value in &mut counter.derived {
            value.linear_reads = reads[indices[&value.var]];
        }
        counter
    };
    variants.into_iter().filter(|variant| !variant.is_disproved).map(finish).collect()
}

impl Scan<'_> {
    fn find_variants(&mut self, body: &Body, loops: &Loops, id: Loop) {
        let cfg = body.cfg();
        for &block in loops.blocks(id) {
            let ends_iteration =
                |&next: &Block| next == loops[id].header || !loops.contains(id, next);
            let is_last = cfg.successors(block).iter().all(ends_iteration);
            for var in body[block].insts.iter().filter_map(Inst::def) {
                let index = *self.indices.entry(var).or_insert(self.variants.len());
                if index == self.variants.len() {
                    self.variants.push(Variant::new(var));
                }
                self.variants[index].assignments += 1;
                self.variants[index].changes_last &= is_last;
            }
        }
    }

    fn index_of(&self, operand: Operand) -> Option<usize> {
        self.indices.get(&operand.as_var()?).copied()
    }

    /// The form of a variant that is read at `at`: the one from its assignment if the root cannot
    /// have changed since, or else just itself.
    fn form_of(&self, index: usize, at: Location) -> Form {
        let variant = &self.variants[index];
        let is_current = |form: &&Form| {
            let root = &self.variants[form.root];
            let changed_here = root.changed_at.filter(|changed| changed.block == at.block);
            if form.at.block == at.block {
                return changed_here.is_none_or(|changed| changed.index <= form.at.index);
            }
            changed_here.is_none()
                && root.changes_last
                && variant.assignments == 1
                && self.dominators.dominates(form.at.block, at.block)
        };
        match variant.form.as_ref().filter(is_current) {
            Some(form) => Form { at, ..form.clone() },
            None => Form { root: index, chain: Chain::default(), at },
        }
    }

    /// The one variant that an rvalue reads, and what it does to it, if that is linear.
    fn as_link(&self, value: Rvalue) -> Option<(usize, Option<Link>)> {
        let (op, ty, a, b) = match value {
            Rvalue::Copy(a) => return Some((self.index_of(a)?, None)),
            Rvalue::Unary(op @ (UnOp::Sext | UnOp::Zext), _, a) => {
                return Some((self.index_of(a)?, Some(Link::Widen(op))));
            }
            Rvalue::Binary(op, ty, a, b) if ty.is_int() => (op, ty, a, b),
            _ => return None,
        };
        let (source, other) = match (self.index_of(a), self.index_of(b)) {
            (Some(source), None) => (source, b),
            (None, Some(source)) if op.swapped() == Some(op) => (source, a),
            _ => return None,
        };
        let link = match op {
            BinOp::Add => Link::Add(other),
            BinOp::Sub => Link::Sub(other),
            BinOp::Mul => Link::Mul(other),
            BinOp::Shl => {
                Link::Mul(op.eval(Operand::int(ty, 1).as_const()?, other.as_const()?)?.into())
            }
            _ => return None,
        };
        Some((source, Some(link)))
    }

    /// The form of an assigned value, and the variant that it was computed from.
    fn derive(&mut self, value: Rvalue, at: Location) -> Option<(Form, usize)> {
        let (source, link) = self.as_link(value)?;
        let mut form =
            Some(self.form_of(source, at)).filter(|form| form.chain.0.len() < CHAIN_LIMIT)?;
        form.chain.0.extend(link);
        self.variants[source].linear_reads += usize::from(form.root != source);
        Some((form, source))
    }

    fn visit(&mut self, inst: &Inst, at: Location) {
        let derived = match inst.kind {
            InstKind::Assign(_, Rvalue::Load(_, address)) | InstKind::Store(_, address, _) => {
                self.note_access(address, at);
                None
            }
            InstKind::Assign(_, value) => self.derive(value, at),
            InstKind::Call(_) => None,
        };
        if derived.is_none() {
            inst.for_each_use(|var| self.note_read(var));
        }
        let Some(var) = inst.def() else { return };
        let dest = self.indices[&var];
        self.variants[dest].changed_at = Some(at);
        self.variants[dest].form = None;
        match derived {
            Some((form, source)) if form.root == dest => {
                self.variants[dest].note_step(&form.chain, at);
                // After `t = i + 1; i = t`, the temporary is the counter.
                if source != dest && matches!(inst.kind, InstKind::Assign(_, Rvalue::Copy(_))) {
                    self.variants[source].form = Some(Form { chain: Chain::default(), ..form });
                }
            }
            Some((form, _)) => {
                let value = Derived { at, var, chain: form.chain.clone(), linear_reads: 0 };
                self.variants[form.root].counter.derived.push(value);
                self.variants[dest].form = Some(form);
                self.variants[dest].is_disproved = true;
            }
            None => self.variants[dest].is_disproved = true,
        }
    }

    fn visit_terminator(&mut self, body: &Body, loops: &Loops, id: Loop, block: Block) {
        body[block].terminator.for_each_use(|var| self.note_read(var));
        let Some(guard) = Guard::ending(body, loops, id, block) else { return };
        match (self.index_of(guard.stays_if.lhs), self.index_of(guard.stays_if.rhs)) {
            (Some(index), None) => self.variants[index].counter.guards.push(guard),
            (None, Some(index)) => {
                let stays_if = guard.stays_if.swapped();
                self.variants[index].counter.guards.push(Guard { stays_if, ..guard });
            }
            _ => {}
        }
    }

    fn note_access(&mut self, address: Address, at: Location) {
        if let Some(form) = self.index_of(address.base).map(|base| self.form_of(base, at)) {
            self.variants[form.root].counter.accesses.push((at, form.chain));
        }
    }

    fn note_read(&mut self, var: Var) {
        if let Some(&index) = self.indices.get(&var) {
            self.variants[index].counter.other_reads += 1;
        }
    }
}

impl Variant {
    fn new(var: Var) -> Self {
        let (steps, derived, accesses, guards) = Default::default();
        Self {
            counter: Counter { var, steps, derived, accesses, guards, other_reads: 0 },
            is_disproved: false,
            assignments: 0,
            changes_last: true,
            changed_at: None,
            form: None,
            linear_reads: 0,
        }
    }

    fn note_step(&mut self, chain: &Chain, at: Location) {
        match chain.0[..] {
            [Link::Add(amount)] => self.counter.steps.push(Step { at, amount, is_downward: false }),
            [Link::Sub(amount)] => self.counter.steps.push(Step { at, amount, is_downward: true }),
            _ => self.is_disproved = true,
        }
    }
}
