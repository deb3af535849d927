/* The floating-point environment, which has one rounding mode and no exception flags. */

#include <fenv.h>

int fegetround(void) { return FE_TONEAREST; }
int fesetround(int mode) { return mode != FE_TONEAREST; }
int feclearexcept(int exceptions) { return exceptions != 0; }
int fetestexcept(int exceptions) { return exceptions & FE_ALL_EXCEPT; }
int feraiseexcept(int flags) { return flags != 0; }
int fegetexceptflag(fexcept_t *saved, int flags) { return *saved = 0; }
int fesetexceptflag(const fexcept_t *saved, int flags) { return 0; }
int fegetenv(fenv_t *saved) { return *saved = 0; }
int feholdexcept(fenv_t *saved) { return *saved = 0; }
int fesetenv(const fenv_t *saved) { return 0; }
int feupdateenv(const fenv_t *saved) { return 0; }
