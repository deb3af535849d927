/* The system's log. There is none, so a message appears only under `LOG_PERROR`, on standard error. */

#define _GNU_SOURCE
#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <syslog.h>
#include <unistd.h>

static const char *name;
static int options, mask = 0xff;

void openlog(const char *new_name, int new_options, int facility) { name = new_name ?: name, options = new_options; }
void closelog(void) { name = NULL; }

int setlogmask(int new) {
    int old = mask;
    mask = new ?: old;
    return old;
}

void vsyslog(int priority, const char *format, va_list list) {
    char *text;
    int length = options & LOG_PERROR && mask & LOG_MASK(LOG_PRI(priority)) ? vasprintf(&text, format, list) : -1;
    if (length < 0) return;
    fputs(name ?: program_invocation_short_name, stderr);
    if (options & LOG_PID) fprintf(stderr, "[%d]", getpid());
    fprintf(stderr, ": %s%s", text, length && text[length - 1] == '\n' ? "" : "\n");
    free(text);
}

void syslog(int priority, const char *format, ...) {
    va_list list;
    va_start(list, format);
    vsyslog(priority, format, list);
    va_end(list);
}
