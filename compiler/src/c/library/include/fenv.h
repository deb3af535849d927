#ifndef _FENV_H
#define _FENV_H 1
/* Arithmetic always rounds to nearest and keeps no exception flags, so no other macros are defined. */
#define FE_TONEAREST 0
#define FE_ALL_EXCEPT 0
int fegetround(void), fesetround(int), feclearexcept(int), fetestexcept(int);
#endif
