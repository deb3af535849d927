// The `%m` is in no string of this program, and reaches the library through a wrapper.
#include <math.h>
#include <stdarg.h>
#include <stdio.h>

static void say(const char *format, ...) {
    va_list list;
    va_start(list, format);
    vprintf(format, list);
    va_end(list);
}

int main(int argc, char **argv) {
    char format[] = "%%\n";
    format[1] = 'l' + argc;
    volatile double unused = sqrt(-argc);
    say(format);
}
