/* The messages of BSD's `err.h`. */

#define _GNU_SOURCE
#include <err.h>
#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void report(const char *format, va_list list, const char *cause) {
    fprintf(stderr, "%s: ", program_invocation_short_name);
    if (format) vfprintf(stderr, format, list);
    fprintf(stderr, "%s%s\n", format && *cause ? ": " : "", cause);
}

void vwarn(const char *format, va_list list) { report(format, list, strerror(errno)); }
void vwarnx(const char *format, va_list list) { report(format, list, ""); }
void verr(int status, const char *format, va_list list) { vwarn(format, list), exit(status); }
void verrx(int status, const char *format, va_list list) { vwarnx(format, list), exit(status); }

#define FORWARD(call) { va_list list; va_start(list, format); call; va_end(list); }

void warn(const char *format, ...) FORWARD(vwarn(format, list))
void warnx(const char *format, ...) FORWARD(vwarnx(format, list))
void err(int status, const char *format, ...) FORWARD(verr(status, format, list))
void errx(int status, const char *format, ...) FORWARD(verrx(status, format, list))
