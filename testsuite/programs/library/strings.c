// `string.h`, `strings.h`, `ctype.h` and their wide kin.
#define _GNU_SOURCE
#include <ctype.h>
#include <locale.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <time.h>
#include <wchar.h>
#include <wctype.h>

static char text[] = "one, two;;three";

static int sign(int n) { return (n > 0) - (n < 0); }
static int at(const void *found) { return found ? (const char *)found - text : -1; }

static void dump(const char *bytes) {
    for (int i = 0; i < 10; i++) putchar(bytes[i] ? bytes[i] : '.');
    putchar(' ');
}

static void copying(void) {
    char to[10];
    dump(memset(to, '-', sizeof to)), dump(strncpy(to, "ab", 5)), dump(strncat(to, "cdefg", 3));
    dump(memmove(to + 1, to, 6) - 1), dump(strcat(strcpy(to, "x"), "yz")), dump(stpcpy(to, "1") - 1);
    char *copy = strndup(text, 3);
    printf("%s %zu %s\n", copy, strnlen(text, 4), strdup(""));
    free(copy);
}

static void searching(void) {
    printf("%d %d %d %d ", at(strchr(text, 't')), at(strrchr(text, 't')), at(strchr(text, 0)), at(strchr(text, 'z')));
    printf("%d %d %d ", at(strstr(text, "thr")), at(strstr(text, "")), at(strcasestr(text, "TWO")));
    printf("%d %d %zu %zu\n", at(memchr(text, ';', 8)), at(strpbrk(text, "; ")), strspn(text, "eno"),
           strcspn(text, "w"));
    printf("%d %d %d ", sign(strcmp("a\xe9", "az")), sign(strncmp("abc", "abd", 2)), sign(memcmp("a\0b", "a\0c", 3)));
    printf("%d %d\n", sign(strcasecmp("Zebra", "apple")), sign(strcoll("ab", "abc")));
}

static void splitting(void) {
    char *rest = strdup(text);
    for (char *field; (field = strsep(&rest, ",;"));) printf("[%s]", field);
    for (char *token = strtok(text, " ,;"); token; token = strtok(NULL, " ,;")) printf("<%s>", token);
    putchar('\n');
}

static void classes(void) {
    int (*tests[])(int) = {isalnum, isalpha, isblank, iscntrl, isdigit, isgraph,
                           islower, isprint, ispunct, isspace, isupper, isxdigit};
    for (int i = 0; i < 12; i++) {
        int sum = 0;
        for (int c = EOF; c < 256; c++) sum += tests[i](c) ? c + 1000 : 0;
        printf("%d ", sum);
    }
    printf("%c%c %d %d\n", toupper('a'), tolower('['), toupper(0xe9), tolower(EOF));
}

static void wide(void) {
    wchar_t word[20];
    char narrow[20];
    printf("%zu ", mbstowcs(word, "plain", 20));
    word[0] = towupper(word[0]);
    printf("%zu %s ", wcstombs(narrow, wcscat(word, L" text"), 20), narrow);
    printf("%d %ls %zu\n", swprintf(word, 20, L"%d %ls", 7, L"é" + 1), word, wcslen(L"é€😀"));
    int number, count = swscanf(L"12 ab cd", L"%d %ls %s", &number, word, narrow);
    printf("%d %d %ls %s %g ", count, number, word, narrow, wcstof(L"0.5x", NULL));
    printf("%zu %ls\n", wcsftime(word, 20, L"%b", &(struct tm){.tm_mon = 1}), word);
}

int main(void) {
    copying(), searching(), splitting(), classes(), wide();
    printf("%s|%s|%s|%s\n", strerror(2), strerror(9999), strsignal(SIGSEGV), strsignal(99));
    printf("%s %s\n", setlocale(LC_ALL, NULL), localeconv()->decimal_point);
}
