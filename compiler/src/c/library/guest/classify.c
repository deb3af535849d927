/* The tests of floating-point classes that were functions before C99 made them macros. */

int isinf(double x) { return __builtin_isinf_sign(x); }
int isnan(double x) { return __builtin_isnan(x); }
int finite(double x) { return __builtin_isfinite(x); }

int isinff(float x) { return __builtin_isinf_sign(x); }
int isnanf(float x) { return __builtin_isnan(x); }
int finitef(float x) { return __builtin_isfinite(x); }
