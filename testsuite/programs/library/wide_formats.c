// Wide formats keep the characters beyond ASCII.
#include <stdio.h>
#include <time.h>
#include <wchar.h>

static wchar_t wide[40];

static void show(int result) {
    printf("%d ", result);
    for (wchar_t *c = wide; *c; c++) printf(*c < 128 ? "%c" : "<%x>", *c);
    puts("");
}

int main(void) {
    int number, count;
    double real;
    char narrow[8];
    wchar_t letter;
    show(swprintf(wide, 40, L"caf\u00e9 %ls|%-3lc|%4.1ls|%3s|%c", L"\u4e16", L'\u754c', L"\u00e9x", "ab", 'c'));
    show(swprintf(wide, 40, L"\u00e9%n%+05d %.*f %lx %%", &count, 7, 2, 1.005, -1L)), printf("%d\n", count);
    show(swprintf(wide, 40, L"%3$ls %1$*2$d", 5, 3, L"\u00fc"));
    show(swprintf(wide, 4, L"%d", 123456));
    show(swprintf(wide, 40, L"%s", "\xe9"));
    show(wcsftime(wide, 40, L"%Y\u5e74%-m\u6708", &(struct tm){.tm_year = 100, .tm_mon = 2}));
    show(swscanf(L" \u00e9t\u00e9 12\u20ac", L"%ls %d%lc", wide, &number, &letter)), printf("%d %x\n", number, letter);
    show(swscanf(L"\u03b1\u03b2z=2.5%ab", L"%l[\u03b1-\u03c9]%*c=%lf%%%n%s", wide, &real, &count, narrow));
    printf("%g %d %s\n", real, count, narrow);
    printf("%d %d %d\n", swscanf(L"\u00e8", L"\u00e9%d", &number), swscanf(L"?1", L"\u00e9%d", &number),
           swscanf(L" ", L"%d", &number));
}
