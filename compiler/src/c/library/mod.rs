//! The C library as the compiler sees it: the built-in headers, and the functions written in C.
//!
//! Most functions are host calls, which `weir_vm::library` provides. Those that call back into the
//! program, or are so small that inlining beats a host call, are C sources that the linker compiles
//! when a program needs them.

/// Pairs each name with the text of that file in `include/`.
macro_rules! headers {
    ($($name:literal)*) => { &[$(($name, include_str!(concat!("include/", $name))),)*] };
}

/// Describes files in `guest/`, each with the external names that make the linker take it.
macro_rules! sources {
    ($($name:literal: $($symbols:literal)+,)*) => {
        &[$(Source {
            name: concat!("<library>/", $name),
            text: include_str!(concat!("guest/", $name)),
            symbols: concat!($($symbols, " "),+),
        },)*]
    };
}

struct Source {
    name: &'static str,
    text: &'static str,
    symbols: &'static str,
}

const HEADERS: &[(&str, &str)] = headers! {
    "alloca.h" "assert.h" "byteswap.h" "ctype.h" "dirent.h" "endian.h" "err.h" "errno.h" "fcntl.h"
    "features.h" "fenv.h" "float.h" "getopt.h" "inttypes.h" "iso646.h" "libgen.h" "limits.h"
    "locale.h" "malloc.h" "math.h" "memory.h" "setjmp.h" "signal.h" "stdalign.h" "stdarg.h"
    "complex.h" "stdatomic.h"
    "stdbool.h" "stdckdint.h" "stddef.h" "stdint.h" "stdio.h" "stdlib.h" "stdnoreturn.h" "string.h"
    "strings.h" "sysexits.h" "tgmath.h" "time.h" "uchar.h" "unistd.h" "utime.h" "wchar.h" "wctype.h"
    "arpa/inet.h"
    "sys/cdefs.h" "sys/errno.h" "sys/fcntl.h" "sys/param.h" "sys/resource.h" "sys/signal.h"
    "sys/stat.h" "sys/time.h" "sys/times.h" "sys/types.h" "sys/unistd.h"
    "weir/base.h" "weir/byte_order.h" "weir/seek.h" "weir/timespec.h" "weir/wide.h"
};

const SOURCES: &[Source] = sources! {
    "arithmetic.c": "abs labs llabs imaxabs div ldiv lldiv imaxdiv ffs ffsl ffsll",
    "atexit.c": "atexit at_quick_exit",
    "bsearch.c": "bsearch",
    "classify.c": "isinf isnan finite isinff isnanf finitef",
    "complex.c": "cabs carg creal cimag cpow cacos cacosh casin casinh catan catanh ccos ccosh"
        "cexp clog conj cproj csin csinh csqrt ctan ctanh",
    "complex_operators.c": "__weir_product_part __weir_product_partf __weir_quotient"
        "__weir_quotientf",
    "complex_variants.c": "cabsf cargf crealf cimagf cpowf cacosf cacoshf casinf casinhf catanf"
        "catanhf ccosf ccoshf cexpf clogf conjf cprojf csinf csinhf csqrtf ctanf ctanhf cabsl cargl"
        "creall cimagl cpowl cacosl cacoshl casinl casinhl catanl catanhl ccosl ccoshl cexpl clogl"
        "conjl cprojl csinl csinhl csqrtl ctanl ctanhl",
    "ctype.c": "isalnum isalpha isascii isblank iscntrl isdigit isgraph islower isprint ispunct"
        "isspace isupper isxdigit toascii tolower toupper",
    "dirent.c": "opendir readdir rewinddir closedir",
    "environ.c": "environ",
    "err.c": "err errx verr verrx warn warnx vwarn vwarnx",
    "fenv.c": "fegetround fesetround feclearexcept fetestexcept feraiseexcept fegetexceptflag"
        "fesetexceptflag fegetenv feholdexcept fesetenv feupdateenv",
    "getopt.c": "getopt getopt_long getopt_long_only optarg optind opterr optopt",
    "int128.c": "__weir_div128 __weir_divu128 __weir_rem128 __weir_remu128 __weir_128_to_double"
        "__weir_128_to_float __weir_double_to_128",
    "libgen.c": "basename dirname",
    "locale.c": "setlocale localeconv",
    "longjmp.c": "longjmp _longjmp siglongjmp",
    "multibyte.c": "btowc wctob mbsinit mbrlen mbrtowc wcrtomb mbsrtowcs wcsrtombs mblen mbtowc"
        "wctomb mbstowcs wcstombs mbrtoc16 c16rtomb mbrtoc32 c32rtomb",
    "qsort.c": "qsort qsort_r",
    "signal.c": "signal raise kill sigaction sigprocmask sigemptyset sigfillset sigaddset sigdelset"
        "sigismember",
    "streams.c": "stdin stdout stderr",
    "strsignal.c": "strsignal",
    "wide_io.c": "fgetwc getwc getwchar ungetwc fputwc putwc putwchar fgetws fputws wprintf"
        "vwprintf fwprintf vfwprintf swprintf vswprintf wcstol wcstoll wcstoul wcstoull wcstod"
        "wcstof wcstold wcstoimax wcstoumax wscanf vwscanf fwscanf vfwscanf swscanf vswscanf"
        "wcsftime",
    "wide_string.c": "wcslen wcsnlen wcsspn wcscspn wcscmp wcsncmp wcscoll wcscpy wcsncpy wcscat"
        "wcsncat wcschr wcsrchr wcsdup wcsstr wcspbrk wcstok wmemcmp wmemcpy wmemmove"
        "wmemset wmemchr wcsxfrm",
    "wctype.c": "iswalnum iswalpha iswblank iswcntrl iswdigit iswgraph iswlower iswprint iswpunct"
        "iswspace iswupper iswxdigit iswctype wctype towlower towupper towctrans wctrans",
};

/// The names that ISO C's headers declare here although ISO C leaves them to the program.
const EXTENSIONS: &str = "\
    alloca asctime_r asprintf bcmp bcopy blkcnt_t blksize_t bzero caddr_t char8_t clock_getres \
    clock_gettime clockid_t ctime_r dev_t dprintf drand48 erand48 explicit_bzero fdopen ffs ffsl \
    ffsll fgetc_unlocked fgets_unlocked fileno finite finitef flockfile fputc_unlocked \
    fputs_unlocked fread_unlocked fseeko ftello funlockfile fwrite_unlocked getc_unlocked \
    getchar_unlocked getdelim getline gets gid_t gmtime_r id_t index ino_t int16_t int32_t \
    int64_t int8_t isascii isinf isinff isnan isnanf key_t kill localtime_r lrand48 memccpy \
    mkstemp mode_t mrand48 nanosleep nlink_t nullptr_t off_t pid_t posix_memalign putc_unlocked \
    putchar_unlocked putenv qsort_r rand_r random reallocarray rindex setenv setlinebuf \
    sigjmp_buf sigset_t srand48 srandom ssize_t stpcpy stpncpy strcasecmp strdup strerror_r \
    strlcat strlcpy strncasecmp strndup strnlen strsep strsignal strtok_r suseconds_t timegm \
    toascii tzset u_char u_int u_int16_t u_int32_t u_int64_t u_int8_t u_long u_short uid_t uint \
    ulong unsetenv useconds_t ushort va_list vasprintf vdprintf wcsdup wcsnlen";

/// Whether a program may give a name its own meaning, whatever a built-in header says of it.
pub(crate) fn is_extension(name: &str) -> bool {
    EXTENSIONS.split(' ').any(|it| it == name)
}

/// What the library lacks, and the well-known headers for it.
const MISSING: &[(&str, &str)] = &[
    ("threads", "threads.h pthread.h semaphore.h omp.h"),
    ("vector instructions", "immintrin.h x86intrin.h xmmintrin.h emmintrin.h arm_neon.h"),
    ("sockets", "sys/socket.h netinet/in.h netdb.h"),
    ("other processes", "sys/wait.h spawn.h"),
    ("the libraries of Windows and DOS", "windows.h conio.h dos.h io.h direct.h"),
    ("C++ programs", "iostream vector string cstdio cstdlib cstring algorithm bits/stdc++.h"),
];

/// What a header that is not built in would have provided, if it is a well-known one.
pub(crate) fn missing_feature(header: &str) -> Option<&'static str> {
    MISSING.iter().find(|row| row.1.split(' ').any(|it| it == header)).map(|row| row.0)
}

/// The text of the built-in header that `#include <name>` reads.
pub(crate) fn header(name: &str) -> Option<&'static str> {
    HEADERS.iter().find(|header| header.0 == name).map(|header| header.1)
}

/// The name and text of the library source that defines `symbol`.
///
/// A source may also define host functions anew, as `atexit.c` does with `exit`. Its definition is
/// the one to use once the source is linked.
pub(crate) fn source_defining(symbol: &str) -> Option<(&'static str, &'static str)> {
    let defines = |source: &&Source| source.symbols.split_ascii_whitespace().any(|it| it == symbol);
    SOURCES.iter().find(defines).map(|source| (source.name, source.text))
}
