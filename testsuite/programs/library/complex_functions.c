// The functions of <complex.h> in each quadrant, on both sides of their cuts, and through <tgmath.h>.
#include <stdio.h>
#include <tgmath.h>

#define ENTRY(name) {#name, name}

static const struct { const char *name; double complex (*apply)(double complex); } functions[] = {
    ENTRY(cexp), ENTRY(clog), ENTRY(csqrt), ENTRY(csin), ENTRY(ccos), ENTRY(ctan), ENTRY(csinh),
    ENTRY(ccosh), ENTRY(ctanh), ENTRY(casin), ENTRY(cacos), ENTRY(catan), ENTRY(casinh),
    ENTRY(cacosh), ENTRY(catanh), ENTRY(conj), ENTRY(cproj),
};

static const double complex points[] = {
    0.5 + 0.25 * I, -3 + 2 * I, CMPLX(-2, 0.0), CMPLX(-2, -0.0), CMPLX(0.0, -2), CMPLX(-0.0, -2),
    1e-9 - 1e-7 * I, CMPLX(INFINITY, 1),
};

static void show(double complex z) {
    printf(" %.10g%+.10gi", isnan(creal(z)) ? NAN : creal(z), isnan(cimag(z)) ? NAN : cimag(z));
}

int main(void) {
    for (unsigned f = 0; f < sizeof functions / sizeof *functions; f++) {
        printf("%s", functions[f].name);
        for (unsigned p = 0; p < sizeof points / sizeof *points; p++) show(functions[f].apply(points[p]));
        printf("\n");
    }
    float complex single = 3 + 4 * I;
    show(pow(points[0], 2.5)), show(pow(2, points[1])), show(sqrt(single)), show(exp(1.0L * single));
    printf("\n%g %g %g %g\n", fabs(single), carg(-1), sqrt(4), cimag(conj(single)));
    printf("%zu %zu %zu %zu\n", sizeof sin(single), sizeof pow(single, 2), sizeof fabs(single), sizeof creal(1));
}
