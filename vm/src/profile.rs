//! Exact counts of executed instructions, by function and by source line.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use crate::backtrace::clipped;
use crate::bytecode::{Location, Module};
use crate::trace::{Activation, Observer, Step};
use crate::trap::Stop;

/// Where a run spent its instructions.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Profile {
    /// All executed instructions.
    pub total: u64,
    /// The functions that ran, hottest first.
    pub functions: Vec<FunctionProfile>,
    /// The source lines that ran, hottest first. Inlined code counts toward the line it came from.
    pub lines: Vec<LineProfile>,
}

/// The share of one function, with the code inlined into it but without its callees.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FunctionProfile {
    /// The function's name.
    pub name: String,
    /// The instructions executed in it.
    pub instructions: u64,
    /// How often it was entered.
    pub calls: u64,
}

/// The share of one source line.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LineProfile {
    /// The file's name.
    pub file: String,
    /// The line, from 1.
    pub line: u32,
    /// The instructions executed for the statements that begin on it.
    pub instructions: u64,
}

/// Counts how often each function is entered and each instruction executed.
pub(crate) struct Profiler {
    calls: Vec<u64>,
    executions: Vec<Vec<u64>>,
}

impl Profiler {
    pub(crate) fn new(module: &Module) -> Self {
        let sizes = module
            .functions
            .iter()
            .map(|function| function.code.as_ref().map_or(0, |code| code.ops.len()));
        Self {
            calls: vec![0; module.functions.len()],
            executions: sizes.map(|size| vec![0; size]).collect(),
        }
    }

    pub(crate) fn finish(self, module: &Module) -> Profile {
        let mut functions = Vec::new();
        let mut by_line = BTreeMap::new();
        for ((function, calls), executions) in
            module.functions.iter().zip(self.calls).zip(self.executions)
        {
            let Some(code) = function.code.as_ref().filter(|_| calls > 0) else { continue };
            let instructions = executions.iter().sum();
            functions.push(FunctionProfile { name: function.name.clone(), instructions, calls });
            for (pc, count) in (0..).zip(executions).filter(|&(_, count)| count > 0) {
                let Some(location) = code.location_at(pc) else { continue };
                let Location { file, line, .. } = module.locations[location as usize];
                if line > 0 {
                    *by_line.entry((&module.files[file as usize], line)).or_default() += count;
                }
            }
        }
        let mut lines = Vec::new();
        for ((file, line), instructions) in by_line {
            lines.push(LineProfile { file: clipped(file), line, instructions });
        }
        lines.sort_by_key(|line| Reverse(line.instructions));
        functions.sort_by_key(|function| Reverse(function.instructions));
        let total = functions.iter().map(|function| function.instructions).sum();
        Profile { total, functions, lines }
    }
}

impl Observer for Profiler {
    fn step(&mut self, step: &Step<'_>) -> Result<(), Stop> {
        self.executions[step.function as usize][step.pc as usize] += 1;
        Ok(())
    }

    fn enter(&mut self, call: &Activation<'_>) {
        self.calls[call.function as usize] += 1;
    }
}
