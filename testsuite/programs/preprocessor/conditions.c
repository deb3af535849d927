// Conditional inclusion: the arithmetic of #if, and what a skipped group may hold.
#include <stdio.h>

#define EMPTY
#define TWO 2
#define HAS_TWO defined(TWO)
#define SQUARE(x) ((x) * (x))

int main(void) {
#if -1 < 0 && !(-1 < 0u) && (1 ? -1 : 0u) > 0 && -1 >> 63 == -1 && -1u >> 63 == 1
    puts("signedness");
#endif
#if 1 << 40 == 1099511627776 && 0xffffffff + 1 == 0x100000000 && 0xffffffff > -1
    puts("64 bits");
#endif
#if 0x8000000000000000 > 0 && -9223372036854775807 - 1 < 0 && ~0u == 18446744073709551615u
    puts("extremes");
#endif
#if -7 / 2 == -3 && -7 % 2 == -1 && 2 + 3 * 4 == 14 && (6 & 3 | 8 ^ 1) == 11 && 010 + 0b11 == 11
    puts("operators");
#endif
#if 1 || 1 / 0
#if !(0 && 1 % 0) && (1 ? 2 : 1 / 0) == 2 && (0 ? 1 : 0 ? 2 : 3) == 3
    puts("short circuits");
#endif
#endif
#if 'a' == 97 && '\n' == 10 && '\377' < 0 && L'\xff' == 255
    puts("characters");
#endif
#if defined TWO && defined(EMPTY) && !defined unknown && HAS_TWO && SQUARE(TWO) == 4 EMPTY
    puts("macros");
#endif
#if unknown == 0 && int == 0 && SQUARE == 0
    puts("other names are zero");
#endif
#if 0
    It's not C: "open, @, 0x, 09 and a \ stray backslash.
#error not reached
#no_such_directive
#include <no/such/file.h>
#if 1 / 0
#else junk
#endif
    /*
#else
    */
    "/*"
#elif 1
    puts("skipped text");
#elif 1 / 0
#else
#endif
#ifdef unknown
#elifndef TWO
#elifdef TWO
    puts("elifdef");
#endif
    /* before */ # /* between */ if /* a comment
    over two lines */ 1
    puts("comments in directives");
%:endif
#
#if __has_include(<stdio.h>) && !__has_include("no/such/file.h") && defined __has_include
    puts("__has_include");
#endif
#if __has_attribute(packed) && __has_attribute(__aligned__) && !__has_attribute(no_such_attribute)
    puts("__has_attribute");
#endif
#if __has_builtin(__builtin_expect) && !__has_builtin(__builtin_no_such_thing)
    puts("__has_builtin");
#endif
}
