//! What a dependence graph is built from, and what a slice of it is about.

use cranelift_entity::SecondaryMap;
use smallvec::SmallVec;

use crate::ir::{FuncId, GlobalId, Location, Operand, Program, Slot, Stmt, Var};

/// By statement, the tests that decide whether it runs.
pub type Guards = SecondaryMap<Stmt, SmallVec<[Stmt; 2]>>;

#[derive(Clone, Copy)]
pub struct Request<'a> {
    /// It must be [closed](crate::analysis::memory::closed).
    pub program: &'a Program,
    pub probes: &'a [Probe],
    /// Whether the functions that can never run count too. That blurs the others.
    pub has_dead_functions: bool,
    /// The statement that an instruction carries out, if any.
    pub owner: &'a dyn Fn(FuncId, Location) -> Option<Stmt>,
    /// Set if control goes by the nesting of the source, and not by the flow graph.
    pub guards: Option<&'a Guards>,
}

/// A criterion's statements, in order, and a probe for each of its variables at each of them.
#[derive(Clone, Default)]
pub struct Target {
    pub statements: Vec<Stmt>,
    pub probes: Vec<Probe>,
}

impl Target {
    pub fn of(statements: Vec<Stmt>) -> Self {
        Self { statements, probes: Vec::new() }
    }
}

/// An imagined read, just before a statement, of the variables that a name may stand for.
#[derive(Clone)]
pub struct Probe {
    pub stmt: Stmt,
    pub function: FuncId,
    pub at: Location,
    pub variables: Vec<Variable>,
    /// Whether it is a write instead, as a forward slice needs.
    pub defines: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Variable {
    Scalar(Var),
    Slot(Slot),
    Global(GlobalId),
    /// A struct of this size that was passed by value. The parameter holds the address of a copy.
    Copy(Var, u32),
}

impl Variable {
    /// The one that an operand reads or points into.
    pub fn of(operand: Operand) -> Option<Self> {
        match operand {
            Operand::Var(var) => Some(Self::Scalar(var)),
            Operand::Slot(slot, _) => Some(Self::Slot(slot)),
            Operand::Global(global, _) => Some(Self::Global(global)),
            _ => None,
        }
    }

    /// Where it is, if it is in memory.
    pub fn address(self) -> Option<Operand> {
        match self {
            Self::Scalar(_) => None,
            Self::Slot(slot) => Some(Operand::Slot(slot, 0)),
            Self::Global(global) => Some(Operand::Global(global, 0)),
            Self::Copy(var, _) => Some(var.into()),
        }
    }
}
