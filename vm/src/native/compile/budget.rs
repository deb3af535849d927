//! Bounds on what compiling may take. What would exceed them stays with the fast engine.
//!
//! Cranelift's work is about linear in the instructions, plus the values that are live along each
//! edge. A few bytes of bytecode can make very many of those, so they are counted before it starts.

use crate::bytecode::{Code, Module, Op};
use crate::scalar::Signature;

/// Machine code passes no more arguments.
pub(super) const MAX_PARAMS: usize = 256;
/// Work is measured in *steps*, such as one value along one edge. An instruction takes this many.
const STEPS_PER_INSTRUCTION: usize = 32;
/// About the memory that compiling takes for each step.
const BYTES_PER_STEP: usize = 24;
/// The most steps for one point, and what each takes before its first instruction.
const MAX_STEPS: usize = 1 << 23;
const FIXED_STEPS: usize = 1 << 11;
/// All points together may take this many times the steps of the largest and of the whole module.
const TOTAL_FACTOR: usize = 4;
const MAX_CODE_BYTES: usize = 128 << 20;
/// Of the guest's memory limit, the compiler may take one part in so many, and the code likewise.
const COMPILER_SHARE: usize = 4;
const CODE_SHARE: usize = 8;
/// A smaller limit counts as this, which is about what the process takes anyway.
const LEAST_MEMORY: u64 = 16 << 20;

/// What is left for one module.
pub(super) struct Budget {
    max_steps: usize,
    steps_left: usize,
    bytes_left: usize,
}

/// What is left for one point.
pub(super) struct Allowance {
    steps_left: usize,
}

impl Budget {
    pub(super) fn new(module: &Module, max_memory: u64) -> Self {
        let memory = max_memory.max(LEAST_MEMORY) as usize;
        let max_steps = MAX_STEPS.min(memory / COMPILER_SHARE / BYTES_PER_STEP);
        let codes = module.functions.iter().filter_map(|function| function.code.as_ref());
        let steps_left = TOTAL_FACTOR * (max_steps + codes.map(steps_of).sum::<usize>());
        Self { max_steps, steps_left, bytes_left: MAX_CODE_BYTES.min(memory / CODE_SHARE) }
    }

    /// Lets `translate` work on a function within an allowance, and pays for what it has used.
    pub(super) fn allow<T>(
        &mut self,
        module: &Module,
        function: u32,
        translate: impl FnOnce(&mut Allowance) -> Option<T>,
    ) -> Option<T> {
        let granted = self.max_steps.min(self.steps_left);
        let steps_left = granted.checked_sub(steps_of(module.code(function)))?;
        let mut allowance = Allowance { steps_left };
        let is_possible = self.bytes_left > 0 && has_few_params(module, function);
        let result = if is_possible { translate(&mut allowance) } else { None };
        self.steps_left -= granted - allowance.steps_left;
        result
    }

    /// Pays for keeping some code.
    pub(super) fn keep(&mut self, bytes: usize) -> Option<()> {
        self.bytes_left = self.bytes_left.saturating_sub(bytes);
        (self.bytes_left > 0).then_some(())
    }
}

impl Allowance {
    pub(super) fn spend_instructions(&mut self, count: usize) -> Option<()> {
        self.spend_steps(STEPS_PER_INSTRUCTION * count)
    }

    pub(super) fn spend_steps(&mut self, steps: usize) -> Option<()> {
        self.steps_left = self.steps_left.saturating_sub(steps);
        (self.steps_left > 0).then_some(())
    }
}

/// The steps that a function's size alone takes.
fn steps_of(code: &Code) -> usize {
    let cases: usize = code.tables.iter().map(|table| 1 + table.targets.len()).sum();
    FIXED_STEPS + code.locals.len() + STEPS_PER_INSTRUCTION * (code.ops.len() + cases)
}

/// Whether machine code can pass the arguments of a function, and of all its calls.
fn has_few_params(module: &Module, function: u32) -> bool {
    let of_function = |function: u32| &module.functions[function as usize].signature;
    let of_calls = module.code(function).ops.iter().filter_map(|&op| match op {
        Op::Call(callee) => Some(of_function(callee)),
        Op::CallIndirect(signature) => Some(&module.signatures[signature as usize]),
        _ => None,
    });
    of_calls.chain([of_function(function)]).all(|it: &Signature| it.params.len() <= MAX_PARAMS)
}
