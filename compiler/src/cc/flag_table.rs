//! The flags of gcc and of its linker that cannot change what a program means in weir.
//!
//! Each asks for what weir always does, allows what it never does, or is about machine code. In
//! the tables, a final `*` stands for any text.

const IDLE: &str = "\
    -std=* --std=* -ansi -pedantic* --pedantic* -W* -g* -pipe -s -pthread -pthreads -static \
    -static-libgcc -shared-libgcc -static-pie -pie -no-pie -rdynamic --param=* -m64 -march=* \
    -mtune=* -mcpu=* -msse -msse2 -mfpmath=sse -mno-* -momit-leaf-frame-pointer";

/// What may follow `-f` or `-fno-`.
const IDLE_FEATURES: &str = "\
    PIC pic PIE pie plt common visibility=* semantic-interposition lto lto=* lto-* fat-lto-objects \
    use-linker-plugin use-ld=* function-sections data-sections ident \
    wrapv strict-aliasing strict-overflow delete-null-pointer-checks builtin builtin-* hosted \
    freestanding dollars-in-identifiers strict-flex-arrays* trivial-auto-var-init=uninitialized \
    fast-math math-errno finite-math-only unsafe-math-optimizations associative-math \
    reciprocal-math signed-zeros trapping-math rounding-math fp-contract=* excess-precision=* \
    float-store stack-protector* stack-clash-protection stack-check cf-protection* \
    omit-frame-pointer exceptions unwind-tables asynchronous-unwind-tables \
    inline inline-functions* inline-small-functions inline-limit=* unroll-loops unroll-all-loops \
    peel-loops tree-* ipa-* align-* gcse* schedule-insns* strength-reduce expensive-optimizations \
    optimize-sibling-calls merge-constants jump-tables crossjumping prefetch-loop-arrays \
    diagnostics-* message-length=* max-errors=* show-column debug-prefix-map=* var-tracking* \
    eliminate-unused-debug-types record-gcc-switches random-seed=*";

/// The linker's flags are listed with one dash, though most may have two.
const IDLE_FOR_LINKER: &str = "\
    -as-needed -no-as-needed -gc-sections -no-gc-sections -E -export-dynamic -no-undefined \
    -allow-shlib-undefined -no-allow-shlib-undefined -s -S -x -strip-all -strip-debug -O* -z* \
    -build-id* -hash-style=* -sort-common -warn-common -fatal-warnings -enable-new-dtags \
    -disable-new-dtags -Bsymbolic* -pie -no-pie -relax -no-relax -eh-frame-hdr";

/// These take a value, after `=` or as the next word.
const IDLE_FOR_LINKER_WITH_VALUE: &str = "\
    -soname -h -rpath -R -rpath-link -version-script -dynamic-list -exclude-libs -z \
    -retain-symbols-file";

/// Why some well-known flags are refused.
const REASONS: &[(&str, &str)] = &[
    ("-S", "weir makes no assembly; `weir build --emit` prints its stages"),
    ("-m32 -mx32 -m16", "pointers and `long` always have 64 bits"),
    ("-fsanitize*", "`weir run --check-memory` checks a program's use of memory"),
    ("-pg --coverage -fprofile-* -ftest-coverage", "`weir run --profile` counts what runs"),
    ("-fopenmp*", "there are no threads"),
    ("-nostdinc -nostdlib -nostartfiles -nodefaultlibs", "the C library is built in"),
    ("-shared -MD -MMD -MM -MP", "only `weir cc` takes it"),
];

fn is_among(table: &str, word: &str) -> bool {
    table.split(' ').any(|row| row.strip_suffix('*').map_or(row == word, |it| word.starts_with(it)))
}

pub(crate) fn is_idle(flag: &str) -> bool {
    match flag.strip_prefix("-fno-").or_else(|| flag.strip_prefix("-f")) {
        Some(feature) => is_among(IDLE_FEATURES, feature),
        None => is_among(IDLE, flag),
    }
}

/// How many of the words after it an idle flag of the linker takes, if it is one.
pub(super) fn idle_linker_operands(flag: &str) -> Option<usize> {
    let name = flag.split_once('=').map_or(flag, |it| it.0);
    if is_among(IDLE_FOR_LINKER_WITH_VALUE, name) {
        return Some(usize::from(name == flag));
    }
    is_among(IDLE_FOR_LINKER, flag).then_some(0)
}

/// What a flag says of plain `char`, if anything.
pub(crate) fn char_is_unsigned(flag: &str) -> Option<bool> {
    match flag {
        "-funsigned-char" | "-fno-signed-char" => Some(true),
        "-fsigned-char" | "-fno-unsigned-char" => Some(false),
        _ => None,
    }
}

/// The error for a flag that weir does not take.
pub(crate) fn refusal(flag: &str) -> String {
    let reason = REASONS.iter().find(|row| is_among(row.0, flag)).map(|row| format!(": {}", row.1));
    format!("the flag `{flag}` is not supported{}", reason.unwrap_or_default())
}
