//! The C library as the compiler sees it: the built-in headers, and the functions written in C.
//!
//! Most functions are host calls, which `weir_vm::library` provides. Those that call back into the
//! program, need no power of the host's, or are so small that inlining beats a host call, are C
//! sources that the linker compiles when a program needs them.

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
    "alloca.h" "assert.h" "byteswap.h" "complex.h" "ctype.h" "dirent.h" "dlfcn.h" "endian.h" "err.h"
    "errno.h" "error.h" "fcntl.h" "features.h" "fenv.h" "float.h" "fnmatch.h" "ftw.h" "getopt.h"
    "glob.h" "grp.h" "inttypes.h" "iso646.h" "langinfo.h" "libgen.h" "libintl.h" "limits.h"
    "locale.h" "malloc.h" "math.h" "memory.h" "netdb.h" "paths.h" "poll.h" "pthread.h" "pwd.h"
    "regex.h" "sched.h" "search.h" "semaphore.h" "setjmp.h" "signal.h" "spawn.h" "stdalign.h"
    "stdarg.h" "stdatomic.h" "stdbool.h" "stdckdint.h" "stddef.h" "stdint.h" "stdio.h" "stdlib.h"
    "stdnoreturn.h" "string.h" "strings.h" "sysexits.h" "syslog.h" "termios.h" "tgmath.h"
    "threads.h" "time.h" "uchar.h" "unistd.h" "utime.h" "wait.h" "wchar.h" "wctype.h"
    "arpa/inet.h" "netinet/in.h" "netinet/tcp.h"
    "sys/cdefs.h" "sys/errno.h" "sys/fcntl.h" "sys/file.h" "sys/ioctl.h" "sys/mman.h" "sys/param.h"
    "sys/poll.h" "sys/queue.h" "sys/random.h" "sys/resource.h" "sys/select.h" "sys/signal.h"
    "sys/socket.h" "sys/stat.h" "sys/syslog.h" "sys/sysmacros.h" "sys/termios.h" "sys/time.h"
    "sys/timeb.h" "sys/times.h" "sys/types.h" "sys/uio.h" "sys/un.h" "sys/unistd.h" "sys/utsname.h"
    "sys/wait.h"
    "weir/base.h" "weir/byte_order.h" "weir/locale.h" "weir/refuse.h" "weir/regex.h" "weir/seek.h"
    "weir/thread.h" "weir/timespec.h" "weir/wait.h" "weir/wide.h"
};

const SOURCES: &[Source] = sources! {
    "arithmetic.c": "abs labs llabs imaxabs div ldiv lldiv imaxdiv ffs ffsl ffsll",
    "atexit.c": "atexit at_quick_exit",
    "bsearch.c": "bsearch",
    "classify.c": "isinf isnan finite isinff isnanf finitef",
    "clocks.c": "tzname timezone daylight ftime clock_nanosleep",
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
    "descriptors.c": "pread pwrite readv writev pipe2 dup3 posix_fadvise posix_fallocate",
    "dirent.c": "opendir fdopendir readdir readdir_r rewinddir telldir seekdir dirfd closedir",
    "dlfcn.c": "dlopen dlsym dlclose dladdr dlerror",
    "environ.c": "environ secure_getenv clearenv",
    "err.c": "err vwarn vwarnx verr verrx warn warnx errx",
    "error.c": "error error_message_count error_print_progname error_at_line",
    "fenv.c": "fegetround fesetround feclearexcept fetestexcept feraiseexcept fegetexceptflag"
        "fesetexceptflag fegetenv feholdexcept fesetenv feupdateenv",
    "fnmatch.c": "fnmatch",
    "gamma.c": "lgamma_r",
    "getopt.c": "getopt getopt_long getopt_long_only optarg optind opterr optopt",
    "glob.c": "glob globfree",
    "gnu_string.c": "__weir_gnu_strerror_r basename rawmemchr strverscmp getsubopt",
    "identity.c": "uname gethostname getuid geteuid getgid getegid setuid seteuid setgid setegid"
        "getgroups getlogin ttyname getpwnam getpwnam_r getpwuid getpwuid_r getpwent setpwent"
        "endpwent getgrnam getgrnam_r getgrgid getgrgid_r getgrent setgrent endgrent",
    "inet.c": "in6addr_any in6addr_loopback htons ntohs htonl ntohl inet_aton inet_addr inet_pton"
        "inet_ntop inet_ntoa",
    "int128.c": "__weir_div128 __weir_divu128 __weir_rem128 __weir_remu128 __weir_128_to_double"
        "__weir_128_to_float __weir_double_to_128",
    "ioctl.c": "ioctl",
    "langinfo.c": "nl_langinfo gettext dgettext dcgettext ngettext dngettext bindtextdomain"
        "bind_textdomain_codeset textdomain",
    "libgen.c": "__xpg_basename dirname",
    "locale.c": "setlocale localeconv",
    "locale_object.c": "newlocale duplocale freelocale uselocale strtod_l strtof_l",
    "locks.c": "flock fcntl lockf",
    "longjmp.c": "longjmp _longjmp",
    "memory_stream.c": "fmemopen open_memstream",
    "mman.c": "mmap munmap mremap madvise mprotect msync posix_madvise mlock mlockall munlock"
        "munlockall",
    "multibyte.c": "btowc wctob mbsinit mbrlen mbrtowc wcrtomb mbsrtowcs wcsrtombs mblen mbtowc"
        "wctomb mbstowcs wcstombs mbrtoc16 c16rtomb mbrtoc32 c32rtomb",
    "network.c": "h_errno socket socketpair listen shutdown bind connect accept accept4"
        "getsockname getpeername getsockopt setsockopt send recv sendmsg recvmsg sendto recvfrom"
        "getaddrinfo getnameinfo freeaddrinfo gethostbyname gethostbyaddr getservbyname"
        "getservbyport getprotobyname getprotobynumber gai_strerror hstrerror herror",
    "paths.c": "realpath get_current_dir_name openat fstatat unlinkat mkdirat faccessat readlinkat"
        "fchdir renameat link fchmodat truncate utimes futimes utimensat symlink linkat symlinkat"
        "chroot mkfifo mknod chown lchown",
    "process.c": "wait fork vfork daemon execl execle execlp execv execvp execve execvpe fexecve"
        "popen pclose waitpid wait3 wait4 waitid posix_spawn posix_spawnp posix_spawnattr_init"
        "posix_spawnattr_destroy posix_spawnattr_setflags posix_spawnattr_setpgroup"
        "posix_spawnattr_setsigmask posix_spawnattr_setsigdefault posix_spawn_file_actions_init"
        "posix_spawn_file_actions_destroy posix_spawn_file_actions_addclose"
        "posix_spawn_file_actions_adddup2 posix_spawn_file_actions_addopen getppid getpgrp getsid"
        "getpgid setpgid setsid",
    "program.c": "program_invocation_name program_invocation_short_name",
    "pthread.c": "pthread_create pthread_self pthread_equal pthread_join pthread_detach"
        "pthread_atfork pthread_attr_init pthread_attr_destroy pthread_attr_setscope"
        "pthread_attr_getdetachstate pthread_attr_getstacksize pthread_attr_setstacksize"
        "pthread_attr_setdetachstate pthread_once pthread_key_create pthread_key_delete"
        "pthread_getspecific pthread_setspecific __weir_push_cleanup __weir_pop_cleanup"
        "pthread_exit pthread_setcancelstate pthread_setcanceltype pthread_testcancel"
        "pthread_cancel",
    "pthread_locks.c": "pthread_mutexattr_init pthread_mutexattr_destroy"
        "pthread_mutexattr_setpshared pthread_mutexattr_gettype pthread_mutexattr_settype"
        "pthread_mutex_init pthread_mutex_destroy pthread_mutex_lock pthread_mutex_trylock"
        "pthread_mutex_timedlock pthread_mutex_unlock pthread_condattr_init"
        "pthread_condattr_destroy pthread_condattr_setclock pthread_cond_init pthread_cond_destroy"
        "pthread_cond_signal pthread_cond_broadcast pthread_cond_wait pthread_cond_timedwait"
        "pthread_rwlockattr_init pthread_rwlockattr_destroy pthread_rwlock_init"
        "pthread_rwlock_destroy pthread_rwlock_tryrdlock pthread_rwlock_rdlock"
        "pthread_rwlock_wrlock pthread_rwlock_trywrlock pthread_rwlock_unlock pthread_spin_init"
        "pthread_spin_destroy pthread_spin_trylock pthread_spin_lock pthread_spin_unlock"
        "pthread_barrier_init pthread_barrier_destroy pthread_barrier_wait",
    "qsort.c": "qsort qsort_r",
    "random.c": "seed48 getrandom arc4random_buf arc4random arc4random_uniform",
    "regcomp.c": "regcomp regfree regerror",
    "regexec.c": "regexec",
    "resource.c": "getdtablesize getrlimit setrlimit getpriority setpriority nice fpathconf"
        "pathconf",
    "sched.c": "sched_yield sched_getcpu sched_get_priority_min sched_get_priority_max"
        "sched_getscheduler sched_getparam sched_setparam sched_setscheduler sched_getaffinity"
        "sched_setaffinity __weir_mark_processor __weir_count_processors",
    "search.c": "hcreate_r hdestroy_r hsearch_r hcreate hdestroy hsearch lfind lsearch insque"
        "remque",
    "select.c": "select pselect",
    "semaphore.c": "sem_init sem_destroy sem_getvalue sem_post sem_trywait sem_wait sem_timedwait",
    "sigjump.c": "__weir_save_mask siglongjmp",
    "signal.c": "signal sigaction kill __weir_handled_signals raise killpg pthread_kill"
        "sigprocmask pthread_sigmask sigpending sigsuspend pause sigwait siginterrupt sigaltstack"
        "sigemptyset sigfillset sigaddset sigdelset sigismember",
    "streams.c": "stdin stdout stderr",
    "strptime.c": "strptime",
    "strsignal.c": "strsignal psignal",
    "syslog.c": "syslog openlog closelog setlogmask vsyslog",
    "temporary.c": "mkstemps mkostemp mkdtemp mktemp",
    "termios.c": "cfgetospeed cfgetispeed cfsetispeed cfsetspeed cfsetospeed cfmakeraw tcdrain"
        "tcgetpgrp tcsetpgrp tcflow tcsendbreak",
    "threads.c": "thrd_create thrd_join thrd_detach thrd_equal thrd_sleep thrd_current thrd_yield"
        "thrd_exit call_once mtx_init mtx_lock mtx_trylock mtx_timedlock mtx_unlock mtx_destroy"
        "cnd_init cnd_signal cnd_broadcast cnd_wait cnd_destroy cnd_timedwait tss_create tss_set"
        "tss_get tss_delete",
    "timer.c": "alarm ualarm getitimer setitimer",
    "tsearch.c": "tfind tsearch tdelete twalk tdestroy",
    "unlocked.c": "ftrylockfile feof_unlocked ferror_unlocked fflush_unlocked fileno_unlocked"
        "clearerr_unlocked setbuffer",
    "walk.c": "ftw alphasort versionsort scandir nftw",
    "wctype.c": "wctype iswalnum iswalpha iswblank iswcntrl iswdigit iswgraph iswlower iswprint"
        "iswpunct iswspace iswupper iswxdigit towlower towupper wcwidth wcswidth wcsncasecmp"
        "wcscasecmp wctrans iswctype towctrans",
    "wide_format.c": "vfwprintf vswprintf wcsftime vswscanf vwprintf wprintf fwprintf swprintf"
        "swscanf",
    "wide_io.c": "fgetwc fputwc ungetwc getwc getwchar putwc putwchar fgetws fputws vfwscanf"
        "vwscanf wscanf fwscanf wcstod wcstol wcstoul wcstoll wcstoull wcstoimax wcstoumax wcstof"
        "wcstold",
    "wide_string.c": "wcslen wcsnlen wcsspn wcscspn wcscmp wcsncmp wcscoll wcscpy wcsncpy wcscat"
        "wcsncat wcschr wcsrchr wcsdup wcsstr wcspbrk wcstok wmemcmp wmemcpy wmemmove"
        "wmemset wmemchr wcsxfrm",
};

/// The names that ISO C's headers declare here although ISO C leaves them to the program.
const EXTENSIONS: &str = "\
    alloca arc4random arc4random_buf arc4random_uniform asctime_r asprintf basename bcmp bcopy \
    blkcnt_t blksize_t bzero caddr_t char8_t clearenv clearerr_unlocked clock_getres \
    clock_gettime clock_nanosleep clockid_t ctime_r daylight dev_t dprintf drand48 duplocale \
    erand48 explicit_bzero fd_mask fd_set fdopen feof_unlocked ferror_unlocked fflush_unlocked \
    ffs ffsl ffsll fgetc_unlocked fgets_unlocked fileno fileno_unlocked finite finitef flockfile \
    fmemopen fputc_unlocked fputs_unlocked fread_unlocked freelocale fseeko ftello ftrylockfile \
    funlockfile fwrite_unlocked getc_unlocked getchar_unlocked getdelim getline gets getsubopt \
    gid_t gmtime_r id_t index ino_t int16_t int32_t int64_t int8_t isascii isinf isinff isnan \
    isnanf jrand48 key_t kill killpg lcong48 lgamma_r locale_t localtime_r lrand48 memccpy \
    mkdtemp mkostemp mkstemp mkstemps mktemp mode_t mrand48 nanosleep newlocale nlink_t nrand48 \
    nullptr_t off64_t off_t open_memstream pclose pid_t popen posix_memalign pselect psignal \
    pthread_kill pthread_sigmask putc_unlocked putchar_unlocked putenv qsort_r rand_r random \
    reallocarray realpath renameat rindex secure_getenv seed48 select setbuffer setenv setlinebuf \
    sig_t sigaltstack siginfo_t siginterrupt sigjmp_buf sigpending sigset_t sigsuspend sigwait \
    socklen_t srand48 srandom ssize_t stack_t stpcpy stpncpy strcasecmp strdup strerror_r strlcat \
    strlcpy strncasecmp strndup strnlen strptime strsep strsignal strtod_l strtof_l strtok_r \
    suseconds_t timegm timezone toascii tzname tzset u_char u_int u_int16_t u_int32_t u_int64_t \
    u_int8_t u_long u_short uid_t uint ulong unsetenv useconds_t uselocale ushort va_list \
    vasprintf vdprintf wcscasecmp wcsdup wcsncasecmp wcsnlen wcswidth wcwidth";

/// Whether a program may give a name its own meaning, whatever a built-in header says of it.
pub(crate) fn is_extension(name: &str) -> bool {
    EXTENSIONS.split(' ').any(|it| it == name)
}

/// What the library lacks, and the well-known headers for it.
const MISSING: &[(&str, &str)] = &[
    ("threads", "omp.h"),
    ("vector instructions", "immintrin.h x86intrin.h xmmintrin.h emmintrin.h arm_neon.h"),
    ("network interfaces", "ifaddrs.h net/if.h"),
    ("raw system calls", "sys/syscall.h sys/epoll.h sys/inotify.h sys/ptrace.h"),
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
    // Most names are the host's, and a search for a part of the list rules those out fastest.
    let mut likely = SOURCES.iter().filter(|source| source.symbols.contains(symbol));
    likely.find(defines).map(|source| (source.name, source.text))
}
