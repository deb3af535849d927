//! The one model of memory and calls: what may this instruction touch, and whom may it call?
//!
//! | module | says |
//! |---|---|
//! | `provenance` | where a pointer may point, and when an object is exposed |
//! | `touch`, `library` | what a call of the library does, from its description |
//! | `unseen` | what the code that was not given may do |
//! | `origins` | the objects behind the pointers of one function: the cheap precision |
//! | `points_to` | the same for a whole program, through memory and calls |
//! | `targets`, `summary` | whom a call may enter, and all that it may then do |
//! | `alias` | whether two instructions may meet, for the passes |
//!
//! A pass asks [`Aliasing`]. Tables and graphs ask a [`Model`].

mod alias;
mod library;
mod origins;
pub(crate) mod points_to;
mod provenance;
mod summary;
mod targets;
#[cfg(test)]
mod tests;
mod touch;
mod unseen;

use std::borrow::Cow;
use std::collections::BTreeMap;

use cranelift_entity::SecondaryMap;

pub use self::alias::Aliasing;
pub use self::library::{Streams, narrow_library};
pub use self::origins::Origins;
use self::points_to::{CallTargets, PointsTo};
pub use self::provenance::Root;
pub use self::summary::{Summaries, Summary};
use self::targets::Targets;
use self::touch::Interface;
pub use self::touch::Touch;
pub use self::unseen::closed;
use super::CallGraph;
use crate::ir::{Call, Callee, Description, FuncId, Inst, Program};

/// How far a [`Model`] follows pointers.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Precision {
    /// Within each function. This holds of every valid program, so the passes rely on it.
    #[default]
    Function,
    /// Through memory and calls. It overlooks an address that is hidden in text, in arithmetic on
    /// narrow values, or in an index.
    Program,
}

/// What each instruction and each function of a program may touch.
pub struct Model<'a> {
    program: Cow<'a, Program>,
    origins: SecondaryMap<FuncId, Origins>,
    targets: Targets,
    pub summaries: Summaries,
}

impl<'a> Model<'a> {
    pub fn new(program: &'a Program, precision: Precision) -> Self {
        let program = closed(program);
        let (graph, origins) = (CallGraph::of(&program), all_origins(&program, precision));
        let mut found = CallTargets::new();
        if precision == Precision::Program {
            let mut calls = program.defined().flat_map(|(_, body)| body.calls());
            if calls.any(|(_, call)| matches!(call.callee, Callee::Indirect(..))) {
                found = PointsTo::solve(&program, &origins).into_targets();
            }
        }
        let targets = Targets::of(&program, &graph, found);
        let summaries = summary::summarize(&program, &graph, &origins, &targets);
        Self { program, origins, targets, summaries }
    }

    /// The program, [`closed`].
    pub fn program(&self) -> &Program {
        &self.program
    }

    pub fn origins(&self, function: FuncId) -> &Origins {
        &self.origins[function]
    }

    /// The functions that one of a function's calls may enter.
    pub fn targets(&self, function: FuncId, call: &Call) -> Vec<FuncId> {
        match self.targets.callee(function, call) {
            Some(group) if matches!(call.callee, Callee::Indirect(..)) => {
                self.targets.members(group).to_vec()
            }
            callee => callee.into_iter().collect(),
        }
    }

    /// All that a call of a function may do outside that function's frame.
    pub fn touches(&self, function: FuncId) -> BTreeMap<Root, Touch> {
        let mut touches = BTreeMap::<Root, Touch>::new();
        let mut add = |root, touch| *touches.entry(root).or_default() |= touch;
        self.summaries.interfaces[function].touches().for_each(|(root, touch)| add(root, touch));
        self.for_each_global(function, &mut add);
        touches
    }

    /// Tells `visit` of all that one of a function's instructions may touch, with any repeats.
    pub fn for_each_touch(
        &self,
        function: FuncId,
        inst: &Inst,
        mut visit: impl FnMut(Root, Touch),
    ) {
        let origins = &self.origins[function];
        let Some(call) = inst.as_call() else { return origins.for_each_touch(inst, &mut visit) };
        if let Callee::Intrinsic(intrinsic) = call.callee {
            let callee = Interface::of(Description::of_intrinsic(intrinsic), call.args.len());
            origins.for_each_touch_by(call, &callee, &mut visit);
        } else if let Some(callee) = self.targets.callee(function, call) {
            origins.for_each_touch_by(call, &self.summaries.interfaces[callee], &mut visit);
            self.for_each_global(callee, &mut visit);
        }
    }

    fn for_each_global(&self, function: FuncId, visit: &mut impl FnMut(Root, Touch)) {
        let Summary { reads, writes, .. } = &self.summaries[function];
        let variables = || self.program.decls.globals.iter().filter(|it| !it.1.constant);
        for (footprint, touch) in [(reads, Touch::READ), (writes, Touch::WRITE)] {
            match footprint.globals() {
                Some(named) => named.iter().for_each(|&id| visit(Root::Global(id), touch)),
                None => variables().for_each(|(id, _)| visit(Root::Global(id), touch)),
            }
        }
    }
}

pub(super) fn all_origins(
    program: &Program,
    precision: Precision,
) -> SecondaryMap<FuncId, Origins> {
    program.defined().map(|(id, body)| (id, Origins::of(body, &program.decls, precision))).collect()
}
