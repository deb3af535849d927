/* A call to `longjmp` is an intrinsic. These serve the programs that take its address. */

void longjmp(void *buffer, int value) { __builtin_longjmp(buffer, value); }
void _longjmp(void *buffer, int value) { __builtin_longjmp(buffer, value); }
