/* Multibyte characters in the C locale: ASCII, one byte each, with no shift state. */

#include <errno.h>
#include <uchar.h>
#include <wchar.h>

#define INVALID ((size_t)-1)
#define INCOMPLETE ((size_t)-2)

static int is_ascii(unsigned c) { return c < 128; }

static size_t invalid(void) {
    errno = EILSEQ;
    return INVALID;
}

wint_t btowc(int c) { return is_ascii(c) ? c : WEOF; }
int wctob(wint_t c) { return is_ascii(c) ? c : -1; }
int mbsinit(const mbstate_t *state) { return 1; }

size_t mbrtowc(wchar_t *wide, const char *bytes, size_t size, mbstate_t *state) {
    if (!bytes) return 0;
    if (size == 0) return INCOMPLETE;
    if (!is_ascii(*bytes)) return invalid();
    if (wide) *wide = *bytes;
    return *bytes != 0;
}

size_t wcrtomb(char *bytes, wchar_t wide, mbstate_t *state) {
    if (!bytes) return 1;
    if (!is_ascii(wide)) return invalid();
    *bytes = wide;
    return 1;
}

/* Defines a conversion of a string, which stops after `room` characters unless it only counts. */
#define STRING_CONVERSION(name, To, From) \
    size_t name(To *to, const From **from, size_t room, mbstate_t *state) { \
        const From *text = *from; \
        size_t count = 0; \
        for (; (!to || count < room) && is_ascii(text[count]); count++) { \
            if (to) to[count] = text[count]; \
            if (text[count]) continue; \
            if (to) *from = NULL; \
            return count; \
        } \
        if (to) *from = text + count; \
        return to && count == room ? count : invalid(); \
    }

STRING_CONVERSION(mbsrtowcs, wchar_t, char)
STRING_CONVERSION(wcsrtombs, char, wchar_t)

size_t mbstowcs(wchar_t *to, const char *from, size_t room) { return mbsrtowcs(to, &from, room, NULL); }
size_t wcstombs(char *to, const wchar_t *from, size_t room) { return wcsrtombs(to, &from, room, NULL); }

int mbtowc(wchar_t *wide, const char *bytes, size_t size) {
    size_t length = mbrtowc(wide, bytes, size, NULL);
    return length == INCOMPLETE ? -1 : length;
}

int wctomb(char *bytes, wchar_t wide) { return bytes ? wcrtomb(bytes, wide, NULL) : 0; }
int mblen(const char *bytes, size_t size) { return mbtowc(NULL, bytes, size); }
size_t mbrlen(const char *bytes, size_t size, mbstate_t *state) { return mbrtowc(NULL, bytes, size, state); }

size_t mbrtoc16(char16_t *unit, const char *bytes, size_t size, mbstate_t *state) {
    size_t length = mbrlen(bytes, size, state);
    if (unit && bytes && length <= 1) *unit = *bytes;
    return length;
}

size_t mbrtoc32(char32_t *unit, const char *bytes, size_t size, mbstate_t *state) {
    return mbrtowc((wchar_t *)unit, bytes, size, state);
}

size_t c16rtomb(char *bytes, char16_t unit, mbstate_t *state) { return wcrtomb(bytes, unit, state); }
size_t c32rtomb(char *bytes, char32_t unit, mbstate_t *state) { return wcrtomb(bytes, unit, state); }
