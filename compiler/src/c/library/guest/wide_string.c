/* Wide strings. */

#include <stdlib.h>
#include <string.h>
#include <wchar.h>

#define UNLIMITED ((size_t)-1)

wchar_t *wmemcpy(wchar_t *to, const wchar_t *from, size_t count) { return memcpy(to, from, count * sizeof *to); }
wchar_t *wmemmove(wchar_t *to, const wchar_t *from, size_t count) { return memmove(to, from, count * sizeof *to); }

wchar_t *wmemset(wchar_t *to, wchar_t c, size_t count) {
    for (size_t i = 0; i < count; i++) to[i] = c;
    return to;
}

wchar_t *wmemchr(const wchar_t *text, wchar_t c, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (text[i] == c) return (wchar_t *)text + i;
    return NULL;
}

int wmemcmp(const wchar_t *a, const wchar_t *b, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (a[i] != b[i]) return a[i] < b[i] ? -1 : 1;
    return 0;
}

size_t wcsnlen(const wchar_t *text, size_t limit) {
    const wchar_t *end = wmemchr(text, 0, limit);
    return end ? end - text : limit;
}

size_t wcslen(const wchar_t *text) { return wcsnlen(text, UNLIMITED); }

int wcsncmp(const wchar_t *a, const wchar_t *b, size_t limit) {
    size_t length = wcsnlen(b, limit);
    return wmemcmp(a, b, length + (length < limit));
}

int wcscmp(const wchar_t *a, const wchar_t *b) { return wcsncmp(a, b, UNLIMITED); }
int wcscoll(const wchar_t *a, const wchar_t *b) { return wcscmp(a, b); }

wchar_t *wcscpy(wchar_t *to, const wchar_t *from) { return wmemcpy(to, from, wcslen(from) + 1); }

wchar_t *wcsncpy(wchar_t *to, const wchar_t *from, size_t room) {
    size_t length = wcsnlen(from, room);
    wmemset(to + length, 0, room - length);
    return wmemcpy(to, from, length);
}

wchar_t *wcsncat(wchar_t *to, const wchar_t *from, size_t limit) {
    size_t length = wcsnlen(from, limit);
    wmemcpy(to + wcslen(to), from, length)[length] = 0;
    return to;
}

wchar_t *wcscat(wchar_t *to, const wchar_t *from) { return wcsncat(to, from, UNLIMITED); }

wchar_t *wcsdup(const wchar_t *text) {
    wchar_t *copy = calloc(wcslen(text) + 1, sizeof *copy);
    return copy ? wcscpy(copy, text) : NULL;
}

wchar_t *wcschr(const wchar_t *text, wchar_t c) {
    for (; *text != c; text++)
        if (!*text) return NULL;
    return (wchar_t *)text;
}

wchar_t *wcsrchr(const wchar_t *text, wchar_t c) {
    for (size_t i = wcslen(text) + 1; i-- > 0;)
        if (text[i] == c) return (wchar_t *)text + i;
    return NULL;
}

wchar_t *wcsstr(const wchar_t *text, const wchar_t *part) {
    for (size_t length = wcslen(part); wmemcmp(text, part, length) != 0; text++)
        if (!*text) return NULL;
    return (wchar_t *)text;
}

/* The length of the prefix whose characters are all in the set, or all outside it. */
static size_t span(const wchar_t *text, const wchar_t *set, int is_member) {
    size_t length = 0;
    while (text[length] && (wcschr(set, text[length]) != NULL) == is_member) length++;
    return length;
}

size_t wcsspn(const wchar_t *text, const wchar_t *set) { return span(text, set, 1); }
size_t wcscspn(const wchar_t *text, const wchar_t *set) { return span(text, set, 0); }

wchar_t *wcspbrk(const wchar_t *text, const wchar_t *set) {
    text += wcscspn(text, set);
    return *text ? (wchar_t *)text : NULL;
}

wchar_t *wcstok(wchar_t *text, const wchar_t *separators, wchar_t **rest) {
    if (!text && !(text = *rest)) return NULL;
    text += wcsspn(text, separators);
    *rest = wcspbrk(text, separators);
    if (*rest) *(*rest)++ = 0;
    return *text ? text : NULL;
}

size_t wcsxfrm(wchar_t *to, const wchar_t *from, size_t room) {
    if (wcslen(from) < room) wcscpy(to, from);
    return wcslen(from);
}
