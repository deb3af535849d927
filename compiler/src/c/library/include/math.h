#ifndef _MATH_H
#define _MATH_H 1
typedef float float_t;
typedef double double_t;
#define HUGE_VAL __builtin_huge_val()
#define HUGE_VALF __builtin_huge_valf()
#define HUGE_VALL __builtin_huge_vall()
#define INFINITY __builtin_inff()
#define NAN __builtin_nanf("")
#define FP_NAN 0
#define FP_INFINITE 1
#define FP_ZERO 2
#define FP_SUBNORMAL 3
#define FP_NORMAL 4
#define FP_ILOGB0 (-2147483647 - 1)
#define FP_ILOGBNAN (-2147483647 - 1)
#define MATH_ERRNO 1
#define MATH_ERREXCEPT 2
#define math_errhandling MATH_ERRNO
/* Older programs use these as functions. The parentheses guard against their own macros for them. */
int (isinf)(double), (isnan)(double), (finite)(double), (isinff)(float), (isnanf)(float), (finitef)(float);
#define fpclassify(x) __builtin_fpclassify(FP_NAN, FP_INFINITE, FP_NORMAL, FP_SUBNORMAL, FP_ZERO, x)
#define isinf(x) __builtin_isinf_sign(x)
#define isfinite(x) __builtin_isfinite(x)
#define isnan(x) __builtin_isnan(x)
#define isnormal(x) __builtin_isnormal(x)
#define signbit(x) __builtin_signbit(x)
#define isgreater(x, y) __builtin_isgreater(x, y)
#define isgreaterequal(x, y) __builtin_isgreaterequal(x, y)
#define isless(x, y) __builtin_isless(x, y)
#define islessequal(x, y) __builtin_islessequal(x, y)
#define islessgreater(x, y) __builtin_islessgreater(x, y)
#define isunordered(x, y) __builtin_isunordered(x, y)
#define M_E 2.718281828459045
#define M_LOG2E 1.4426950408889634
#define M_LOG10E 0.4342944819032518
#define M_LN2 0.6931471805599453
#define M_LN10 2.302585092994046
#define M_PI 3.14159265358979323846
#define M_PI_2 1.5707963267948966
#define M_PI_4 0.7853981633974483
#define M_1_PI 0.3183098861837907
#define M_2_PI 0.6366197723675814
#define M_2_SQRTPI 1.1283791670955126
#define M_SQRT2 1.4142135623730951
#define M_SQRT1_2 0.7071067811865476

typedef double __unary(double), __binary(double, double);
__unary acos, acosh, asin, asinh, atan, atanh, cbrt, ceil, cos, cosh, erf, erfc, exp, exp2, expm1, fabs;
__unary floor, lgamma, log, log10, log1p, log2, logb, nearbyint, rint, round, sin, sinh, sqrt, tan, tanh;
__unary tgamma, trunc;
__binary atan2, copysign, fdim, fmax, fmin, fmod, hypot, nextafter, pow, remainder;
double fma(double, double, double), nan(const char *), frexp(double, int *);
double modf(double, double *), remquo(double, double, int *);
double ldexp(double, int), scalbn(double, int), scalbln(double, long);
double nexttoward(double, long double);
int ilogb(double);
long lrint(double), lround(double);
long long llrint(double), llround(double);

typedef float __unaryf(float), __binaryf(float, float);
__unaryf acosf, acoshf, asinf, asinhf, atanf, atanhf, cbrtf, ceilf, cosf, coshf, erff, erfcf, expf, exp2f;
__unaryf expm1f, fabsf, floorf, lgammaf, logf, log10f, log1pf, log2f, logbf, nearbyintf, rintf, roundf;
__unaryf sinf, sinhf, sqrtf, tanf, tanhf, tgammaf, truncf;
__binaryf atan2f, copysignf, fdimf, fmaxf, fminf, fmodf, hypotf, nextafterf, powf, remainderf;
float fmaf(float, float, float), nanf(const char *), frexpf(float, int *);
float modff(float, float *), remquof(float, float, int *);
float ldexpf(float, int), scalbnf(float, int), scalblnf(float, long);
float nexttowardf(float, long double);
int ilogbf(float);
long lrintf(float), lroundf(float);
long long llrintf(float), llroundf(float);

typedef long double __unaryl(long double), __binaryl(long double, long double);
__unaryl acosl, acoshl, asinl, asinhl, atanl, atanhl, cbrtl, ceill, cosl, coshl, erfl, erfcl, expl, exp2l;
__unaryl expm1l, fabsl, floorl, lgammal, logl, log10l, log1pl, log2l, logbl, nearbyintl, rintl, roundl;
__unaryl sinl, sinhl, sqrtl, tanl, tanhl, tgammal, truncl;
__binaryl atan2l, copysignl, fdiml, fmaxl, fminl, fmodl, hypotl, nextafterl, powl, remainderl;
long double fmal(long double, long double, long double), nanl(const char *), frexpl(long double, int *);
long double modfl(long double, long double *), remquol(long double, long double, int *);
long double ldexpl(long double, int), scalbnl(long double, int), scalblnl(long double, long);
long double nexttowardl(long double, long double);
int ilogbl(long double);
long lrintl(long double), lroundl(long double);
long long llrintl(long double), llroundl(long double);

#if defined _GNU_SOURCE || defined _XOPEN_SOURCE || defined _DEFAULT_SOURCE
__unary j0, j1, y0, y1;
double jn(int, double), yn(int, double), lgamma_r(double, int *);
#endif
#ifdef _GNU_SOURCE
double exp10(double);
float exp10f(float);
void sincos(double, double *, double *), sincosf(float, float *, float *);
#endif
#endif
