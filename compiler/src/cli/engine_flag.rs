//! The values of `--engine`.

use clap::ValueEnum;
use weir_vm::Engine;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(super) enum EngineName {
    /// Start on the fast engine, and move to machine code where the program is hot
    Auto,
    /// Compile each function to machine code when it is first called
    Native,
    /// Interpret, with fused instructions
    Fast,
    /// Interpret the bytecode literally
    Reference,
}

impl From<EngineName> for Engine {
    fn from(name: EngineName) -> Self {
        match name {
            EngineName::Auto => Self::Auto,
            EngineName::Native => Self::Native,
            EngineName::Fast => Self::Fast,
            EngineName::Reference => Self::Reference,
        }
    }
}
