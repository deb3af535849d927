// The usual arithmetic conversions, narrowing, and the types of literals and enumerations.
#include <stdio.h>

#define TYPE(x) _Generic((x), _Bool: "bool", char: "char", int: "int", unsigned: "unsigned",  \
    long: "long", unsigned long: "unsigned long", long long: "long long",                     \
    unsigned long long: "unsigned long long", float: "float", double: "double",               \
    long double: "long double", char *: "char *", const char *: "const char *",               \
    void *: "void *", default: "other")
#define SHOW(x) printf("%s: %s\n", #x, TYPE(x))

enum positive { ONE = 1 };
enum negative { MINUS = -1 };
enum wide { BIG = 1L << 40 };
enum __attribute__((packed)) small { TINY = 200 };

int main(void) {
    const char c = -1;
    SHOW(c); SHOW(+c); SHOW('a'); SHOW("a"); SHOW(&c);
    SHOW(2147483648); SHOW(0x80000000); SHOW(1u + 1L); SHOW(1ul + 1LL); SHOW(1 << 2L);
    SHOW(1.f + 1L); SHOW(1.f + 1.); SHOW(1. + 1.L); SHOW(1.f < 2); SHOW(sizeof c);
    SHOW(c ? "a" : 0); SHOW(c ? "a" : &c); SHOW(c ? "a" : (void *)1); SHOW(c ? "a" : (void *)0);
    SHOW((enum positive)0); SHOW((enum negative)0); SHOW(BIG); SHOW(ONE);
    printf("%zu %zu\n", sizeof(enum wide), sizeof(enum small));

    unsigned char byte = 250;
    short word = 32767;
    unsigned big = 4000000000u;
    _Bool truth = 0.25;
    byte += 10, word++, truth++;
    printf("%d %d %d %d\n", byte, word, truth, (signed char)(byte + 124));
    printf("%ld %lu %g %g\n", (long)big, (unsigned long)c, (double)big, (float)-1ul);
    printf("%d %d %u\n", -1 < big, -1L < big, (unsigned)3.9e9);
    byte *= 2.6, big /= -2, word >>= 3L;
    printf("%d %u %d %d\n", byte, big, word, (_Bool)(1L << 40));
    return 0;
}
