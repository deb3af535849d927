//! What a library function does, as far as a program can tell.
//!
//! Each row of the library's tables has one [`Description`]. The linker, the optimizer, the tables
//! and the slicer all read that, and a test holds it against what the function really touches.

use super::text::directive::Format;
use crate::scalar::{Intrinsic, UnOp};

/// What a function does with one argument. A row gives it as the type of the parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Use {
    /// It does not use it as a pointer.
    Value,
    /// It reads the object there.
    Read,
    /// It writes the object there.
    Write,
    /// It reads and writes the object there.
    Update,
    /// It copies from here to the argument that it writes, pointers and all.
    Source,
    /// It frees the block there, or moves it.
    Freed,
    /// A list of arguments that it prints. The format comes just before.
    Printed,
    /// A list of places that it scans into. The format comes just before.
    Scanned,
    /// A stream that it prints to.
    Sink,
    /// A stream that it does anything else with.
    Stream,
    /// A file descriptor that it writes to.
    Descriptor,
    /// It stores a pointer into its first argument here, like `strtol`.
    End,
    /// It may store the address of a new block here, and fill the block, like `getline`.
    NewBlock,
    /// It may read, write and keep all that this leads to.
    Any,
}

impl Use {
    /// Whether it reads the object that the argument points into.
    pub fn reads(self) -> bool {
        use Use::*;
        matches!(self, Read | Update | Source | Freed | Printed | Scanned | NewBlock | Any)
    }

    /// Whether it changes that object.
    pub fn writes(self) -> bool {
        use Use::*;
        matches!(self, Write | Update | Freed | End | NewBlock | Any)
    }
}

/// What a function's result points into.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gives {
    /// It is no pointer.
    Nothing,
    /// The object of its first argument.
    Within,
    /// A new block, at its start.
    Block,
    /// It is the first argument, or the start of a new block.
    FirstOrBlock,
    /// It is a handle or the address of this state.
    Handle(State),
    /// Whatever its [`Use::Any`] arguments and [`State::Library`] lead to.
    Anything,
}

/// Something outside the program's own objects that calls read and change.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum State {
    /// Standard input.
    Input,
    /// Standard output and standard error.
    Output,
    /// All files and their streams, since any two may be the same.
    Files,
    /// The seeds of the random numbers.
    Random,
    /// The variable `errno`.
    Errno,
    /// The buffers that the library lends, and all that it has been given to keep.
    Library,
    /// The clock, the allocator and the like, which carry no value from one call to another.
    Machine,
    /// Whether a call ends by `exit` or `longjmp`, and with what.
    Escape,
}

/// What a function does with `errno`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ErrnoUse {
    /// Nothing.
    Ignores,
    /// It may set it. That goes without saying in the row of a function that can fail.
    Sets,
    /// It prints what it means, and may set it.
    Shows,
}

/// How a call ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// It returns, in a valid program.
    Returns,
    /// It never returns, but leaves by `exit` or `longjmp`.
    Leaves,
    /// It always traps.
    Traps,
}

/// The machine's own way to do what a function does, `errno` apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Builtin {
    /// This intrinsic, which takes the same arguments. The function gives the first.
    Call(Intrinsic),
    /// This operation on the one argument.
    Operation(UnOp),
}

/// All that a call can do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Description {
    /// What it does with its first arguments.
    pub args: &'static [Use],
    /// What it does with any others.
    pub other_args: Use,
    /// What it gives.
    pub gives: Gives,
    /// What it reads and changes, besides the streams and descriptors among its arguments.
    pub states: &'static [State],
    /// What it does with `errno`. Printing `%m` also reads it.
    pub errno: ErrnoUse,
    /// Those that its format may have. The linker narrows this to what the program passes.
    pub conversions: Conversions,
    /// Whether it returns.
    pub ending: Ending,
    /// Whether it can make a standard stream and a file the same.
    pub redirects: bool,
    /// What can take the place of a call.
    pub builtin: Option<Builtin>,
}

impl Description {
    /// A function whose result depends only on the values of its arguments.
    pub const PURE: Self = Self {
        args: &[],
        other_args: Use::Value,
        gives: Gives::Nothing,
        states: &[],
        errno: ErrnoUse::Ignores,
        conversions: Conversions::ALL,
        ending: Ending::Returns,
        redirects: false,
        builtin: None,
    };

    /// A function of which nothing is known, but that it does not call back.
    pub const UNKNOWN: Self = Self {
        other_args: Use::Any,
        gives: Gives::Anything,
        states: &[State::Input, State::Files, State::Random, State::Library],
        ..Self::PURE
    };

    /// That of an operation of the machine.
    pub fn of_intrinsic(intrinsic: Intrinsic) -> &'static Self {
        use {State::*, Use::*};
        match intrinsic {
            Intrinsic::CopyMemory => &Self { args: &[Write, Source], ..Self::PURE },
            Intrinsic::FillMemory => &Self { args: &[Write], ..Self::PURE },
            Intrinsic::StackAlloc => &Self { gives: Gives::Block, ..Self::PURE },
            Intrinsic::StackSave | Intrinsic::StackRestore => {
                &Self { states: &[Machine], ..Self::PURE }
            }
            Intrinsic::SetJump => &Self { args: &[Write], states: &[Machine], ..Self::PURE },
            Intrinsic::LongJump => {
                &Self { args: &[Read], states: &[Escape], ending: Ending::Leaves, ..Self::PURE }
            }
        }
    }

    /// What it does with the argument at an index.
    pub fn usage(&self, index: usize) -> Use {
        self.args.get(index).copied().unwrap_or(self.other_args)
    }

    /// The index and the use of its [`Use::Printed`] or [`Use::Scanned`] list.
    pub fn list(&self) -> Option<(usize, Use)> {
        let (&last, before) = self.args.split_last()?;
        matches!(last, Use::Printed | Use::Scanned).then_some((before.len(), last))
    }

    /// Whether what it does may depend on `errno`.
    pub fn reads_errno(&self) -> bool {
        self.errno == ErrnoUse::Shows || self.conversions.has_m && self.args.contains(&Use::Printed)
    }

    /// Whether it may write to standard output or standard error.
    pub fn may_print(&self) -> bool {
        self.states.contains(&State::Output)
            || self.args.iter().any(|usage| matches!(usage, Use::Sink | Use::Descriptor))
    }
}

impl State {
    /// The state behind a `FILE *`.
    pub fn of_stream(handle: u64) -> Self {
        match handle {
            super::io::STDIN => Self::Input,
            super::io::STDOUT | super::io::STDERR => Self::Output,
            _ => Self::Files,
        }
    }

    /// What writing to a file descriptor changes, given its number if that is known.
    pub fn of_descriptor(number: Option<i64>) -> Self {
        if matches!(number, Some(1 | 2)) { Self::Output } else { Self::Files }
    }
}

/// The rare conversions of a format, with which a call does more than print or scan.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Conversions {
    /// `%n` makes `printf` write through an argument.
    pub has_n: bool,
    /// `%m` makes `printf` read `errno`, and `scanf` allocate.
    pub has_m: bool,
}

impl Conversions {
    /// Those of a format that is not known.
    pub const ALL: Self = Self { has_n: true, has_m: true };

    /// Those for a [`Use::Printed`] or [`Use::Scanned`] list, wherever in `text` the format starts.
    pub fn of(text: &[u8], list: Use) -> Self {
        let mut found = Self::default();
        for piece in text.split(|&byte| byte == b'%').skip(1) {
            if list == Use::Scanned {
                // A set that holds a `%` is cut short.
                let directive = Format(piece).scan_directive();
                found.has_m |= directive.map_or(piece.contains(&b'm'), |it| it.allocates);
            } else if let Some(directive) = Format(piece).print_directive() {
                found.has_n |= directive.conversion == b'n';
                found.has_m |= directive.conversion == b'm';
            }
        }
        found
    }

    /// Those that either has.
    #[must_use]
    pub fn or(self, other: Self) -> Self {
        Self { has_n: self.has_n | other.has_n, has_m: self.has_m | other.has_m }
    }
}
