// Wide strings, classes and streams, and multibyte conversions, in the C locale.
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <uchar.h>
#include <wchar.h>
#include <wctype.h>

#define SHOW(value) wprintf(L"%ld ", (long)(value))
#define SIGN(order) SHOW(((order) > 0) - ((order) < 0))

static void strings(void) {
    wchar_t text[16], *copy = wcsdup(L",one, two"), *rest;
    wmemset(text, L'x', 16), wcsncpy(text, L"ab", 4), SHOW(text[3]), SHOW(text[4]);
    wcsncat(wcscpy(text, L"ban"), L"anas", 3), wprintf(L"%ls ", text);
    SHOW(wcschr(text, L'n') - text), SHOW(wcsrchr(text, L'n') - text), SHOW(wcschr(text, 0) - text);
    SHOW(wcsstr(text, L"nan") - text), SHOW(!wcsstr(text, L"nab")), SHOW(wcspbrk(text, L"xn") - text);
    SHOW(wcsspn(text, L"ab")), SHOW(wcscspn(text, L"z")), SHOW(wcsnlen(text, 4)), SHOW(!wmemchr(text, L'n', 2));
    SIGN(wcscmp(text, L"ban")), SIGN(wcsncmp(text, L"band", 3)), SIGN(wcscoll(L"a", L"b"));
    SIGN(wmemcmp(text, L"bb", 2)), SHOW(wcsxfrm(text + 8, L"abc", 8));
    wprintf(L"%ls", wmemmove(text + 1, text, 7));
    for (wchar_t *word = wcstok(copy, L", ", &rest); word; word = wcstok(NULL, L", ", &rest)) wprintf(L" <%ls>", word);
    putwchar(L'\n');
}

static void classes(void) {
    const char *names[] = {"alnum", "alpha", "blank", "cntrl", "digit", "graph",
                           "lower", "print", "punct", "space", "upper", "xdigit"};
    for (int i = 0; i < 12; i++) {
        int members = 0;
        for (wint_t c = 0; c < 400; c++) members += iswctype(c, wctype(names[i])) != 0;
        SHOW(members);
    }
    SHOW(wctype("other")), SHOW(towlower(L'Q')), SHOW(towctrans(L'q', wctrans("toupper"))), SHOW(towupper(L'é'));
    putwchar(L'\n');
}

static void conversions(void) {
    mbstate_t state = {0};
    wchar_t wide[4], *end;
    char bytes[8];
    char16_t unit;
    const char *source = "abcde";
    SHOW(btowc('a')), SHOW(btowc(EOF) == WEOF), SHOW(wctob(L'€')), SHOW(mblen("", 1)), SHOW(mbrlen("a", 0, &state));
    SHOW(mbtowc(wide, "z", 1)), SHOW(wide[0]), SHOW(wctomb(bytes, L'y')), SHOW(wcrtomb(bytes, L'€', &state));
    SHOW(mbrtoc16(&unit, "k", 1, &state)), SHOW(c32rtomb(bytes, unit, &state)), SHOW(bytes[0]);
    SHOW(mbsrtowcs(wide, &source, 4, &state)), SHOW(*source), SHOW(mbsrtowcs(wide, &source, 4, &state)), SHOW(!source);
    SHOW(wcstol(L" -12€", &end, 10)), SHOW(*end), SHOW(wcstoull(L"ff", NULL, 16)), SHOW(wcstoimax(L"010", NULL, 0));
    SHOW(wcstod(L"2.5e1", NULL));
    putwchar(L'\n');
}

static void streams(void) {
    FILE *file = tmpfile();
    wchar_t line[8];
    int number;
    fputws(L"first line\n", file), fwprintf(file, L"%d", 42), fputwc(L'!', file), rewind(file);
    while (fgetws(line, 8, file) && !wcschr(line, L'\n')) wprintf(L"%ls|", line);
    SHOW(ungetwc(fgetwc(file), file)), SHOW(fwscanf(file, L"%d", &number)), SHOW(number);
    SHOW(getwc(file)), SHOW(getwc(file) == WEOF);
    putwchar(L'\n');
}

int main(void) { strings(), classes(), conversions(), streams(); }
