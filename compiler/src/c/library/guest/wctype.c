/* Wide character classes in the C locale, where only ASCII has any. */

#include <ctype.h>
#include <string.h>
#include <wctype.h>

int iswalnum(wint_t c) { return isascii(c) ? isalnum(c) : 0; }
int iswalpha(wint_t c) { return isascii(c) ? isalpha(c) : 0; }
int iswblank(wint_t c) { return isascii(c) ? isblank(c) : 0; }
int iswcntrl(wint_t c) { return isascii(c) ? iscntrl(c) : 0; }
int iswdigit(wint_t c) { return isascii(c) ? isdigit(c) : 0; }
int iswgraph(wint_t c) { return isascii(c) ? isgraph(c) : 0; }
int iswlower(wint_t c) { return isascii(c) ? islower(c) : 0; }
int iswprint(wint_t c) { return isascii(c) ? isprint(c) : 0; }
int iswpunct(wint_t c) { return isascii(c) ? ispunct(c) : 0; }
int iswspace(wint_t c) { return isascii(c) ? isspace(c) : 0; }
int iswupper(wint_t c) { return isascii(c) ? isupper(c) : 0; }
int iswxdigit(wint_t c) { return isascii(c) ? isxdigit(c) : 0; }
wint_t towlower(wint_t c) { return tolower(c); }
wint_t towupper(wint_t c) { return toupper(c); }

int wcwidth(wchar_t c) { return c == 0 ? 0 : iswprint(c) ? 1 : -1; }

int wcswidth(const wchar_t *text, size_t limit) {
    size_t length = 0;
    for (; length < limit && text[length]; length++)
        if (!iswprint(text[length])) return -1;
    return length;
}

int wcsncasecmp(const wchar_t *a, const wchar_t *b, size_t limit) {
    for (; limit && (*a || *b); a++, b++, limit--)
        if (towlower(*a) != towlower(*b)) return towlower(*a) - towlower(*b);
    return 0;
}

int wcscasecmp(const wchar_t *a, const wchar_t *b) { return wcsncasecmp(a, b, -1); }

/* A class or a mapping is named by the address of its function. */

wctype_t wctype(const char *name) {
    static const struct { const char *name; int (*test)(wint_t); } classes[] = {
        {"alnum", iswalnum}, {"alpha", iswalpha}, {"blank", iswblank}, {"cntrl", iswcntrl},
        {"digit", iswdigit}, {"graph", iswgraph}, {"lower", iswlower}, {"print", iswprint},
        {"punct", iswpunct}, {"space", iswspace}, {"upper", iswupper}, {"xdigit", iswxdigit},
    };
    for (size_t i = 0; i < sizeof classes / sizeof *classes; i++)
        if (strcmp(name, classes[i].name) == 0) return (wctype_t)classes[i].test;
    return 0;
}

wctrans_t wctrans(const char *name) {
    return (wctrans_t)(strcmp(name, "tolower") == 0 ? towlower : strcmp(name, "toupper") == 0 ? towupper : NULL);
}

int iswctype(wint_t c, wctype_t class) { return class ? ((int (*)(wint_t))class)(c) : 0; }
wint_t towctrans(wint_t c, wctrans_t mapping) { return mapping ? ((wint_t (*)(wint_t))mapping)(c) : c; }
