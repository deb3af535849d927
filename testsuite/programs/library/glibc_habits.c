// What glibc gives beyond the standard, and programs use without asking for it.
#include <stdio.h>
#include <stdlib.h>

#if BYTE_ORDER == BIG_ENDIAN || __BYTE_ORDER == __BIG_ENDIAN || __WORDSIZE != 64
#error the machine is misjudged
#endif

static int is_undeclared_nan(double x) { return isnan(x) != 0; }

#include <ctype.h>
#include <math.h>
#include <sys/errno.h>
#include <sys/fcntl.h>

#if defined __has_cpp_attribute && __has_cpp_attribute(fallthrough) && U'a' - U'b' > 0
int main(void) {
    int (*test)(double) = isinf;
    printf("%d %d %d\n", is_undeclared_nan(NAN), is_undeclared_nan(1), test(-HUGE_VAL));
    printf("%d %d %d\n", finite(2), finitef(INFINITY), __builtin_isnanf(1));
    printf("%c %d %d\n", _toupper('a'), EDOM, O_RDWR);
}
#endif
