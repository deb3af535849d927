//! The verifier. Nothing runs unless it passes, and the fast engine's `unsafe` code rests on its
//! rules. They hold for unreachable code too, and take one pass over the module.
//!
//! - **V1** Every index of a local, slot, table, global, function or signature is in range.
//! - **V2** A function's locals begin with its parameters.
//! - **V3** Every instruction finds operands of its types on the stack, and is defined for them.
//! - **V4** The stack is empty at every jump target, and once a jump, switch, return, trap or
//!   `set_jump` has taken its operands.
//! - **V5** Every target is an instruction of the function, and the last does not fall through.
//! - **V6** An object is smaller than 2 GiB, and its alignment is a power of two up to 2^28.
//! - **V7** A global's data and relocations lie within it.
//! - **V8** Line tables ascend and name instructions and locations that exist. A location with a
//!   line names a file that exists, and an inlined one names an earlier location.
//! - **V9** The entry is defined, takes a prefix of `(i32, i64, i64)`, and gives an integer or
//!   nothing.
//! - **V10** A module has at most 2^24 instructions and table entries, and a function 2^24 locals.

mod typing;

use std::fmt;

use super::{Code, Function, Global, Module, Relocation, Symbol};
use crate::scalar::Ty;

const MAX_OBJECT_SIZE: u32 = i32::MAX as u32;
const MAX_ALIGN: u32 = 1 << 28;
const MAX_CODE_SIZE: usize = 1 << 24;
const MAX_LOCALS: usize = 1 << 24;

/// A broken rule of the verifier.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct VerifyError {
    rule: u8,
    problem: String,
    /// Where the problem lies, outermost part first.
    place: Vec<String>,
}

impl VerifyError {
    /// The number of the rule, as in the manual's page on bytecode.
    pub fn rule(&self) -> u8 {
        self.rule
    }

    fn within(mut self, part: String) -> Self {
        self.place.insert(0, part);
        self
    }
}

impl fmt::Display for VerifyError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("invalid bytecode: ")?;
        self.place.iter().try_for_each(|part| write!(f, "{part}: "))?;
        write!(f, "{} (rule V{})", self.problem, self.rule)
    }
}

impl std::error::Error for VerifyError {}

type Verdict<T = ()> = Result<T, VerifyError>;

#[cold]
fn broken(rule: u8, problem: impl fmt::Display) -> VerifyError {
    VerifyError { rule, problem: problem.to_string(), place: Vec::new() }
}

#[inline]
fn require(holds: bool, rule: u8, problem: impl fmt::Display) -> Verdict {
    if holds { Ok(()) } else { Err(broken(rule, problem)) }
}

/// The item at `index`, which rule V1 says exists.
#[inline]
fn item<'a, T>(items: &'a [T], index: u32, kind: &str) -> Verdict<&'a T> {
    items.get(index as usize).ok_or_else(|| broken(1, format_args!("there is no {kind} {index}")))
}

impl Module {
    /// Checks that the module is safe to run.
    pub fn verify(&self) -> Result<(), VerifyError> {
        let codes = self.functions.iter().filter_map(|function| function.code.as_ref());
        let size: usize = codes.map(code_size).sum();
        require(size <= MAX_CODE_SIZE, 10, "the module has too much code")?;
        for global in &self.globals {
            let name = global.name.escape_debug();
            self.verify_global(global).map_err(|error| error.within(format!("global `{name}`")))?;
        }
        for function in &self.functions {
            let name = function.name.escape_debug();
            self.verify_function(function)
                .map_err(|error| error.within(format!("function `{name}`")))?;
        }
        self.verify_locations()?;
        let Some(entry) = self.entry else { return Ok(()) };
        verify_entry(item(&self.functions, entry, "entry function")?)
    }

    fn verify_global(&self, global: &Global) -> Verdict {
        verify_object(global.size, global.align)?;
        require(global.data.len() <= global.size as usize, 7, "it has more data than its size")?;
        for &Relocation { offset, symbol, .. } in &global.relocations {
            let fits = u64::from(offset) + 8 <= global.size.into();
            require(fits, 7, format_args!("the relocation at {offset} lies outside it"))?;
            match symbol {
                Symbol::Global(index) => _ = item(&self.globals, index, "global")?,
                Symbol::Function(index) => _ = item(&self.functions, index, "function")?,
            }
        }
        Ok(())
    }

    fn verify_function(&self, function: &Function) -> Verdict {
        require(function.signature.params.len() <= MAX_LOCALS, 10, "it has too many parameters")?;
        let Some(code) = &function.code else { return Ok(()) };
        require(code.locals.len() <= MAX_LOCALS, 10, "it has too many locals")?;
        let has_params = code.locals.starts_with(&function.signature.params);
        require(has_params, 2, "its locals do not begin with its parameters")?;
        code.slots.iter().try_for_each(|slot| verify_object(slot.size, slot.align))?;
        require(code.lines.is_sorted_by_key(|line| line.0), 8, "its line table does not ascend")?;
        for &(pc, location) in &code.lines {
            let exists =
                (pc as usize) < code.ops.len() && (location as usize) < self.locations.len();
            require(exists, 8, format_args!("its line table has no meaning at instruction {pc}"))?;
        }
        typing::verify(self, code, function.signature.result, &verify_targets(code)?)
    }

    fn verify_locations(&self) -> Verdict {
        for (index, location) in self.locations.iter().enumerate() {
            let has_file = location.line == 0 || (location.file as usize) < self.files.len();
            require(has_file, 8, format_args!("location {index} names no file"))?;
            let is_ordered =
                location.inlined.as_ref().is_none_or(|&(_, call)| (call as usize) < index);
            require(
                is_ordered,
                8,
                format_args!("location {index} is not inlined into an earlier one"),
            )?;
        }
        Ok(())
    }
}

fn code_size(code: &Code) -> usize {
    code.ops.len() + code.tables.iter().map(|table| table.targets.len() + 1).sum::<usize>()
}

fn verify_object(size: u32, align: u32) -> Verdict {
    require(size <= MAX_OBJECT_SIZE, 6, format_args!("an object of {size} bytes is too large"))?;
    let is_valid = align.is_power_of_two() && align <= MAX_ALIGN;
    require(is_valid, 6, format_args!("{align} is not a valid alignment"))
}

fn verify_entry(entry: &Function) -> Verdict {
    let (name, signature) = (entry.name.escape_debug(), &entry.signature);
    let fits = [Ty::I32, Ty::I64, Ty::I64].starts_with(&signature.params)
        && signature.result.is_none_or(Ty::is_int);
    require(fits, 9, format_args!("the entry `{name}` cannot have the signature {signature}"))?;
    require(entry.code.is_some(), 9, "the entry is an import")
}

/// Checks rule V5, and says of each instruction whether a jump or a table names it.
fn verify_targets(code: &Code) -> Verdict<Vec<bool>> {
    let ends = code.ops.last().is_some_and(|op| !op.falls_through());
    require(ends, 5, "control can run off its end")?;
    let mut is_target = vec![false; code.ops.len()];
    for target in code.jump_targets() {
        let exists = (target as usize) < code.ops.len();
        require(exists, 5, format_args!("the jump target {target} is out of range"))?;
        is_target[target as usize] = true;
    }
    Ok(is_target)
}
