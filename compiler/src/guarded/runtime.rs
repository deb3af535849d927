//! The host functions that a program calls.
//!
//! First and last values travel in a table of the host's. The program copies them in and out, so
//! that no address of its own arrays escapes.

use weir_passes::ir::FunctionDecl;
#[cfg(feature = "cli")]
use weir_vm::bytecode::Module;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Service {
    /// `(argv, names) -> table`, from arguments such as `x=5` and `A=[3,1,2]`.
    Start,
    /// `(names, table)`
    Print,
    Read,
    Write,
    /// Takes an exponent that is not negative.
    Power,
}

impl Service {
    fn name(self) -> &'static str {
        match self {
            Self::Start => "__while_start",
            Self::Print => "__while_print",
            Self::Read => "__while_read",
            Self::Write => "__while_write",
            Self::Power => "__while_power",
        }
    }

    pub(super) fn declaration(self) -> FunctionDecl {
        FunctionDecl::of_library(self.name()).expect("the library has every service")
    }

    #[cfg(feature = "cli")]
    fn is_imported_by(self, module: &Module) -> bool {
        module.functions.iter().any(|function| function.name == self.name())
    }
}

/// Whether a module came from this front end, and so takes its variables as arguments.
#[cfg(feature = "cli")]
pub(crate) fn takes_settings(module: &Module) -> bool {
    Service::Start.is_imported_by(module)
}

/// Whether a module prints its variables when it ends.
#[cfg(feature = "cli")]
pub(crate) fn prints_variables(module: &Module) -> bool {
    Service::Print.is_imported_by(module)
}
