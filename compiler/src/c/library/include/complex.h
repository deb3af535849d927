#ifndef _COMPLEX_H
#define _COMPLEX_H 1
#define complex _Complex
#define _Complex_I 1.0iF
#define I _Complex_I

double cabs(double _Complex), carg(double _Complex);
double creal(double _Complex), cimag(double _Complex);
typedef double _Complex __complex_unary(double _Complex);
__complex_unary cacos, cacosh, casin, casinh, catan, catanh, ccos, ccosh, cexp;
__complex_unary clog, conj, cproj, csin, csinh, csqrt, ctan, ctanh;
double _Complex cpow(double _Complex, double _Complex);
#define CMPLX(x, y) __builtin_complex((double)(x), (double)(y))
#define creal(...) __builtin_creal(__VA_ARGS__)
#define cimag(...) __builtin_cimag(__VA_ARGS__)
#define conj(...) __builtin_conj(__VA_ARGS__)

float cabsf(float _Complex), cargf(float _Complex);
float crealf(float _Complex), cimagf(float _Complex);
typedef float _Complex __complex_unaryf(float _Complex);
__complex_unaryf cacosf, cacoshf, casinf, casinhf, catanf, catanhf, ccosf, ccoshf, cexpf;
__complex_unaryf clogf, conjf, cprojf, csinf, csinhf, csqrtf, ctanf, ctanhf;
float _Complex cpowf(float _Complex, float _Complex);
#define CMPLXF(x, y) __builtin_complex((float)(x), (float)(y))
#define crealf(...) __builtin_crealf(__VA_ARGS__)
#define cimagf(...) __builtin_cimagf(__VA_ARGS__)
#define conjf(...) __builtin_conjf(__VA_ARGS__)

long double cabsl(long double _Complex), cargl(long double _Complex);
long double creall(long double _Complex), cimagl(long double _Complex);
typedef long double _Complex __complex_unaryl(long double _Complex);
__complex_unaryl cacosl, cacoshl, casinl, casinhl, catanl, catanhl, ccosl, ccoshl, cexpl;
__complex_unaryl clogl, conjl, cprojl, csinl, csinhl, csqrtl, ctanl, ctanhl;
long double _Complex cpowl(long double _Complex, long double _Complex);
#define CMPLXL(x, y) __builtin_complex((long double)(x), (long double)(y))
#define creall(...) __builtin_creall(__VA_ARGS__)
#define cimagl(...) __builtin_cimagl(__VA_ARGS__)
#define conjl(...) __builtin_conjl(__VA_ARGS__)
#endif
