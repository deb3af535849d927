/* The messages of GNU's <error.h>. */

#define _GNU_SOURCE
#include <errno.h>
#include <error.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

unsigned error_message_count;
void (*error_print_progname)(void);

static void report(int status, int cause, const char *file, unsigned line, const char *format, va_list list) {
    if (error_print_progname) error_print_progname();
    else fprintf(stderr, "%s:%s", program_invocation_name, file ? "" : " ");
    if (file) fprintf(stderr, "%s:%u: ", file, line);
    vfprintf(stderr, format, list);
    fprintf(stderr, "%s%s\n", cause ? ": " : "", cause ? strerror(cause) : "");
    error_message_count++;
    if (status) exit(status);
}

#define REPORT(file, line) { \
        va_list list; \
        va_start(list, format); \
        report(status, cause, file, line, format, list); \
        va_end(list); \
    }

void error(int status, int cause, const char *format, ...) REPORT(NULL, 0)
void error_at_line(int status, int cause, const char *file, unsigned line, const char *format, ...) REPORT(file, line)
