//! A whole program in bytecode, as plain data. Nothing here is trusted until it is verified.

use super::Op;
use crate::scalar::{Intrinsic, Signature, Ty};

/// A linked program. Its parts refer to each other by index.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Module {
    /// Defined and imported functions.
    pub functions: Vec<Function>,
    /// Objects with static storage. The loader chooses their addresses.
    pub globals: Vec<Global>,
    /// The signatures of indirect calls.
    pub signatures: Vec<Signature>,
    /// The function that running the program calls. It takes up to three of `argc`, `argv`, `envp`.
    pub entry: Option<u32>,
    /// The names of the source files.
    pub files: Vec<String>,
    /// The source statements that line tables name.
    pub locations: Vec<Location>,
}

/// A function, defined here or imported from the host by name.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Function {
    /// The name in the source.
    pub name: String,
    /// What it takes and gives.
    pub signature: Signature,
    /// Whether the host may call it by name.
    pub exported: bool,
    /// The body, or `None` for an import.
    pub code: Option<Code>,
}

/// A function's body.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Code {
    /// The locals' types. The parameters come first; the others start at zero.
    pub locals: Vec<Ty>,
    /// The objects that each call places on the guest's stack, uninitialized.
    pub slots: Vec<Slot>,
    /// The instructions. The last one does not fall through.
    pub ops: Vec<Op>,
    /// The tables of the `Switch` instructions.
    pub tables: Vec<JumpTable>,
    /// `(first instruction, location)` for each run of instructions from one statement, ascending.
    pub lines: Vec<(u32, u32)>,
}

/// An object in a call's stack frame.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Slot {
    /// The name in the source; empty if it has none.
    pub name: String,
    /// The size in bytes.
    pub size: u32,
    /// The alignment in bytes, a power of two.
    pub align: u32,
}

impl Slot {
    /// The name of a slot that nothing writes, and from which a function that lacks a `return`
    /// takes its result. The memory checker reports a use of that as such.
    pub const MISSING_RESULT: &str = "return";
}

/// The targets of a `Switch`.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct JumpTable {
    /// The operand, read as signed, that selects the first target.
    pub low: i64,
    /// The targets for `low`, `low + 1` and so on.
    pub targets: Vec<u32>,
    /// The target for every other operand.
    pub default: u32,
}

/// An object with static storage.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Global {
    /// The name in the source.
    pub name: String,
    /// The size in bytes.
    pub size: u32,
    /// The alignment in bytes, a power of two.
    pub align: u32,
    /// The first bytes; the rest are zero.
    pub data: Vec<u8>,
    /// The addresses written over the data at load.
    pub relocations: Vec<Relocation>,
}

/// Eight bytes of a global that hold an address.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Relocation {
    /// Where in the global the address goes.
    pub offset: u32,
    /// Whose address it is.
    pub symbol: Symbol,
    /// What is added to the address.
    pub addend: i64,
}

/// Something with an address that is fixed at load.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Symbol {
    /// A global, by index.
    Global(u32),
    /// A function, by index.
    Function(u32),
}

/// Where a statement stands in the source.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Location {
    /// The file, by index.
    pub file: u32,
    /// The line, from 1.
    pub line: u32,
    /// The column in characters, from 1.
    pub column: u32,
    /// For inlined code: the function it came from, and the earlier location that called it.
    pub inlined: Option<(String, u32)>,
}

impl Module {
    /// The body of a function that is known to be defined, as one that is running is.
    pub(crate) fn code(&self, function: u32) -> &Code {
        self.functions[function as usize].code.as_ref().expect("the function is not an import")
    }
}

impl Code {
    /// The location of the statement that instruction `pc` came from.
    pub fn location_at(&self, pc: u32) -> Option<u32> {
        let runs_begun = self.lines.partition_point(|&(first, _)| first <= pc);
        Some(self.lines[runs_begun.checked_sub(1)?].1)
    }

    /// Every instruction that a jump or a table names, with repeats.
    pub(crate) fn jump_targets(&self) -> impl Iterator<Item = u32> {
        let of_jumps = self.ops.iter().filter_map(|op| op.target());
        of_jumps.chain(self.tables.iter().flat_map(JumpTable::all_targets))
    }

    /// For each instruction of verified code, whether a jump or a table names it.
    pub(crate) fn is_target(&self) -> Vec<bool> {
        let mut is_target = vec![false; self.ops.len()];
        self.jump_targets().for_each(|target| is_target[target as usize] = true);
        is_target
    }

    /// Whether a call may move the guest's stack pointer, and so must put it back.
    pub(crate) fn uses_guest_stack(&self) -> bool {
        let moves =
            |op: &Op| matches!(op, Op::Intrinsic(Intrinsic::StackAlloc | Intrinsic::StackRestore));
        !self.slots.is_empty() || self.ops.iter().any(moves)
    }
}

impl JumpTable {
    /// The targets of the cases, then the default.
    pub(crate) fn all_targets(&self) -> impl Iterator<Item = u32> {
        self.targets.iter().copied().chain([self.default])
    }
}
