//! The library functions whose types are known without a header.
//!
//! An implicit declaration of one gets its real type, and it can be called as `__builtin_NAME`.

/// A function's type, with each part spelled as in C.
pub(super) struct Prototype {
    pub result: &'static str,
    params: &'static str,
    /// What `real` stands for in the spellings.
    pub real: &'static str,
}

/// Each type, and the functions that have it.
const FUNCTIONS: &[(&str, &str, &str)] = &[
    ("void", "", "abort"),
    ("void", "int", "exit _exit _Exit"),
    ("void", "void *", "free"),
    ("void", "void *, size_t", "bzero"),
    ("void *", "size_t", "malloc alloca"),
    ("void *", "size_t, size_t", "calloc aligned_alloc"),
    ("void *", "void *, size_t", "realloc"),
    ("void *", "void *, const void *, size_t", "memcpy memmove mempcpy"),
    ("void *", "void *, int, size_t", "memset"),
    ("void *", "const void *, int, size_t", "memchr"),
    ("int", "const void *, const void *, size_t", "memcmp bcmp"),
    ("size_t", "const char *", "strlen"),
    ("size_t", "const char *, size_t", "strnlen"),
    ("size_t", "const char *, const char *", "strspn strcspn"),
    ("int", "const char *, const char *", "strcmp strcasecmp"),
    ("int", "const char *, const char *, size_t", "strncmp strncasecmp"),
    ("char *", "const char *", "strdup getenv"),
    ("char *", "const char *, size_t", "strndup"),
    ("char *", "const char *, int", "strchr strrchr"),
    ("char *", "const char *, const char *", "strstr strpbrk"),
    ("char *", "char *, const char *", "strcpy strcat stpcpy strtok"),
    ("char *", "char *, const char *, size_t", "strncpy strncat stpncpy"),
    ("int", "int", "abs putchar toupper tolower isalnum isalpha isblank iscntrl isdigit isgraph"),
    ("int", "int", "islower isprint ispunct isspace isupper isxdigit"),
    ("int", "double", "isinf isnan finite"),
    ("int", "float", "isinff isnanf finitef"),
    ("long", "long", "labs"),
    ("long long", "long long", "llabs"),
    ("long", "const char *", "atol"),
    ("double", "const char *", "atof"),
    ("int", "const char *", "puts"),
    ("int", "int, void *", "fputc putc"),
    ("int", "const char *, void *", "fputs"),
    ("size_t", "const void *, size_t, size_t, void *", "fwrite"),
    ("int", "const char *, ...", "printf scanf"),
    ("int", "void *, const char *, ...", "fprintf fscanf asprintf"),
    ("int", "int, const char *, ...", "dprintf"),
    ("int", "char *, const char *, ...", "sprintf"),
    ("int", "char *, size_t, const char *, ...", "snprintf"),
    ("int", "const char *, const char *, ...", "sscanf"),
    ("int", "const char *, void *", "vprintf"),
    ("int", "void *, const char *, void *", "vfprintf"),
    ("int", "char *, const char *, void *", "vsprintf"),
    ("int", "char *, size_t, const char *, void *", "vsnprintf"),
];

/// The same for the functions that also come with the suffixes `f` and `l`.
const MATH_FUNCTIONS: &[(&str, &str, &str)] = &[
    ("real", "real", "acos acosh asin asinh atan atanh cbrt ceil cos cosh erf erfc exp exp2 expm1"),
    ("real", "real", "fabs floor lgamma log log10 log1p log2 logb nearbyint rint round sin sinh"),
    ("real", "real", "sqrt tan tanh tgamma trunc"),
    ("real", "real, real", "atan2 copysign fdim fmax fmin fmod hypot nextafter pow remainder"),
    ("real", "real, real, real", "fma"),
    ("real", "real, int", "ldexp scalbn"),
    ("real", "real, void *", "frexp modf"),
    ("real", "complex real", "cabs carg cimag creal"),
    ("complex real", "complex real", "cacos cacosh casin casinh catan catanh ccos ccosh cexp clog"),
    ("complex real", "complex real", "conj cproj csin csinh csqrt ctan ctanh"),
    ("complex real", "complex real, complex real", "cpow"),
    ("int", "real", "ilogb"),
    ("long", "real", "lrint lround"),
    ("long long", "real", "llrint llround"),
];

impl Prototype {
    pub(super) fn of(name: &str) -> Option<Self> {
        let find = |table: &[(_, _, &str)], name, real| {
            let row = table.iter().find(|row| row.2.split(' ').any(|listed| listed == name))?;
            Some(Self { result: row.0, params: row.1, real })
        };
        find(FUNCTIONS, name, "")
            .or_else(|| find(MATH_FUNCTIONS, name, "double"))
            .or_else(|| find(MATH_FUNCTIONS, name.strip_suffix('f')?, "float"))
            .or_else(|| find(MATH_FUNCTIONS, name.strip_suffix('l')?, "long double"))
    }

    pub(super) fn params(&self) -> impl Iterator<Item = &'static str> + use<> {
        self.params.split(", ").filter(|param| !matches!(*param, "" | "..."))
    }

    pub(super) fn is_variadic(&self) -> bool {
        self.params.ends_with("...")
    }
}
