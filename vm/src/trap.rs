//! The ways in which a run ends early.

use std::fmt;

use crate::backtrace::{Backtrace, Calls, Place};
use crate::bytecode::Module;
use crate::scalar::Fault;

/// The cause of a trap.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TrapKind {
    /// An integer division or remainder by zero.
    DivisionByZero,
    /// An access through a null pointer or outside guest memory.
    InvalidAccess,
    /// A call through a pointer to no function, or to one of another type.
    BadIndirectCall,
    /// The calls, or their local objects, outgrew their stack.
    StackOverflow,
    /// A `longjmp` through a buffer that is not set, or whose function has returned.
    BadLongJump,
    /// The allocator was given an address that is not that of a live block.
    InvalidFree,
    /// The program cannot go on within its memory limit.
    OutOfMemory,
    /// The fuel ran out.
    OutOfFuel,
    /// The time limit passed.
    Timeout,
    /// The program raised a signal that it does not handle.
    Signal,
    /// The program stopped itself.
    Fault(Fault),
    /// The memory checker found a fault in the program.
    MemoryCheck,
    /// A host function failed.
    Host,
    /// The program wrote more than its limit allows.
    OutputLimit,
}

impl TrapKind {
    /// A name for machines to read, such as `out_of_fuel`. It stays the same in every release.
    pub fn name(self) -> &'static str {
        match self {
            Self::DivisionByZero => "division_by_zero",
            Self::InvalidAccess => "invalid_access",
            Self::BadIndirectCall => "bad_indirect_call",
            Self::StackOverflow => "stack_overflow",
            Self::BadLongJump => "bad_long_jump",
            Self::InvalidFree => "invalid_free",
            Self::OutOfMemory => "out_of_memory",
            Self::OutOfFuel => "out_of_fuel",
            Self::Timeout => "timeout",
            Self::Signal => "signal",
            Self::Fault(Fault::Unreachable) => "unreachable",
            Self::Fault(Fault::Abort) => "abort",
            Self::Fault(Fault::NoTrueGuard) => "no_true_guard",
            Self::Fault(Fault::IndexOutOfRange) => "index_out_of_range",
            Self::Fault(Fault::NegativeExponent) => "negative_exponent",
            Self::Fault(Fault::EndOfInput) => "end_of_input",
            Self::MemoryCheck => "memory_check",
            Self::Host => "host",
            Self::OutputLimit => "output_limit",
        }
    }
}

impl fmt::Display for TrapKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::DivisionByZero => "division by zero",
            Self::InvalidAccess => "invalid memory access",
            Self::BadIndirectCall => "bad indirect call",
            Self::StackOverflow => "stack overflow",
            Self::BadLongJump => {
                "longjmp to a buffer that is not set, or whose function has returned"
            }
            Self::InvalidFree => "invalid free",
            Self::OutOfMemory => "out of memory",
            Self::OutOfFuel => "out of fuel",
            Self::Timeout => "timeout: the time limit has passed",
            Self::Signal => "unhandled signal",
            Self::Fault(Fault::Unreachable) => "unreachable code was reached",
            Self::Fault(Fault::Abort) => "aborted",
            Self::Fault(Fault::NoTrueGuard) => "no guard is true",
            Self::Fault(Fault::IndexOutOfRange) => "array index out of range",
            Self::Fault(Fault::NegativeExponent) => "negative exponent",
            Self::Fault(Fault::EndOfInput) => "end of input: there is no number to read",
            Self::MemoryCheck => "memory check failed",
            Self::Host => "a host function failed",
            Self::OutputLimit => "too much output",
        })
    }
}

/// A request, from a host function or an engine, to end the run.
// One pointer wide, so that `Result<u64, Stop>` is returned in registers.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Stop(Box<Reason>);

#[derive(Clone, Debug, PartialEq, Eq)]
enum Reason {
    Exit(i32),
    OutputClosed,
    Trap(TrapKind, String),
}

impl Stop {
    /// Ends the program normally, with this status.
    #[cold]
    pub fn exit(status: i32) -> Self {
        Self(Box::new(Reason::Exit(status)))
    }

    /// Traps, with the kind's usual message.
    #[cold]
    pub fn trap(kind: TrapKind) -> Self {
        Self::trap_with(kind, kind.to_string())
    }

    /// Traps, with a message that stands in place of the kind's usual one.
    #[cold]
    pub fn trap_with(kind: TrapKind, message: impl Into<String>) -> Self {
        Self(Box::new(Reason::Trap(kind, message.into())))
    }

    /// Ends the program because nobody reads its output any more.
    #[cold]
    pub(crate) fn output_closed() -> Self {
        Self(Box::new(Reason::OutputClosed))
    }

    /// The kind of trap, if this is one.
    pub fn trap_kind(&self) -> Option<TrapKind> {
        match *self.0 {
            Reason::Trap(kind, _) => Some(kind),
            Reason::Exit(_) | Reason::OutputClosed => None,
        }
    }
}

impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &*self.0 {
            Reason::Exit(status) => Outcome::Exited(*status).fmt(f),
            Reason::OutputClosed => Outcome::OutputClosed.fmt(f),
            Reason::Trap(_, message) => f.write_str(message),
        }
    }
}

impl std::error::Error for Stop {}

/// A stop, and where the engine stood.
#[derive(Debug)]
pub(crate) struct Halt {
    pub stop: Stop,
    pub calls: Calls,
}

impl Halt {
    pub(crate) fn into_outcome(self, module: &Module) -> Outcome {
        match *self.stop.0 {
            Reason::Exit(status) => Outcome::Exited(status),
            Reason::OutputClosed => Outcome::OutputClosed,
            Reason::Trap(kind, message) => Outcome::Trapped(Trap {
                kind,
                message,
                backtrace: Backtrace::new(module, &self.calls),
            }),
        }
    }
}

impl From<Stop> for Halt {
    fn from(stop: Stop) -> Self {
        Self { stop, calls: Calls::default() }
    }
}

/// How a program ended.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome {
    /// It returned from its entry or called `exit`, with this status.
    Exited(i32),
    /// It trapped.
    Trapped(Trap),
    /// It wrote to an output whose reader has gone.
    OutputClosed,
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Exited(status) => write!(f, "the program exited with status {status}"),
            Self::Trapped(trap) => write!(f, "the program trapped: {trap}"),
            Self::OutputClosed => f.write_str("the program's output was closed"),
        }
    }
}

/// A fault that ended a program. It displays as its message, then one line for each active call.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Trap {
    kind: TrapKind,
    message: String,
    backtrace: Backtrace,
}

impl Trap {
    /// The cause, which every optimization preserves.
    pub fn kind(&self) -> TrapKind {
        self.kind
    }

    /// The cause in words, with its details.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The innermost active statement that has a place in the source.
    pub fn place(&self) -> Option<&Place> {
        self.backtrace.frames().iter().find_map(|frame| frame.place.as_ref())
    }

    /// The calls that were active.
    pub fn backtrace(&self) -> &Backtrace {
        &self.backtrace
    }
}

impl fmt::Display for Trap {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let separator = if self.backtrace.frames().is_empty() { "" } else { "\n" };
        write!(f, "{}{separator}{}", self.message, self.backtrace)
    }
}

impl std::error::Error for Trap {}
