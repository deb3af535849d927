// The predefined macros that describe types, however a program first comes to name one.
#define LEAST(bits, what) __INT_LEAST##bits##_##what##__
LEAST(8, TYPE) smallest = LEAST(8, MAX);

#include <stdint.h>
#include <stdio.h>

#define IS(type, macro) _Static_assert(_Generic((macro)0, type: 1, default: 0), #macro)
IS(uint_least16_t, __UINT_LEAST16_TYPE__);
IS(int_fast16_t, __INT_FAST16_TYPE__);
IS(uint_fast8_t, __UINT_FAST8_TYPE__);
IS(int, __SIG_ATOMIC_TYPE__);

#if __LONG_WIDTH__ != 64 || __WCHAR_MIN__ >= 0 || !defined __GCC_ATOMIC_INT_LOCK_FREE
#error wrong limits
#endif

int main(void) {
    printf("%d %lu %u\n", smallest, __UINT_FAST32_MAX__, __WINT_MAX__);
    printf("%zu %zu\n", sizeof __INT64_C(1), sizeof __UINT32_C(1));
    printf("%a %a %d %d\n", __FLT_DENORM_MIN__, __DBL_MAX__, __DBL_MAX_10_EXP__, __FLT_DECIMAL_DIG__);
}
