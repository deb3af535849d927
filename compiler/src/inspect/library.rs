//! What the functions of the host's library read and write.
//!
//! The tables, the graphs and both kinds of slice all take that from the one table here. A function
//! that the table lacks may do anything with its arguments and with the library's state, so leaving
//! one out costs precision and never soundness.

use weir_passes::ir::{Declarations, Effects, FunctionDecl, Operand, Ty};

/// Something outside the program's memory that calls depend on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum State {
    Input,
    /// Standard output and standard error. Nothing depends on them, unless they are redirected.
    Output,
    /// All files and their streams, since any two may be the same.
    Files,
    Random,
    Errno,
    /// The library's other state, and the buffers that it lends.
    Library,
    /// Whether a call ends by `exit` or `longjmp`, and with what.
    Escape,
}

impl State {
    /// The state behind a `FILE *`. The host numbers its streams from 1.
    pub(super) fn of_stream(handle: u64) -> Self {
        match handle {
            1 => Self::Input,
            2 | 3 => Self::Output,
            _ => Self::Files,
        }
    }

    /// What writing to a file descriptor changes, given its number if that is known.
    pub(super) fn of_descriptor(number: Option<i64>) -> Self {
        if matches!(number, Some(1 | 2)) { Self::Output } else { Self::Files }
    }
}

/// What a function does with one argument.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Use {
    /// It does not use it as a pointer.
    Value,
    Read,
    Write,
    /// It reads and writes there.
    Update,
    /// It copies from here to the argument that it writes.
    Source,
    /// The list of the extra arguments of `printf`, which follows the format.
    Printed,
    /// Likewise for `scanf`.
    Scanned,
    /// A stream that it prints to.
    Sink,
    /// A stream that it does anything else with.
    Stream,
    /// A file descriptor that it writes to.
    Descriptor,
    /// It stores a pointer into its first argument here, like `strtol`.
    End,
    /// It may store the address of a new block here, and fill that block, like `getline`.
    NewBlock,
    /// It may read and write all that this leads to.
    Any,
}

/// What a function's result points to.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Gives {
    Nothing,
    /// The start of its first argument's object, or of a new block.
    Resized,
    /// Somewhere in its first argument's object.
    Within,
    NewBlock,
    State(State),
    /// Whatever its [`Use::Any`] arguments and its states lead to.
    Any,
}

/// Whether a call comes back.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Ending {
    Returns,
    Exits,
    Traps,
}

/// What a call of an import does.
#[derive(Clone)]
pub(super) struct Model {
    pub args: Vec<Use>,
    pub gives: Gives,
    /// What it reads and changes besides.
    pub states: &'static [State],
    pub ending: Ending,
    /// Whether it always prints what `errno` means, like `perror`.
    pub shows_errno: bool,
    /// Whether it is not the library's, but is defined in a file that was not given.
    pub is_foreign: bool,
}

/// Names, the uses of the arguments, the result, and the states. Further arguments are values.
type Row = (&'static str, &'static [Use], Gives, &'static [State]);

#[rustfmt::skip]
const TABLE: &[Row] = {
    use Gives::{Nothing, Resized, Within};
    use State::*;
    use Use::*;
    &[
        ("malloc calloc aligned_alloc memalign", &[], Gives::NewBlock, &[]),
        ("realloc reallocarray", &[], Resized, &[]),
        ("strdup strndup", &[Read], Gives::NewBlock, &[]),
        ("posix_memalign", &[NewBlock], Nothing, &[]),
        ("free malloc_usable_size clock sleep usleep jn yn __while_start", &[], Nothing, &[]),
        ("memcpy memmove mempcpy memccpy", &[Write, Source], Within, &[]),
        ("bcopy", &[Source, Write], Nothing, &[]),
        ("memset bzero explicit_bzero", &[Write], Within, &[]),
        ("strcpy stpcpy strncpy stpncpy", &[Write, Read], Within, &[]),
        ("strlcpy strxfrm", &[Write, Read], Nothing, &[]),
        ("strcat strncat strlcat", &[Update, Read], Within, &[]),
        ("memchr memrchr strchr index strchrnul strrchr rindex", &[Read], Within, &[]),
        ("strstr strcasestr strpbrk", &[Read, Read], Within, &[]),
        ("memmem", &[Read, Value, Read], Within, &[]),
        ("strtok", &[Any, Read], Gives::Any, &[Library]),
        ("strtok_r", &[Any, Read, Any], Gives::Any, &[]),
        ("strsep", &[Any, Read], Gives::Any, &[]),
        ("strtol strtoll strtoimax strtoul strtoull strtoumax", &[Read, End], Nothing, &[]),
        ("strtod strtold strtof", &[Read, End], Nothing, &[]),
        ("modf modfl modff frexp frexpl frexpf", &[Value, Write], Nothing, &[]),
        ("clock_gettime clock_getres getrusage", &[Value, Write], Nothing, &[]),
        ("remquo remquol remquof", &[Value, Value, Write], Nothing, &[]),
        ("sincos sincosl sincosf", &[Value, Write, Write], Nothing, &[]),
        ("time timespec_get times", &[Write], Nothing, &[]),
        ("gettimeofday", &[Write, Write], Nothing, &[]),
        ("srand srandom rand random srand48 drand48 lrand48 mrand48", &[], Nothing, &[Random]),
        ("rand_r erand48", &[Update], Nothing, &[]),
        ("__errno_location", &[], Gives::State(Errno), &[]),
        ("getenv strerror", &[Read], Gives::Any, &[Library]),
        ("printf vprintf __while_print", &[Read, Printed], Nothing, &[Output]),
        ("fprintf vfprintf", &[Sink, Read, Printed], Nothing, &[]),
        ("dprintf vdprintf", &[Descriptor, Read, Printed], Nothing, &[]),
        ("sprintf vsprintf", &[Write, Read, Printed], Nothing, &[]),
        ("snprintf vsnprintf", &[Write, Value, Read, Printed], Nothing, &[]),
        ("asprintf vasprintf", &[NewBlock, Read, Printed], Nothing, &[]),
        ("putchar putchar_unlocked __while_write", &[], Nothing, &[Output]),
        ("puts perror", &[Read], Nothing, &[Output]),
        ("fputc putc fputc_unlocked putc_unlocked", &[Value, Sink], Nothing, &[]),
        ("fputs fputs_unlocked", &[Read, Sink], Nothing, &[]),
        ("fwrite fwrite_unlocked", &[Read, Value, Value, Sink], Nothing, &[]),
        ("ungetc", &[Value, Stream], Nothing, &[]),
        ("write", &[Descriptor, Read], Nothing, &[]),
        ("scanf vscanf", &[Read, Scanned], Nothing, &[Input]),
        ("fscanf vfscanf", &[Stream, Read, Scanned], Nothing, &[]),
        ("sscanf vsscanf", &[Read, Read, Scanned], Nothing, &[]),
        ("getchar getchar_unlocked __while_read", &[], Nothing, &[Input]),
        ("gets", &[Write], Within, &[Input]),
        ("fgets fgets_unlocked", &[Write, Value, Stream], Within, &[]),
        ("fread fread_unlocked", &[Write, Value, Value, Stream], Nothing, &[]),
        ("getline", &[NewBlock, Update, Stream], Nothing, &[]),
        ("getdelim", &[NewBlock, Update, Value, Stream], Nothing, &[]),
        ("read", &[Value, Write], Nothing, &[Input, Files]),
        ("lseek ftruncate", &[], Nothing, &[Input, Files]),
        ("fgetc getc fgetc_unlocked getc_unlocked fclose fflush fileno", &[Stream], Nothing, &[]),
        ("setvbuf setbuf setlinebuf flockfile funlockfile", &[Stream], Nothing, &[]),
        ("feof ferror clearerr fseek fseeko ftell ftello rewind", &[Stream], Nothing, &[]),
        ("fgetpos fsetpos", &[Stream, Update], Nothing, &[]),
        ("fopen freopen", &[Read, Read], Gives::State(Files), &[Files]),
        ("fdopen", &[Value, Read], Gives::State(Files), &[Files]),
        ("tmpfile", &[], Gives::State(Files), &[Files]),
        ("open creat unlink rmdir remove mkdir access", &[Read], Nothing, &[Files]),
        ("rename", &[Read, Read], Nothing, &[Files]),
        ("stat lstat fstat", &[Read, Write], Nothing, &[Files]),
        (EXITS, &[], Nothing, &[Escape]),
        (TRAPS, &[], Nothing, &[]),
    ]
};

const EXITS: &str = "exit _Exit _exit quick_exit";
const TRAPS: &str = "abort __assert_fail __weir_die_of";
const SHOWS_ERRNO: &str = "perror";
/// Functions that can make a standard stream and a file the same.
const REDIRECTS: &str = "freopen fdopen dup dup2";

fn lists(names: &str, name: &str) -> bool {
    names.split(' ').any(|listed| listed == name)
}

impl Model {
    pub(super) fn of(import: &FunctionDecl) -> Self {
        let name = &*import.name;
        let (args, gives, states) = match TABLE.iter().find(|row| lists(row.0, name)) {
            Some(&(_, args, gives, states)) => (args.to_vec(), gives, states),
            None => {
                let (pointer, gives, states): (_, _, &[_]) = match import.effects {
                    Effects::None => (Use::Value, Gives::Nothing, &[]),
                    Effects::ReadsArguments => (Use::Read, Gives::Nothing, &[]),
                    _ => (Use::Any, Gives::Any, &[State::Input, State::Files, State::Library]),
                };
                let params = import.signature.params.iter();
                let args = params.map(|&ty| if ty == Ty::I64 { pointer } else { Use::Value });
                (args.collect(), gives, states)
            }
        };
        let ending = match name {
            _ if lists(EXITS, name) => Ending::Exits,
            _ if lists(TRAPS, name) => Ending::Traps,
            _ => Ending::Returns,
        };
        let (shows_errno, is_foreign) =
            (name == SHOWS_ERRNO, weir_vm::library::lookup(name).is_none());
        Self { args, gives, states, ending, shows_errno, is_foreign }
    }

    pub(super) fn may_print(&self) -> bool {
        self.states.contains(&State::Output)
            || self.args.iter().any(|usage| matches!(usage, Use::Sink | Use::Descriptor))
    }
}

/// The rare conversions of a format, with which a call does more than its row says.
#[derive(Clone, Copy, Default)]
pub(super) struct Conversions {
    /// `%n` makes `printf` write through an argument.
    pub has_n: bool,
    /// `%m` makes `printf` read `errno`, and `scanf` allocate.
    pub has_m: bool,
}

impl Conversions {
    fn in_texts<'a>(texts: impl Iterator<Item = &'a [u8]>) -> Self {
        let mut found = Self::default();
        for directive in texts.flat_map(|text| text.split(|&byte| byte == b'%').skip(1)) {
            match directive.iter().find(|byte| !b"0123456789$-.*hljzt".contains(byte)) {
                Some(b'n') => found.has_n = true,
                Some(b'm') => found.has_m = true,
                _ => {}
            }
        }
        found
    }
}

/// Which of the library's rarer features a program may use. Allowing for one costs precision.
#[derive(Clone, Copy)]
pub(super) struct Features {
    redirects: bool,
    pub reads_errno: bool,
    /// Those of all its strings.
    pub conversions: Conversions,
}

impl Features {
    pub(super) fn of(decls: &Declarations) -> Self {
        let calls = |names| decls.functions.values().any(|it| lists(names, &it.name));
        let conversions = Conversions::in_texts(decls.globals.values().map(|it| &it.data[..]));
        let reads_errno = calls("__errno_location") || calls(SHOWS_ERRNO) || conversions.has_m;
        Self { redirects: calls(REDIRECTS), reads_errno, conversions }
    }

    /// The conversions that a format may have. One that is no literal may be any of the strings.
    pub(super) fn conversions_in(self, format: Operand, decls: &Declarations) -> Conversions {
        match format {
            Operand::Global(id, _) if decls.globals[id].constant && decls.globals[id].size > 0 => {
                Conversions::in_texts([&decls.globals[id].data[..]].into_iter())
            }
            _ => self.conversions,
        }
    }

    /// The state that stands for `state`, unless nothing can depend on it.
    pub(super) fn observed(self, state: State) -> Option<State> {
        match state {
            State::Input | State::Output if self.redirects => Some(State::Files),
            State::Output => None,
            _ => Some(state),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_row_fits_the_functions_that_it_names() {
        for (names, args, ..) in TABLE {
            for name in names.split(' ') {
                let function = weir_vm::library::lookup(name).unwrap_or_else(|| panic!("{name}"));
                assert!(args.len() <= function.signature().params.len(), "{name}");
            }
        }
    }
}
