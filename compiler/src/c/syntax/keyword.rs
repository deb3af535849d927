//! Keywords. They are the first names to be interned, so a name's number tells whether it is one.

use super::name::Name;

macro_rules! keywords {
    (
        reserved { $($reserved:ident $($word:literal)*,)* }
        soft { $($soft:ident $soft_word:literal,)* }
    ) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(super) enum Keyword { $($reserved,)* }

        const RESERVED: usize = [$($($word,)*)*].len();

        pub(super) const KEYWORDS: &[(&str, Keyword)] =
            &[$($(($word, Keyword::$reserved),)*)* $(($soft_word, Keyword::$soft),)*];
    };
}

keywords! {
    reserved {
        Typedef "typedef", Extern "extern", Static "static", Auto "auto", Register "register",
        ThreadLocal "_Thread_local" "__thread", Constexpr "__constexpr",
        Inline "inline" "__inline" "__inline__", Noreturn "_Noreturn", Alignas "_Alignas",
        Const "const" "__const" "__const__", Volatile "volatile" "__volatile" "__volatile__",
        Restrict "restrict" "__restrict" "__restrict__", Atomic "_Atomic",
        Void "void", Bool "_Bool", Char "char", Short "short", Int "int", Long "long",
        Float "float", Double "double", Signed "signed" "__signed" "__signed__",
        Unsigned "unsigned", VaList "__builtin_va_list", Int128 "__int128" "__int128__", Uint128,
        Complex "_Complex" "__complex" "__complex__",
        Real "__real" "__real__", Imag "__imag" "__imag__",
        Struct "struct", Union "union", Enum "enum",
        Typeof "__typeof" "__typeof__", TypeofUnqual "__typeof_unqual" "__typeof_unqual__",
        AutoType "__auto_type", Attribute "__attribute" "__attribute__", Extension "__extension__",
        UnsupportedType "_Imaginary" "_BitInt" "__float128" "_Float16" "_Float128" "_Decimal32"
            "_Decimal64" "_Decimal128",
        If "if", Else "else", Switch "switch", Case "case", Default "default", While "while",
        Do "do", For "for", Goto "goto", Continue "continue", Break "break", Return "return",
        LocalLabel "__label__", Asm "__asm" "__asm__", StaticAssert "_Static_assert",
        Sizeof "sizeof", Alignof "_Alignof" "__alignof" "__alignof__", Generic "_Generic",
        VaArg "__builtin_va_arg", Offsetof "__builtin_offsetof",
        TypesCompatible "__builtin_types_compatible_p",
    }
    soft {
        Bool "bool", Alignas "alignas", Alignof "alignof", Constexpr "constexpr",
        StaticAssert "static_assert", ThreadLocal "thread_local", Typeof "typeof",
        TypeofUnqual "typeof_unqual", Asm "asm", Int128 "__int128_t", Uint128 "__uint128_t",
    }
}

impl Keyword {
    pub(super) fn of(name: Name<'_>) -> Option<Self> {
        KEYWORDS.get(name.index()).map(|keyword| keyword.1)
    }

    /// Whether a name can never be an identifier. The keywords that C23 and GNU C took from the
    /// program's own name space are soft: older code may declare them for itself.
    pub(super) fn is_reserved(name: Name<'_>) -> bool {
        name.index() < RESERVED
    }
}
