// Numbers from text, integer helpers, and the random sequences of glibc.
#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#define SHOW(format, function, text, ...) do { \
        char *start = text, *end; \
        errno = 0; \
        printf(#function " %-26s " format, start, function(start, &end, ##__VA_ARGS__)); \
        printf(" after %d%s\n", (int)(end - start), errno == ERANGE ? ", out of range" : ""); \
    } while (0)

int main(void) {
    char *integers[] = {" +42x", "-0x1F", "0x", "0779", "z", "-9223372036854775809", "18446744073709551616"};
    for (int i = 0; i < 7; i++) {
        SHOW("%ld", strtol, integers[i], 0);
        SHOW("%llu", strtoull, integers[i], 36);
    }
    SHOW("%jd", strtoimax, "-101012", 2);
    char *reals[] = {"1e23", "2.2250738585072011e-308", "1e-400", "-1e400", "0x.8p-1x", "-InFinity", "nan(1)", "1e+",
                     ".", "16777217.000000001", "9007199254740993"};
    for (int i = 0; i < 11; i++) {
        SHOW("%a", strtod, reals[i]);
        SHOW("%a", strtof, reals[i]);
    }
    printf("%d %ld %lld %g\n", atoi(" -12a"), atol("x"), atoll("5000000000"), atof("\t1.5e2e"));
    printf("%d %ld %lld %d %ld\n", abs(-3), labs(-4), llabs(-5), div(-7, 2).quot, ldiv(-7, 2).rem);
    printf("%d", rand());
    srand(2024), srand48(1);
    for (int i = 0; i < 3; i++) printf(" %d", rand() % 1000);
    unsigned seed = 5;
    printf(" %ld %d", random(), rand_r(&seed));
    printf(" %.9f", drand48());
    printf(" %ld\n", lrand48());
}
