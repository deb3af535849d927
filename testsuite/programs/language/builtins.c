// The builtins, with overflow checked on the edges of every mix of types.
#include <stdio.h>

static const long edges[] = {
    0, 1, -1, 2, 127, -128, 255, 46341, 0x7fffffff, -0x80000000L, 0xffffffff, 0x100000000,
    3037000500, 0x7fffffffffffffff, -0x7fffffffffffffff - 1,
};
enum { COUNT = sizeof edges / sizeof *edges };

#define CHECK(op, A, B, R)                                                     \
    for (int i = 0; i < COUNT * COUNT; i++) {                                  \
        R r;                                                                   \
        int overflows = op((A)edges[i / COUNT], (B)edges[i % COUNT], &r);      \
        hash = (hash * 31 + r) * 31 + overflows;                               \
    }
#define RESULTS(op, A, B) \
    CHECK(op, A, B, signed char) CHECK(op, A, B, unsigned) CHECK(op, A, B, long) CHECK(op, A, B, unsigned long)
#define ALL(op) do {                                                                       \
    unsigned long hash = 0;                                                                \
    RESULTS(op, int, int) RESULTS(op, unsigned, unsigned) RESULTS(op, int, unsigned)       \
    RESULTS(op, long, long) RESULTS(op, unsigned long, unsigned long)                      \
    RESULTS(op, long, unsigned long)                                                       \
    printf("%s %lx\n", #op, hash);                                                         \
} while (0)

int main(void) {
    ALL(__builtin_add_overflow);
    ALL(__builtin_sub_overflow);
    ALL(__builtin_mul_overflow);

    unsigned n = 0x00f0a000;
    char bits[__builtin_ctz(16) + __builtin_ffs(2)];
    printf("%d %d %d %zu\n", __builtin_clz(n), __builtin_ctzll(n), __builtin_popcountl(-1), sizeof bits);
    printf("%d %d %d %d\n", __builtin_ffs(n), __builtin_ffs(n & 1), __builtin_parity(n), __builtin_clrsb(~n));
    printf("%x %x %lx\n", __builtin_bswap16(n), __builtin_bswap32(n), __builtin_bswap64(n));

    double zero = 0, infinity = __builtin_inf();
    printf("%d %d %d ", __builtin_isnan(__builtin_nan("")), __builtin_isinf_sign(-infinity), !__builtin_signbit(-zero));
    printf("%d %d\n", __builtin_isfinite(infinity), __builtin_fpclassify(0, 1, 2, 3, 4, zero + 1e-310));
    printf("%d %d\n", __builtin_constant_p(3 * 4), __builtin_types_compatible_p(const int, int));
    printf("%s %ld\n", __builtin_choose_expr(sizeof n == 4, "four", 0.5), __builtin_expect(n > 0, 1));
    char *text = __builtin_alloca(n % 7 + 8);
    __builtin_printf("%zu\n", __builtin_strlen(__builtin_strcpy(text, "seven")));
    return 0;
}
