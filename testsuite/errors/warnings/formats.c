#include <inttypes.h>
#include <stdio.h>

__attribute__((format(printf, 2, 3))) static void note(int level, const char *format, ...) {}

int main(void) {
    int n = 0;
    long big = 0;
    double real = 0;
    char text[8], *block;
    printf("%d", big); // warning: the format `%d` expects `int`, but argument 2 is `long`
    printf("%s", n); // warning: expects `char *`, but argument 2 is `int`
    printf("%5.2f", n); // warning: `%5.2f` expects `double`
    printf("%zu", n); // warning: expects `unsigned long`
    printf("%Lf", real); // warning: expects `long double`
    printf("%*d", big, n); // warning: `%*d` expects `int`
    printf("%2$s %1$d", text, text); // warning: `%1$d` expects `int`
    fprintf(stderr, "%d %d", n); // warning: too few arguments
    snprintf(text, sizeof text, "%d", n, n); // warning: too many arguments
    printf("100%"); // warning: unknown conversion `%`
    note(1, "%c", text); // warning: argument 3 is `char *`
    scanf("%d", n); // warning: expects `int *`, but argument 2 is `int`
    scanf("%f", &real); // warning: expects `float *`, but argument 2 is `double *`
    sscanf(text, "%s", &block); // warning: expects `char *`, but argument 3 is `char **`
    scanf("%s", (const char *)text); // warning: argument 2 is `const char *`

    // These all fit.
    struct { unsigned long bits : 3; } field = {0};
    printf("%lld %" PRIx64 " %u %hhd %c %d%%", big, big, n, *text, 'a', field.bits);
    printf("%-*.*s %p %lf %g %m%n", n, n, (unsigned char *)text, &n, real, 1.0f, &n);
    scanf("%*d %lf %7[]%] %ms %hhu %s", &real, text, &block, text, &text);
}
