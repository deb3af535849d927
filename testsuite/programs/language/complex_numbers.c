// Complex numbers: their operators, conversions and constants, and where they may stand.
#include <complex.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>

// The sign of a NaN is not promised.
static double plain(double x) { return isnan(x) ? NAN : x; }

#define SHOW(z) show(#z, z)
static void show(const char *name, double complex z) {
    printf("%s = %g%+gi\n", name, plain(creal(z)), plain(cimag(z)));
}

static const double complex constants[] = {
    3, 2.5if, 1 - 2 * I, (1 + 2 * I) / (3 - 4 * I), ~CMPLX(1, -0.0) * 2, 1 ? -I : 0, __imag__ (4 * I),
};
static struct { char tag; float complex single; } member = {'m', 0.1 + 0.2 * I};

static void operators(double complex z, float complex w, double x) {
    SHOW(z + w), SHOW(z - w), SHOW(z * w), SHOW(z / w), SHOW(w / (w + I)), SHOW(-z), SHOW(~z);
    SHOW(x + z), SHOW(x - z), SHOW(z - x), SHOW(x * z), SHOW(z / x), SHOW(x / z), SHOW(w * 2);
    printf("%d %d %d %d %d\n", z == w, z != x, z - cimag(z) * I == 3, !z, z && I);
    printf("%d %g %d %d\n", (int)z, (float)w, (_Bool)(z - 3), z - z ? 1 : 2);
}

static void updates(void) {
    double complex row[2] = {1 + I}, *cursor = row;
    SHOW((*cursor++)++);
    SHOW(--*cursor);
    row[0] *= row[0], row[0] /= 2, row[1] -= I, row[1] += 1;
    __real__ row[0] += 10, __imag__ row[1] = 7;
    SHOW(row[0]), SHOW(row[1]);
    double real = 2, *parts = (double *)row;
    int whole = 5;
    real *= row[0], whole += row[0];
    printf("%g %d %g %g\n", real, whole, parts[3], __imag__ real);
}

// A real operand has no imaginary part, and an infinity is not lost among NaNs.
static void special_values(double zero, double infinity) {
    double complex far = CMPLX(infinity, NAN), negative_zero = CMPLX(1, -zero);
    SHOW(negative_zero + 1), SHOW(1 - CMPLX(1, zero)), SHOW(2 * CMPLX(infinity, 1));
    SHOW(far * (1 + I)), SHOW(far / (1 + I)), SHOW((1 + I) / far), SHOW((1 + I) / CMPLX(zero, zero));
    SHOW(CMPLX(1e308, 1e308 + zero) / CMPLX(1e308, -1e308)), SHOW(infinity * I);
}

static float complex product(int count, ...) {
    va_list list;
    va_start(list, count);
    float complex total = 1;
    while (count--) total *= va_arg(list, float complex), total += va_arg(list, double complex);
    va_end(list);
    return total;
}

#define KIND(z) _Generic(z, float complex: 'f', double complex: 'd', long double complex: 'l', default: 'r')

int main(void) {
    for (int i = 0; i < 7; i++) SHOW(constants[i]);
    operators(3 + 4 * I, 1 - 2 * I, 0.5);
    updates();
    special_values(0, INFINITY);
    SHOW(product(2, I, 1.0 + I, member.single, 2.0i));
    printf("%c%c%c%c%c ", KIND(I + 1), KIND(I + 1.0), KIND(1.0L * I), KIND(creal(I)), KIND((_Complex)1));
    printf("%zu %zu %zu\n", sizeof member, sizeof(double complex), _Alignof(double complex));
}
