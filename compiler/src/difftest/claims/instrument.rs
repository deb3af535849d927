//! Adds to a program the probes through which its claims are checked.

use std::sync::Arc;

use cranelift_entity::SecondaryMap;
use weir_passes::analysis::claims::{Assertion, Claim, Index};
use weir_passes::ir::{
    BinOp, Block, Body, Edits, FuncId, GlobalId, Inst, Location, Loop, Operand, Program, Rvalue,
    Slot, Ty, UnOp, Var,
};
use weir_vm::bytecode::Module;

use crate::difftest::build;
use crate::difftest::probe::Probes;

/// What a probe tells. A claim is given by its index.
#[derive(Clone, Copy)]
pub(super) enum Cue {
    /// The address of a global.
    Global(GlobalId),
    /// The address of a slot of the call that has just begun.
    Slot(Slot),
    /// The values that a claim is about.
    Values(usize),
    /// From here, a claim says that control will get to its `Fulfilled`.
    Promised(usize),
    /// An iteration begins of the loop that such a claim is about.
    Iteration(usize),
    Fulfilled(usize),
}

pub(super) struct Instrumented {
    pub module: Arc<Module>,
    /// The function that probes call.
    pub probe: FuncId,
    /// By the number of the probe.
    pub cues: Vec<Cue>,
}

impl Instrumented {
    pub(super) fn new(program: &Program, claims: &[Claim<'_>]) -> Result<Self, String> {
        let (mut program, mut cues) = (program.clone(), Vec::new());
        let probes = Probes::declare(&mut program);
        let mut by_function = SecondaryMap::<FuncId, Vec<_>>::new();
        claims.iter().enumerate().for_each(|it| by_function[it.1.function].push(it));
        for (function, body) in program.bodies.iter_mut() {
            let Some(body) = body else { continue };
            let mut writer = Writer::new(body, probes, &mut cues);
            if program.decls.entry == Some(function) {
                for global in program.decls.globals.keys() {
                    writer.announce(Cue::Global(global), Operand::Global(global, 0));
                }
            }
            for slot in writer.body.locals.slots.keys() {
                writer.announce(Cue::Slot(slot), Operand::Slot(slot, 0));
            }
            by_function[function].iter().for_each(|&(number, claim)| writer.claim(number, claim));
            writer.edits.apply(body);
        }
        Ok(Self { module: build::emit(&program)?, probe: probes.function, cues })
    }
}

struct Writer<'a> {
    body: &'a mut Body,
    edits: Edits,
    probes: Probes,
    cues: &'a mut Vec<Cue>,
    /// By loop, as the claims number them: its preheader and its header.
    entrances: SecondaryMap<Loop, Option<(Block, Block)>>,
}

impl<'a> Writer<'a> {
    fn new(body: &'a mut Body, probes: Probes, cues: &'a mut Vec<Cue>) -> Self {
        let loops = body.loops();
        let preheaders = body.ensure_preheaders(&Vec::from_iter(loops.ids()));
        let entrance = |(id, preheader)| (id, Some((preheader, loops[id].header)));
        let entrances = loops.ids().zip(preheaders).map(entrance).collect();
        Self { body, edits: Edits::default(), probes, cues, entrances }
    }

    fn announce(&mut self, cue: Cue, address: Operand) {
        self.probe(self.body.start_of(self.body.entry()), cue, &[address]);
    }

    fn claim(&mut self, number: usize, &Claim { at, ref assertion, .. }: &Claim<'_>) {
        let values = Cue::Values(number);
        match *assertion {
            Assertion::Unreachable => self.probe(at, values, &[]),
            Assertion::Equals(var, value) => self.probe(at, values, &[var.into(), value]),
            Assertion::InRange(var, ..) => self.probe(at, values, &[var.into()]),
            Assertion::PointsInto(address, _) => self.probe(at, values, &[address.base]),
            Assertion::DoesNotWrap(ref index) => self.follow(at, values, index),
            Assertion::ReachedFirst(id) => {
                let (before, start) = self.entrance(id);
                self.probe(before, Cue::Promised(number), &[]);
                self.probe(start, Cue::Iteration(number), &[]);
                self.probe(at, Cue::Fulfilled(number), &[]);
            }
            Assertion::Returns => {
                self.probe(at, Cue::Promised(number), &[]);
                self.probe(Location { index: at.index + 1, ..at }, Cue::Fulfilled(number), &[]);
            }
            // The watcher sees accesses and calls for itself.
            Assertion::Apart(_)
            | Assertion::Touches(..)
            | Assertion::Calls(_)
            | Assertion::Described(_) => {}
        }
    }

    /// The last place before a loop, and the first in it.
    fn entrance(&self, id: Loop) -> (Location, Location) {
        let (preheader, header) = self.entrances[id].expect("a claim names a loop of its body");
        (self.body.end_of(preheader), self.body.start_of(header))
    }

    /// Shows an index beside a 64-bit twin, which starts out equal and moves at each step.
    fn follow(&mut self, at: Location, cue: Cue, index: &Index) {
        let (before, _) = self.entrance(index.within);
        let [twin, found] = [before, at].map(|at| {
            let narrow = self.apply(at, index.counter.into(), index.operations.iter());
            self.compute(at, Rvalue::Unary(index.widening, Ty::I32, narrow))
        });
        self.probe(at, cue, &[found.into(), twin.into()]);
        for &(step, op, amount) in &index.steps {
            let factors = index.operations.iter().filter(|(op, _)| *op == BinOp::Mul);
            let narrow = self.apply(step, amount, factors);
            let wide = self.compute(step, Rvalue::Unary(UnOp::Sext, Ty::I32, narrow));
            let moved = Rvalue::Binary(op, Ty::I64, twin.into(), wide.into());
            self.edits.insert_before(step, Inst::assign(twin, moved, self.body.stmt(step)));
        }
    }

    fn apply<'o>(
        &mut self,
        at: Location,
        start: Operand,
        operations: impl Iterator<Item = &'o (BinOp, Operand)>,
    ) -> Operand {
        operations.fold(start, |value, &(op, other)| {
            self.compute(at, Rvalue::Binary(op, Ty::I32, value, other)).into()
        })
    }

    fn probe(&mut self, at: Location, cue: Cue, values: &[Operand]) {
        let values: Vec<_> = values.iter().map(|&value| self.bits(at, value)).collect();
        self.edits
            .insert_before(at, self.probes.call(self.cues.len(), &values, self.body.stmt(at)));
        self.cues.push(cue);
    }

    /// A value of any type as an `i64`.
    fn bits(&mut self, at: Location, value: Operand) -> Operand {
        let (ty, op) = match self.body.locals.ty(value) {
            Ty::I64 => return value,
            Ty::I32 => (Ty::I32, UnOp::Sext),
            float => (float, UnOp::Reinterpret),
        };
        let converted = self.compute(at, Rvalue::Unary(op, ty, value));
        self.bits(at, converted.into())
    }

    fn compute(&mut self, at: Location, value: Rvalue) -> Var {
        let locals = &mut self.body.locals;
        let result = locals.add_temp(value.ty(|it| locals.ty(it)).expect("a claim is well typed"));
        self.edits.insert_before(at, Inst::assign(result, value, self.body.stmt(at)));
        result
    }
}
