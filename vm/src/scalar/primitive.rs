//! The vocabulary of calls that the IR and the bytecode share.

use std::fmt;

use super::Ty;

/// What a function takes and gives.
///
/// A variadic C function has one last `i64` parameter: the address of its extra arguments.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Signature {
    /// The parameters' types, in order.
    pub params: Vec<Ty>,
    /// The result's type, if there is one.
    pub result: Option<Ty>,
}

impl Signature {
    /// A signature with these parameters and this result.
    pub fn new(params: impl Into<Vec<Ty>>, result: Option<Ty>) -> Self {
        Self { params: params.into(), result }
    }

    /// Whether an indirect call made with signature `call` may enter a function with this one.
    ///
    /// Real C code casts function pointers so as to pass surplus arguments or ignore a result.
    pub fn accepts(&self, call: &Signature) -> bool {
        call.params.starts_with(&self.params)
            && (call.result.is_none() || call.result == self.result)
    }
}

impl fmt::Display for Signature {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let params: Vec<_> = self.params.iter().map(|ty| ty.name()).collect();
        write!(f, "({})", params.join(", "))?;
        self.result.map_or(Ok(()), |ty| write!(f, " -> {ty}"))
    }
}

mnemonics! {
    /// An operation on memory or on the call stack that the engines carry out themselves.
    #[non_exhaustive]
    Intrinsic {
        /// `(to, from, size)`: copies bytes; the ranges may overlap.
        CopyMemory = 0 "copy_memory",
        /// `(to, byte, size)`: fills bytes.
        FillMemory = 1 "fill_memory",
        /// `(size) -> address`: takes 16-aligned stack memory until the function returns.
        StackAlloc = 2 "stack_alloc",
        /// `() -> mark`: the current top of the stack.
        StackSave = 3 "stack_save",
        /// `(mark)`: gives back what was allocated since the mark was taken.
        StackRestore = 4 "stack_restore",
        /// `(buffer) -> i32`: C's `setjmp`.
        SetJump = 5 "set_jump",
        /// `(buffer, value)`: C's `longjmp`.
        LongJump = 6 "long_jump",
    }
}

impl Intrinsic {
    /// The parameters' types.
    pub const fn params(self) -> &'static [Ty] {
        match self {
            Self::CopyMemory => &[Ty::I64, Ty::I64, Ty::I64],
            Self::FillMemory => &[Ty::I64, Ty::I32, Ty::I64],
            Self::StackAlloc | Self::StackRestore | Self::SetJump => &[Ty::I64],
            Self::StackSave => &[],
            Self::LongJump => &[Ty::I64, Ty::I32],
        }
    }

    /// The result's type, if there is one.
    pub const fn result(self) -> Option<Ty> {
        match self {
            Self::StackAlloc | Self::StackSave => Some(Ty::I64),
            Self::SetJump => Some(Ty::I32),
            _ => None,
        }
    }
}

mnemonics! {
    /// Why a program stops itself with a `trap` instruction.
    #[non_exhaustive]
    Fault {
        /// Control reached a place that the program declared unreachable.
        Unreachable = 0 "unreachable",
        /// The program aborted.
        Abort = 1 "abort",
        /// No guard of an `if ... fi` held.
        NoTrueGuard = 2 "no_true_guard",
        /// An array index was out of range.
        IndexOutOfRange = 3 "index_out_of_range",
        /// An exponent was negative.
        NegativeExponent = 4 "negative_exponent",
        /// A `read` found no number.
        EndOfInput = 5 "end_of_input",
    }
}
