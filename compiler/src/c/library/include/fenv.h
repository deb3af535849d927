#ifndef _FENV_H
#define _FENV_H 1
/* Arithmetic always rounds to nearest and keeps no exception flags, so no other macros are defined. */
#define FE_TONEAREST 0
#define FE_ALL_EXCEPT 0
typedef int fenv_t, fexcept_t;
#define FE_DFL_ENV ((const fenv_t *)-1)
int fegetenv(fenv_t *), fesetenv(const fenv_t *), feholdexcept(fenv_t *), feupdateenv(const fenv_t *);
int fegetexceptflag(fexcept_t *, int), fesetexceptflag(const fexcept_t *, int), feraiseexcept(int);
int fegetround(void), fesetround(int), feclearexcept(int), fetestexcept(int);
#endif
