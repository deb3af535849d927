/* Wide formats. Characters and strings are handled here, and each number by a narrow format of its own. */

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <wchar.h>
#include <wctype.h>

/* Where text goes: a file, or else a buffer that takes what fits with a terminator. */
struct sink {
    FILE *file;
    wchar_t *buffer;
    size_t room, length;
    int has_failed;
};

static void put(struct sink *sink, wchar_t c) {
    if (sink->file) sink->has_failed |= fputwc(c, sink->file) == WEOF;
    else if (sink->length + 1 < sink->room) sink->buffer[sink->length] = c;
    sink->length++;
}

static void put_narrow(struct sink *sink, const char *text) {
    while (*text) put(sink, *text++);
}

/* The extra arguments, which a format may take in turn or by number. */
struct arguments {
    va_list first, next;
};

/* Every argument takes the room of a `long`. */
#define ARGUMENT(arguments, position, Type) ({ \
        va_list chosen; \
        va_copy(chosen, (arguments)->first); \
        for (int i = 1; i < (position); i++) (void)va_arg(chosen, long); \
        (position) ? va_arg(chosen, Type) : va_arg((arguments)->next, Type); \
    })

static int read_number(const wchar_t **format) {
    int number = 0;
    while (iswdigit(**format)) number = 10 * number + *(*format)++ - '0';
    return number;
}

/* Reads an `N$` and gives N, or else gives 0. */
static int read_position(const wchar_t **format) {
    const wchar_t *ahead = *format;
    int position = read_number(&ahead);
    return *ahead == '$' ? (*format = ahead + 1, position) : 0;
}

static int read_count(const wchar_t **format, struct arguments *arguments) {
    if (**format != '*') return read_number(format);
    ++*format;
    int position = read_position(format);
    return ARGUMENT(arguments, position, int);
}

/* Reads the letters ahead that are among `known`, and keeps the first seven. */
static void read_letters(const wchar_t **format, const wchar_t *known, char *to) {
    size_t length = wcsspn(*format, known), kept = length < 7 ? length : 7;
    for (size_t i = 0; i < kept; i++) to[i] = (*format)[i];
    to[kept] = 0, *format += length;
}

static int is_long(const char *size) { return *size && *size != 'h'; }

static void store_count(void *to, const char *size, long count) {
    memcpy(to, &count, is_long(size) ? sizeof(long) : sizeof(int) >> strlen(size));
}

/* Prints a string or a character. Exactly one of `wide` and `narrow` holds it. */
static void put_padded(struct sink *sink, const wchar_t *wide, const char *narrow, long length, long width) {
    for (long i = length; i < width; i++) put(sink, ' ');
    for (long i = 0; i < length && !sink->has_failed; i++) {
        wchar_t c = wide ? wide[i] : 0;
        if (!wide && mbtowc(&c, narrow + i, 1) < 0) sink->has_failed = 1;
        else put(sink, c);
    }
    for (long i = length; i < -width; i++) put(sink, ' ');
}

/* Prints what follows a `%`, and gives the rest of the format. */
static const wchar_t *print_field(struct sink *sink, const wchar_t *format, struct arguments *arguments) {
    char flags[8], size[8], spelled[24], *text;
    int position = read_position(&format);
    read_letters(&format, L"-+ #0'I", flags);
    int width = read_count(&format, arguments);
    int precision = *format == '.' ? (format++, read_count(&format, arguments)) : -1;
    read_letters(&format, L"hlLqjzt", size);
    wchar_t conversion = *format;
    int is_wide = is_long(size) || iswupper(conversion), length;
    if (strchr(flags, '-')) width = -abs(width);
    snprintf(spelled, sizeof spelled, "%%%s*.*%s%c", flags, size, conversion);
    if (!conversion) return sink->has_failed = 1, format;
    if (conversion == 'n') return store_count(ARGUMENT(arguments, position, void *), size, sink->length), format + 1;
    if (towlower(conversion) == 'c') {
        wchar_t c = ARGUMENT(arguments, position, wchar_t);
        return put_padded(sink, is_wide ? &c : NULL, &(char){c}, 1, width), format + 1;
    }
    if (towlower(conversion) == 's') {
        void *string = ARGUMENT(arguments, position, void *);
        if (!string) string = precision < 0 || precision > 5 ? "(null)" : "", is_wide = 0;
        size_t limit = precision < 0 ? -1 : precision;
        length = is_wide ? wcsnlen(string, limit) : strnlen(string, limit);
        return put_padded(sink, is_wide ? string : NULL, string, length, width), format + 1;
    }
#define SPELL(...) asprintf(&text, spelled, width, precision __VA_OPT__(,) __VA_ARGS__)
    if (wcschr(L"aAeEfFgG", conversion)) length = SPELL(ARGUMENT(arguments, position, double));
    else if (!wcschr(L"bBdiopuxX", conversion)) length = SPELL();
    else if (is_long(size) || conversion == 'p') length = SPELL(ARGUMENT(arguments, position, long));
    else length = SPELL(ARGUMENT(arguments, position, int));
    if (length < 0) sink->has_failed = 1;
    else put_narrow(sink, text), free(text);
    return format + 1;
}

static int print(struct sink *sink, const wchar_t *format, va_list list) {
    struct arguments arguments;
    va_copy(arguments.first, list);
    va_copy(arguments.next, list);
    while (*format && !sink->has_failed) {
        if (*format == '%') format = print_field(sink, format + 1, &arguments);
        else put(sink, *format++);
    }
    return sink->has_failed ? -1 : sink->length;
}

/* As in glibc 2.36, text that is cut short gets no terminator. */
static int terminate(struct sink *sink, int length) {
    return sink->length < sink->room ? (sink->buffer[sink->length] = 0, length) : -1;
}

int vfwprintf(FILE *file, const wchar_t *format, va_list list) { return print(&(struct sink){file}, format, list); }

int vswprintf(wchar_t *buffer, size_t room, const wchar_t *format, va_list list) {
    struct sink sink = {NULL, buffer, room};
    if (room) *buffer = 0;
    return terminate(&sink, print(&sink, format, list));
}

size_t wcsftime(wchar_t *buffer, size_t room, const wchar_t *format, const struct tm *time) {
    struct sink sink = {NULL, buffer, room};
    while (*format) {
        char spelled[12] = "%", text[256];
        if (*format++ == '%') read_letters(&format, L"_-^#0123456789EO", spelled + 1);
        else {
            put(&sink, format[-1]);
            continue;
        }
        if (*format && *format < 128) spelled[strlen(spelled)] = *format++;
        if (strftime(text, sizeof text, spelled, time)) put_narrow(&sink, text);
    }
    return terminate(&sink, 0) < 0 ? 0 : sink.length;
}

/* Whether a character is in the set that lies between a `[` and its `]`. */
static int is_in_set(wchar_t c, const wchar_t *set, const wchar_t *end) {
    int is_negated = *set == '^';
    for (const wchar_t *first = set + is_negated, *at = first; at < end; at++) {
        int is_range = *at == '-' && at > first && at + 1 < end && at[-1] <= at[1];
        if (is_range ? at[-1] <= c && c <= at[1] : c == *at) return !is_negated;
    }
    return is_negated;
}

/* The length of what `%c`, `%s` or `%[` matches. `*format` moves from that letter to the end of the directive. */
static size_t measure(const wchar_t *text, const wchar_t **format, size_t width) {
    wchar_t conversion = towlower(**format);
    const wchar_t *set = *format + 1;
    if (conversion == '[' && !(set[*set == '^'] && (*format = wcschr(set + (*set == '^') + 1, ']')))) return 0;
    size_t length = 0, limit = width ?: conversion == 'c' ? 1 : -1;
    for (wchar_t c; length < limit && (c = text[length]); length++)
        if (conversion == '[' ? !is_in_set(c, set, *format) : conversion == 's' && iswspace(c)) break;
    return length;
}

static int store_text(void *to, const wchar_t *text, size_t length, int is_wide, int is_terminated) {
    for (size_t i = 0; i < length + is_terminated; i++) {
        if (is_wide) ((wchar_t *)to)[i] = i < length ? text[i] : 0;
        else if (wctomb((char *)to + i, i < length ? text[i] : 0) < 0) return 0;
    }
    return 1;
}

/* Gives the length of the number at the start of a text, and stores it unless `to` is null. */
static int scan_number(const wchar_t *text, int width, const char *size, wchar_t conversion, void *to) {
    size_t length = 0;
    while (text[length] > ' ' && text[length] < 128) length++;
    char spelled[32], *narrow = malloc(length + 1);
    long ignored;
    int used = 0;
    snprintf(spelled, sizeof spelled, "%%%.0d%s%c%%n", width, size, conversion);
    if (narrow && store_text(narrow, text, length, 0, 1)) sscanf(narrow, spelled, to ?: &ignored, &used);
    free(narrow);
    return used;
}

static const wchar_t *skip_space(const wchar_t *text) { return text + wcsspn(text, L" \t\n\v\f\r"); }

int vswscanf(const wchar_t *start, const wchar_t *format, va_list list) {
    struct arguments arguments;
    va_copy(arguments.first, list);
    va_copy(arguments.next, list);
    int assigned = 0;
    for (const wchar_t *text = start; *format; format++) {
        if (iswspace(*format)) {
            text = skip_space(text);
            continue;
        }
        if (*format != '%' || (*++format == '%' && (text = skip_space(text)))) {
            if (*text != *format) return *text || assigned ? assigned : EOF;
            text++;
            continue;
        }
        char size[8];
        int position = read_position(&format), is_suppressed = *format == '*';
        format += is_suppressed;
        int width = read_number(&format);
        read_letters(&format, L"hlLqjzt", size);
        wchar_t conversion = *format;
        void *to = is_suppressed || !conversion ? NULL : ARGUMENT(&arguments, position, void *);
        if (conversion == 'n') {
            if (to) store_count(to, size, text - start);
            continue;
        }
        if (!wcschr(L"cC[", conversion)) text = skip_space(text);
        if (!*text || !conversion) return *text || assigned ? assigned : EOF;
        int is_text = wcschr(L"cCsS[", conversion) != NULL, is_wide = is_long(size) || iswupper(conversion);
        size_t length = is_text ? measure(text, &format, width) : scan_number(text, width, size, conversion, to);
        if (!length || (is_text && to && !store_text(to, text, length, is_wide, towlower(conversion) != 'c'))) break;
        text += length, assigned += to != NULL;
    }
    return assigned;
}

int vwprintf(const wchar_t *format, va_list list) { return vfwprintf(stdout, format, list); }

#define FORWARD(call) \
    va_list list; \
    va_start(list, format); \
    int count = call; \
    va_end(list); \
    return count

int wprintf(const wchar_t *format, ...) { FORWARD(vwprintf(format, list)); }
int fwprintf(FILE *file, const wchar_t *format, ...) { FORWARD(vfwprintf(file, format, list)); }
int swprintf(wchar_t *to, size_t room, const wchar_t *format, ...) { FORWARD(vswprintf(to, room, format, list)); }
int swscanf(const wchar_t *text, const wchar_t *format, ...) { FORWARD(vswscanf(text, format, list)); }
