// `scanf` and its kin: what they assign, where they stop, and what they return.
#include <stdio.h>
#include <stdlib.h>

static void integer(const char *text, const char *format) {
    int value = -7, used = -1, count = sscanf(text, format, &value, &used);
    printf("%-14s %-10s %d: %d after %d\n", text, format, count, value, used);
}

static void real(const char *text) {
    double value = -7;
    int used = -1, count = sscanf(text, "%lf%n", &value, &used);
    printf("%-14s %d: %g after %d\n", text, count, value, used);
}

static void word(const char *text, const char *format) {
    char value[20] = "";
    int used = -1, count = sscanf(text, format, value, &used);
    printf("%-14s %-12s %d: [%s] after %d\n", text, format, count, value, used);
}

int main(void) {
    integer("  -12x", "%d%n"), integer("0x1F", "%i%n"), integer("017", "%i%n"), integer("0Xfg", "%x%n");
    integer("12345", "%3d%n"), integer("-", "%d%n"), integer("", "%d%n"), integer("  ", "%d%n");
    integer("1 2", "%*d%d%n"), integer("a=5", "a = %d%n"), integer("b=5", "a=%d%n"), integer("5 %", "%d%%%n");
    integer("-1", "%u%n"), integer("789", "%o%n"), integer("1", "%*d%d%n");
    real("1.5e3x"), real(".5"), real("-inf"), real("0x1.8p1"), real("1e"), real("."), real("+.e1"), real("1e999");
    word(" two words", "%s%n"), word("abcdef", "%3s%n"), word(" ab", "%2c%n"), word("a,b", "%[^,]%n");
    word("]a-z", "%[]a-]%n"), word("123abc", "%[0-9]%n"), word("x", "%[0-9]%n");

    signed char tiny;
    short half;
    long long whole;
    float single;
    long double extended;
    sscanf("300 -2 -9000000000 0.1 2.5", "%hhd %hd %lld %f %Lf", &tiny, &half, &whole, &single, &extended);
    printf("%d %d %lld %.9f %Lg\n", tiny, half, whole, single, extended);

    char *first, *rest, name[16], letter;
    if (sscanf("made to measure", "%ms %m[^\n]", &first, &rest) == 2) printf("%s|%s\n", first, rest);
    free(first), free(rest);

    int count, sum = 0, value;
    scanf("%d", &count);
    while (count-- && scanf("%d,", &value) == 1) sum += value;
    scanf(" %c %15[^\n]", &letter, name);
    printf("%d %c %s\n", sum, letter, name);
    printf("%d", scanf("%d", &value));
    printf(" %c", getchar());
    printf(" %d\n", scanf("%d", &value));
}
