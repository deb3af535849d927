/* The functions of `complex.h` for `float` and `long double`, by way of those for `double`. */

#include <complex.h>

#define VARIANTS(name, domain) \
    float domain (name##f)(float complex z) { return name(z); } \
    long double domain (name##l)(long double complex z) { return name(z); }

VARIANTS(cabs, ) VARIANTS(carg, ) VARIANTS(creal, ) VARIANTS(cimag, )
VARIANTS(cacos, complex) VARIANTS(cacosh, complex) VARIANTS(casin, complex) VARIANTS(casinh, complex)
VARIANTS(catan, complex) VARIANTS(catanh, complex) VARIANTS(ccos, complex) VARIANTS(ccosh, complex)
VARIANTS(cexp, complex) VARIANTS(clog, complex) VARIANTS(conj, complex) VARIANTS(cproj, complex)
VARIANTS(csin, complex) VARIANTS(csinh, complex) VARIANTS(csqrt, complex) VARIANTS(ctan, complex)
VARIANTS(ctanh, complex)

/* The logarithm and the product are rounded to `float`, as in glibc. */
float complex cpowf(float complex base, float complex exponent) { return cexpf(exponent * clogf(base)); }
long double complex cpowl(long double complex base, long double complex exponent) { return cpow(base, exponent); }
