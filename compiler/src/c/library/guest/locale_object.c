/* Objects that stand for the C locale. */

#define _GNU_SOURCE
#include <errno.h>
#include <locale.h>
#include <stdlib.h>

static struct __locale { char unused; } only_locale;

locale_t newlocale(int categories, const char *name, locale_t base) {
    return name && setlocale(LC_ALL, name) ? &only_locale : (errno = name ? ENOENT : EINVAL, NULL);
}

locale_t duplocale(locale_t locale) { return &only_locale; }
void freelocale(locale_t locale) {}

locale_t uselocale(locale_t locale) {
    static locale_t current = LC_GLOBAL_LOCALE;
    locale_t old = current;
    current = locale ?: old;
    return old;
}

double strtod_l(const char *text, char **end, locale_t locale) { return strtod(text, end); }
float strtof_l(const char *text, char **end, locale_t locale) { return strtof(text, end); }
