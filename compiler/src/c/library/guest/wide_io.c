/* Wide files and numbers in the C locale, by way of their narrow counterparts. */

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <wchar.h>

wint_t fgetwc(FILE *file) {
    int byte = fgetc(file);
    if (byte > 127) errno = EILSEQ;
    return btowc(byte);
}

wint_t fputwc(wchar_t c, FILE *file) { return fputc(wctob(c) == EOF ? '?' : c, file) == EOF ? WEOF : c; }
wint_t ungetwc(wint_t c, FILE *file) { return ungetc(wctob(c), file); }
wint_t getwc(FILE *file) { return fgetwc(file); }
wint_t getwchar(void) { return fgetwc(stdin); }
wint_t putwc(wchar_t c, FILE *file) { return fputwc(c, file); }
wint_t putwchar(wchar_t c) { return fputwc(c, stdout); }

wchar_t *fgetws(wchar_t *line, int room, FILE *file) {
    int length = 0;
    for (wint_t c = 0; c != '\n' && length + 1 < room && (c = fgetwc(file)) != WEOF;) line[length++] = c;
    if (length == 0 && room != 1) return NULL;
    line[length] = 0;
    return line;
}

int fputws(const wchar_t *text, FILE *file) {
    for (; *text; text++)
        if (fputwc(*text, file) == WEOF) return -1;
    return 1;
}

/* An allocated copy of `text`, with a question mark for each character beyond ASCII. */
static char *narrow(const wchar_t *text) {
    size_t size = wcslen(text) + 1;
    char *copy = malloc(size);
    for (size_t i = 0; copy && i < size; i++) copy[i] = wctob(text[i]) == EOF ? '?' : text[i];
    return copy;
}

int vfwscanf(FILE *file, const wchar_t *wide_format, va_list arguments) {
    char *format = narrow(wide_format);
    int count = format ? vfscanf(file, format, arguments) : EOF;
    free(format);
    return count;
}

int vwscanf(const wchar_t *format, va_list arguments) { return vfwscanf(stdin, format, arguments); }

#define FORWARD(call) \
    va_list arguments; \
    va_start(arguments, format); \
    int length = call; \
    va_end(arguments); \
    return length

int wscanf(const wchar_t *format, ...) { FORWARD(vwscanf(format, arguments)); }
int fwscanf(FILE *file, const wchar_t *format, ...) { FORWARD(vfwscanf(file, format, arguments)); }

#define PARSE(Number, call) \
    char *text = narrow(wide), *end = text; \
    Number number = text ? call : 0; \
    if (wide_end) *wide_end = (wchar_t *)wide + (end - text); \
    free(text); \
    return number

double wcstod(const wchar_t *wide, wchar_t **wide_end) { PARSE(double, strtod(text, &end)); }
long wcstol(const wchar_t *wide, wchar_t **wide_end, int base) { PARSE(long, strtol(text, &end, base)); }
unsigned long wcstoul(const wchar_t *wide, wchar_t **wide_end, int base) { PARSE(long, strtoul(text, &end, base)); }
long long wcstoll(const wchar_t *wide, wchar_t **end, int base) { return wcstol(wide, end, base); }
unsigned long long wcstoull(const wchar_t *wide, wchar_t **end, int base) { return wcstoul(wide, end, base); }
long wcstoimax(const wchar_t *wide, wchar_t **end, int base) { return wcstol(wide, end, base); }
unsigned long wcstoumax(const wchar_t *wide, wchar_t **end, int base) { return wcstoul(wide, end, base); }
float wcstof(const wchar_t *wide, wchar_t **wide_end) { PARSE(float, strtof(text, &end)); }
long double wcstold(const wchar_t *wide, wchar_t **end) { return wcstod(wide, end); }
