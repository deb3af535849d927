// Every conversion of `printf`, with its flags, widths and precisions.
#define _GNU_SOURCE
#include <float.h>
#include <inttypes.h>
#include <limits.h>
#include <math.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <wchar.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))

static const char *const layouts[] = {"", "+", " ", "#", "12", "-12", "012", ".0", "#.0", "+.3", "#012.4", "-#9.17"};

static void integers(char conversion) {
    static const int values[] = {0, 42, -42, INT_MIN};
    for (size_t i = 0; i < COUNT(values); i++, putchar('\n'))
        for (size_t j = 0; j < COUNT(layouts) - 2; j++) {
            char format[20];
            sprintf(format, "%%%s%c|", layouts[j], conversion);
            printf(format, values[i]);
        }
}

/* Too many lines to keep, so a sum stands for the digits of many numbers in each layout. */
static void reals(char conversion) {
    unsigned sum = 0;
    for (double value = 1.5e-320; value < 1e300; value *= -7.3e4)
        for (size_t j = 0; j < COUNT(layouts); j++) {
            char format[20], text[400];
            sprintf(format, "%%%s%c", layouts[j], conversion);
            for (int at = sprintf(text, format, value); at--;) sum = sum * 31 + text[at];
        }
    printf("%c %08x\n", conversion, sum);
}

static void twice(const char *format, ...) {
    va_list list, copy;
    va_start(list, format);
    va_copy(copy, list);
    printf("%d ", vsnprintf(NULL, 0, format, list));
    vprintf(format, copy);
    va_end(copy);
    va_end(list);
}

int main(void) {
    for (const char *c = "duoX"; *c; c++) integers(*c);
    for (const char *c = "feGa"; *c; c++) reals(*c);
    printf("%hhd %hhu %hd %hu %ld %llu\n", 200, -1, 40000, -1, LONG_MIN, ULLONG_MAX);
    printf("%zu %td %jd %" PRIx64 " %" PRId8 "\n", sizeof(int), (ptrdiff_t)-3, INTMAX_MAX, UINT64_C(1) << 63, -5);
    printf("%.0f %.0f %.1f %.2f %g %g %g %Lg\n", 0.5, 1.5, 0.25, 1.005, 1e-5, 123456789.0, 100.0, 2.5L);
    printf("%f %F %+e %08g %-6a| %g %.17g %a\n", INFINITY, NAN, INFINITY, -INFINITY, NAN, -0.0, 0.1, DBL_MIN);
    printf("[%5s][%-5s][%.2s][%*s][%*s][%.*s]", "ab", "ab", "abc", 4, "a", -4, "a", -1, "whole");
    printf("[%3c][%-3c][%%][%p][%ls][%lc]\n", 'x', 'y', NULL, L"wide", (wint_t)L'w');
    printf("%2$s %1$d %3$*1$d\n", 4, "first", 7);

    char small[5], *made;
    int before, length = snprintf(small, sizeof small, "%d%n%s", 123, &before, "456");
    printf("%s %d %d\n", small, length, before);
    length = asprintf(&made, "%-100000s", "x");
    printf("%d %c %d\n", length, made[0], made[length - 1]);
    free(made);
    twice("%s %d %g\n", "both", 2, 0.5);
}
