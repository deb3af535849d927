// `math.h`: values to 13 digits, which any host's library agrees on, special cases, and `errno`.
#include <errno.h>
#include <float.h>
#include <math.h>
#include <stdio.h>

#define UNARY(name) {#name, name, name##f}

static const struct { const char *name; double (*of)(double); float (*single)(float); } functions[] = {
    UNARY(sin), UNARY(cos), UNARY(tan), UNARY(asin), UNARY(acos), UNARY(atan), UNARY(sinh), UNARY(cosh), UNARY(tanh),
    UNARY(asinh), UNARY(acosh), UNARY(atanh), UNARY(exp), UNARY(exp2), UNARY(expm1), UNARY(log), UNARY(log2),
    UNARY(log10), UNARY(log1p), UNARY(logb), UNARY(sqrt), UNARY(cbrt), UNARY(erf), UNARY(erfc), UNARY(lgamma),
    UNARY(tgamma), UNARY(floor), UNARY(ceil), UNARY(trunc), UNARY(round), UNARY(rint), UNARY(fabs),
};

static void show(double value) {
    printf(" %.13g%s", isnan(value) ? NAN : value, errno == EDOM ? "(domain)" : errno == ERANGE ? "(range)" : "");
    errno = 0;
}

int main(void) {
    volatile double inputs[] = {0.5, -2.5, -0.0, 1000, INFINITY}, two = 2, zero = 0;
    for (int i = 0; i < sizeof functions / sizeof *functions; i++) {
        printf("%-6s %.4g", functions[i].name, fabs(functions[i].single(0.75f + (functions[i].of == acosh))));
        errno = 0;
        for (int j = 0; j < 5; j++) show(functions[i].of(inputs[j]));
        putchar('\n');
    }
    show(pow(two, 0.5)), show(pow(-two, 0.5)), show(pow(zero, -3)), show(pow(two, -2000)), show(pow(NAN, zero));
    show(fmod(-7, two)), show(fmod(1, zero)), show(remainder(7, two)), show(atan2(-zero, -1)), show(hypot(two, 1));
    putchar('\n');
    int exponent;
    double whole, fraction = modf(-two - 0.75, &whole), mantissa = frexp(24 * two, &exponent);
    printf("%g %g %g %d %g %d\n", whole, fraction, mantissa, exponent, ldexp(two, 10), ilogb(two));
    printf("%ld %ld %g %g %g %a\n", lround(-2.5), lrint(2.5), fmax(NAN, two), fdim(1, two), copysign(two, -zero),
           nextafter(two, 3));
    printf("%a %d %d %d %d\n", fma(1 + DBL_EPSILON, 1 - DBL_EPSILON, -1), fpclassify(DBL_MIN / two) == FP_SUBNORMAL,
           !!signbit(-zero), isinf(-1 / zero), !!isfinite(M_PI));
}
