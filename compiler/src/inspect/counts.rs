//! Counts how often each stack instruction executes in a run.

use std::sync::Arc;

use weir_vm::bytecode::Module;
use weir_vm::trace::{Observer, Step};
use weir_vm::{Builder, Error, Outcome, Stop};

/// By function and instruction.
pub(super) struct Counts(pub Vec<Vec<u64>>);

impl Counts {
    /// Runs a module on the reference engine.
    pub(super) fn of_run(builder: Builder, module: Arc<Module>) -> Result<(Outcome, Self), Error> {
        let sizes =
            module.functions.iter().map(|it| it.code.as_ref().map_or(0, |code| code.ops.len()));
        let mut counts = Self(sizes.map(|size| vec![0; size]).collect());
        let outcome = builder.instantiate(module)?.trace(&mut counts)?;
        Ok((outcome, counts))
    }
}

impl Observer for Counts {
    fn step(&mut self, step: &Step<'_>) -> Result<(), Stop> {
        self.0[step.function as usize][step.pc as usize] += 1;
        Ok(())
    }
}
