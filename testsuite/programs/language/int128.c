// 128-bit integers: their operators, conversions and constants, and where they may stand.
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>

typedef unsigned __int128 u128;
typedef int i128 __attribute__((mode(TI)));

#define JOIN(high, low) ((u128)(high) << 64 | (low))
#define SIGNED_MAX ((i128)(~(u128)0 >> 1))
#define COUNT(array) (int)(sizeof array / sizeof *array)

static void show(const char *name, u128 n) {
    printf("%s %016lx%016lx\n", name, (uint64_t)(n >> 64), (uint64_t)n);
}

static const u128 samples[] = {
    0, 1, -1, 10, -7, UINT32_MAX, INT64_MIN, UINT64_MAX, JOIN(1, 0), JOIN(1, 1), SIGNED_MAX,
    JOIN(0x0123456789abcdef, 0xfedcba9876543210), JOIN(0xdeadbeef00000000, 0x80000000ffffffff),
    JOIN(0x20000000000001, 0), JOIN(0x20000000000001, 1),
};

// Applies an expression to every two samples, and shows a hash of the results.
#define TABLE(type, expression) do {                               \
        u128 hash = 0;                                             \
        for (int i = 0; i < COUNT(samples); i++)                   \
            for (int j = 0; j < COUNT(samples); j++) {             \
                type a = samples[i], b = samples[j];               \
                hash = hash * 1000003 + (hash >> 99) + (expression); \
            }                                                      \
        show(#type " " #expression, hash);                         \
    } while (0)
#define BOTH(expression) TABLE(u128, expression); TABLE(i128, expression)

static void operators(void) {
    TABLE(u128, (a + b) ^ (a - b) * 3);
    TABLE(u128, a * b);
    TABLE(u128, (a & b) + (~a | b) + -a);
    BOTH(b ? a / b : 0);
    BOTH(b ? a % b : 0);
    BOTH((a >> (b & 127)) + ((u128)a << (j * 9)));
    BOTH((a < b) + 2 * (a <= b) + 4 * (a > b) + 8 * (a >= b) + 16 * (a == b) + 32 * (a != b));
    BOTH(!a + 2 * (a && b) + 4 * (a || b) + 8 * (_Bool)a + (signed char)a + (unsigned)b);
    BOTH((u128)((double)(a >> 1) / 3 * (a > 0)) + (i128)(float)(b >> 2));
    BOTH(({ i128 r; __builtin_add_overflow(a, b, &r) + 2 * __builtin_mul_overflow(a, b, &r) + (u128)r; }));
    BOTH(({ u128 r; __builtin_sub_overflow(a, (long)b, &r) + 2 * __builtin_mul_overflow(a, (int)b, &r) + r; }));
    BOTH(({ long r; __builtin_sub_overflow(a, b, &r) + (u128)r; }));
}

static void updates(void) {
    u128 row[] = {UINT64_MAX, JOIN(1, 0)}, *cursor = row;
    show("postfix", (*cursor++)++);
    show("prefix", --*cursor);
    row[0] *= -3, row[1] <<= 60, row[1] /= 7.0f;
    show("first", row[0]), show("second", row[(i128)1]);
    long narrow = 100;
    narrow %= (i128)-7, cursor -= (u128)1;
    printf("%ld %d %g\n", narrow, cursor == row, (double)(i128)*cursor);
}

struct mixed { char tag; i128 value; i128 low : 5, wide : 100; u128 word : 64; };
static struct mixed stored = {'s', -SIGNED_MAX / 1000 % JOIN(3, 0), -3, -(i128)JOIN(9, 1), -1};

static void members(void) {
    struct mixed copy = {.value = stored.value, .wide = stored.wide, .low = 15};
    printf("%zu %zu\n", sizeof copy, _Alignof(struct mixed));
    show("value", copy.value), show("wide", copy.wide), show("word", stored.word);
    show("assigned", copy.wide = JOIN(1ul << 35, 2));
    show("low", (copy.low += stored.low, copy.low - 20));
}

static i128 sum(int count, ...) {
    va_list list;
    va_start(list, count);
    i128 total = 0;
    while (count--) total += va_arg(list, int), total += va_arg(list, __int128_t);
    va_end(list);
    return total;
}

static int classify(__uint128_t n) {
    switch (n) {
    case 1: return 1;
    case JOIN(1, 1): return 2;
    case SIGNED_MAX - 1 ... (u128)SIGNED_MAX + 1: return 3;
    case -1: return 4;
    }
    return 0;
}

enum { BITS = (int)(JOIN(128, 5) >> 64) };
_Static_assert((u128)-1 > UINT64_MAX && (i128)-1 < UINT64_MAX && (u128)1e30 % 16 == 0, "");
_Static_assert(_Generic(1ull + (i128)1, __int128: sizeof(char[(u128)BITS])) == 8 * __SIZEOF_INT128__, "");

int main(void) {
    operators();
    updates();
    members();
    show("sum", sum(2, 1, (i128)JOIN(2, 3), -4, (i128)-5));
    for (int i = 0; i < COUNT(samples); i++) printf("%d", classify(samples[i]));
    static const double rounded = JOIN(0x20000000000001, 1);
    printf(" %a %a\n", rounded, (double)samples[14]);
}
