/* The functions of `complex.h`, with the special values and the branch cuts of Annex G. */

#include <complex.h>
#include <math.h>

/* Beyond this, `exp` overflows although its product with a sine may not. */
#define MAX_EXPONENT 709

static double complex times_i(double complex z) { return CMPLX(-cimag(z), creal(z)); }
static double complex over_i(double complex z) { return CMPLX(cimag(z), -creal(z)); }

double (creal)(double complex z) { return creal(z); }
double (cimag)(double complex z) { return cimag(z); }
double complex (conj)(double complex z) { return conj(z); }
double cabs(double complex z) { return hypot(creal(z), cimag(z)); }
double carg(double complex z) { return atan2(cimag(z), creal(z)); }

double complex cproj(double complex z) {
    return isinf(creal(z)) || isinf(cimag(z)) ? CMPLX(INFINITY, copysign(0, cimag(z))) : z;
}

/* `z * exp(x) * share` for a large x, in steps that overflow only if the result does. */
static double complex grown(double complex z, double x, double share) {
    z *= exp(MAX_EXPONENT) * share, x -= MAX_EXPONENT;
    if (x > MAX_EXPONENT) z *= exp(MAX_EXPONENT), x -= MAX_EXPONENT;
    return z * exp(fmin(x, MAX_EXPONENT));
}

double complex cexp(double complex z) {
    double x = creal(z), y = cimag(z);
    if (y == 0) return CMPLX(exp(x), y);
    if (isinf(x) && !isfinite(y)) return x < 0 ? CMPLX(0, copysign(0, y)) : CMPLX(x, NAN);
    if (!isfinite(y)) return CMPLX(NAN, NAN);
    return x > MAX_EXPONENT ? grown(CMPLX(cos(y), sin(y)), x, 1) : exp(x) * CMPLX(cos(y), sin(y));
}

/* x² + y² - 1, with the rounding errors of the squares put back. */
static double norm_less_one(double x, double y) {
    double large = fmax(x * x, y * y), small = fmin(x * x, y * y), less = large - 1;
    return (less + small) + (fma(x, x, -(x * x)) + fma(y, y, -(y * y)) + (large - (less + 1)));
}

double complex clog(double complex z) {
    double x = fabs(creal(z)), y = fabs(cimag(z)), larger = fmax(x, y), re;
    if (larger > 0x1p1022) re = log(hypot(x / 2, y / 2)) + M_LN2;
    else if (larger < 0x1p-1022) re = log(hypot(x * 0x1p53, y * 0x1p53)) - 53 * M_LN2;
    else if (larger < 2 && x * x + y * y >= 0.5) re = log1p(norm_less_one(x, y)) / 2;
    else re = log(hypot(x, y));
    return CMPLX(re, carg(z));
}

double complex cpow(double complex base, double complex exponent) { return cexp(exponent * clog(base)); }

double complex csqrt(double complex z) {
    double x = creal(z), y = cimag(z), larger = fmax(fabs(x), fabs(y));
    if (isinf(y)) return CMPLX(INFINITY, y);
    if (isinf(x)) return x > 0 ? CMPLX(x, y * 0) : CMPLX(fabs(y * 0), copysign(x, y));
    if (isnan(x) || isnan(y)) return CMPLX(NAN, NAN);
    if (y == 0) return x < 0 ? CMPLX(0, copysign(sqrt(-x), y)) : CMPLX(fabs(sqrt(x)), y);
    if (larger > 0x1p1022) return 2 * csqrt(z / 4);
    if (larger < 0x1p-1020) return 0x1p-54 * csqrt(z * 0x1p108);
    double major = sqrt((hypot(x, y) + fabs(x)) / 2), minor = x == 0 ? major : fabs(y / major) / 2;
    return x > 0 ? CMPLX(major, copysign(minor, y)) : CMPLX(minor, copysign(major, y));
}

double complex csinh(double complex z) {
    double x = creal(z), y = cimag(z);
    if (y == 0) return CMPLX(sinh(x), y);
    if (!isfinite(y)) return CMPLX(x == 0 ? x : isinf(x) ? INFINITY : NAN, NAN);
    if (fabs(x) > MAX_EXPONENT) return grown(CMPLX(copysign(1, x) * cos(y), sin(y)), fabs(x), 0.5);
    return CMPLX(sinh(x) * cos(y), cosh(x) * sin(y));
}

double complex ccosh(double complex z) {
    double x = creal(z), y = cimag(z);
    if (y == 0) return CMPLX(cosh(x), isnan(x) ? y : copysign(1, x) * y);
    if (!isfinite(y)) return CMPLX(isinf(x) ? INFINITY : NAN, x == 0 ? 0 : NAN);
    if (fabs(x) > MAX_EXPONENT) return grown(CMPLX(cos(y), copysign(1, x) * sin(y)), fabs(x), 0.5);
    return CMPLX(cosh(x) * cos(y), sinh(x) * sin(y));
}

double complex ctanh(double complex z) {
    double x = creal(z), y = cimag(z);
    if (isinf(x)) return CMPLX(copysign(1, x), copysign(0, isfinite(y) ? sin(y) * cos(y) : y));
    if (isnan(x) || !isfinite(y)) return CMPLX(x == 0 ? x : NAN, y == 0 ? y : NAN);
    double sine = sin(y), cosine = cos(y);
    if (fabs(x) > MAX_EXPONENT / 2) return CMPLX(copysign(1, x), 4 * sine * cosine * exp(-2 * fabs(x)));
    return CMPLX(sinh(x) * cosh(x), sine * cosine) / (sinh(x) * sinh(x) + cosine * cosine);
}

double complex csin(double complex z) { return over_i(csinh(times_i(z))); }
double complex ccos(double complex z) { return ccosh(times_i(z)); }
double complex ctan(double complex z) { return over_i(ctanh(times_i(z))); }

/* Whether 1 is nothing beside z², so that an inverse function is a logarithm. */
static int is_far(double complex z) { return fabs(creal(z)) > 0x1p52 || fabs(cimag(z)) > 0x1p52; }

/* These two follow Kahan, who works from the square roots of 1 - z and 1 + z. */
double complex casin(double complex z) {
    double x = creal(z), y = cimag(z);
    if (is_far(z)) return CMPLX(atan2(x, fabs(y)), copysign(creal(clog(z)) + M_LN2, y));
    if (x == 0) return CMPLX(x, asinh(y));
    if (y == 0 && fabs(x) <= 1) return CMPLX(asin(x), y);
    double complex below = csqrt(1 - z), above = csqrt(1 + z);
    return CMPLX(atan2(x, creal(below * above)), asinh(cimag(conj(below) * above)));
}

double complex cacos(double complex z) {
    double x = creal(z), y = cimag(z);
    if (is_far(z)) return CMPLX(atan2(fabs(y), x), copysign(creal(clog(z)) + M_LN2, -y));
    if (x == 0) return CMPLX(M_PI_2, -asinh(y));
    if (y == 0 && fabs(x) <= 1) return CMPLX(acos(x), -y);
    double complex below = csqrt(1 - z), above = csqrt(1 + z);
    return CMPLX(2 * atan2(creal(below), creal(above)), asinh(cimag(conj(above) * below)));
}

double complex casinh(double complex z) { return times_i(casin(over_i(z))); }

double complex cacosh(double complex z) {
    double complex turned = cacos(z);
    return CMPLX(fabs(cimag(turned)), copysign(creal(turned), cimag(z)));
}

double complex catanh(double complex z) {
    double x = creal(z), y = cimag(z), size = fabs(x);
    if (isinf(x) || isinf(y)) return CMPLX(copysign(0, x), isnan(y) ? y : copysign(M_PI_2, y));
    if (x == 0) return CMPLX(x, atan(y));
    if (isnan(x) || isnan(y)) return CMPLX(NAN, NAN);
    if (is_far(z)) return CMPLX(copysign(creal(1 / z), x), copysign(M_PI_2, y));
    double re = size == 1 && fabs(y) < 0x1p-52 ? (M_LN2 - log(fabs(y))) / 2
                                               : log1p(4 * size / ((1 - size) * (1 - size) + y * y)) / 4;
    return CMPLX(copysign(re, x), atan2(2 * y, 0 - norm_less_one(x, y)) / 2);
}

double complex catan(double complex z) { return over_i(catanh(times_i(z))); }
