//! Numbers the terms of one function, so that a diagram can speak of them.
//!
//! A code is a class and then an index. A code that is not given out yet satisfies every inequality
//! and no equation, which is right for any term that a rewrite brings in later.

use cranelift_entity::{EntityRef, SecondaryMap};
use hashbrown::HashMap;

use crate::ir::Var;
use crate::rules::callees::Callees;
use crate::rules::flow::{Flow, Site};
use crate::rules::step::Step;
use crate::rules::term::Term;

pub(super) const CLASS_BITS: usize = 2;

/// How a callee sees a term.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Class {
    /// As the caller does, and by the same code.
    Global,
    /// As [`Term::Foreign`]. The index is that of the variable.
    Variable,
    /// As [`Term::foreign_load`].
    Memory,
    /// As [`Term::Foreign`].
    Other,
}

pub(super) struct Codes<'a> {
    callees: &'a Callees<'a>,
    /// The number of bits in an index.
    index_bits: usize,
    /// Whether an index did not fit, so that nothing computed since can be trusted.
    pub has_overflowed: bool,
    codes: HashMap<Term, u32>,
    /// The terms of these two classes, by index.
    memory: Vec<Term>,
    other: Vec<Term>,
    /// The expressions of the function's instructions, in order of appearance.
    pub expressions: Vec<Term>,
    /// By variable: the codes of the expressions that read it.
    readers: SecondaryMap<Var, Vec<u32>>,
    /// All loads that have a code.
    loads: Vec<(Term, u32)>,
    /// How many of the flow's edits have been looked at.
    edits_seen: usize,
}

impl<'a> Codes<'a> {
    pub(super) fn new(flow: &Flow<'_>, callees: &'a Callees<'a>, index_bits: usize) -> Self {
        let mut codes = Self {
            callees,
            index_bits,
            has_overflowed: false,
            codes: HashMap::new(),
            memory: Vec::new(),
            other: Vec::new(),
            expressions: Vec::new(),
            readers: SecondaryMap::new(),
            loads: Vec::new(),
            edits_seen: flow.edits.len(),
        };
        for &term in callees.global_terms().iter().filter(|term| term.is_load()) {
            codes.code(flow, term);
        }
        flow.sites.keys().for_each(|site| codes.add_expressions(flow, site));
        codes
    }

    /// Gives codes to the expressions that rewrites have made.
    pub(super) fn catch_up(&mut self, flow: &Flow<'_>) {
        flow.edits[self.edits_seen..].iter().for_each(|&site| self.add_expressions(flow, site));
        self.edits_seen = flow.edits.len();
    }

    fn add_expressions(&mut self, flow: &Flow<'_>, site: Site) {
        let steps = flow.sites[site].nodes.iter().map(|&node| Step::new(flow, node));
        for term in steps.filter_map(Step::expression) {
            if term.operand().is_none() && !self.codes.contains_key(&term) {
                let code = self.code(flow, term);
                for var in term.operands().iter().filter_map(|operand| operand.as_var()) {
                    self.readers[var].push(code);
                }
                self.expressions.push(term);
            }
        }
    }

    /// The number of bits in a code.
    pub(super) fn width(&self) -> usize {
        CLASS_BITS + self.index_bits
    }

    pub(super) fn class(&self, code: u32) -> Class {
        [Class::Global, Class::Variable, Class::Memory, Class::Other]
            [code as usize >> self.index_bits]
    }

    fn compose(&mut self, class: Class, index: usize) -> u32 {
        self.has_overflowed |= index >> self.index_bits != 0;
        (class as u32) << self.index_bits | (index % (1 << self.index_bits)) as u32
    }

    pub(super) fn code(&mut self, flow: &Flow<'_>, term: Term) -> u32 {
        if let Some(var) = term.var() {
            return self.compose(Class::Variable, var.index());
        }
        if let Some(&code) = self.codes.get(&term) {
            return code;
        }
        let (class, index) = match self.callees.number(term) {
            Some(number) => (Class::Global, number),
            None if self.callees.seen_from_callee(flow, term).is_load() => {
                self.memory.push(term);
                (Class::Memory, self.memory.len() - 1)
            }
            None => {
                self.other.push(term);
                (Class::Other, self.other.len() - 1)
            }
        };
        let code = self.compose(class, index);
        self.codes.insert(term, code);
        self.loads.extend(term.is_load().then_some((term, code)));
        code
    }

    pub(super) fn term(&self, code: u32) -> Option<Term> {
        let index = code as usize % (1 << self.index_bits);
        match self.class(code) {
            Class::Global => self.callees.global_terms().get(index).copied(),
            Class::Variable => Some(Var::new(index).into()),
            Class::Memory => self.memory.get(index).copied(),
            Class::Other => self.other.get(index).copied(),
        }
    }

    /// The codes, ascending, of all terms that a step [may change](Step::changes).
    pub(super) fn changed_by(&mut self, step: Step<'_>) -> Vec<u32> {
        let mut changed = Vec::new();
        if let Some(var) = step.inst().and_then(|inst| inst.def()) {
            changed.push(self.code(step.flow, var.into()));
            changed.extend(&self.readers[var]);
        }
        if step.writer().is_some() {
            let overwritten = self.loads.iter().filter(|&&(load, _)| step.overwrites(load));
            changed.extend(overwritten.map(|&(_, code)| code));
        }
        changed.sort_unstable();
        changed
    }
}
