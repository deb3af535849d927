// C89 habits: implicit int, implicit declarations, and definitions without prototypes.
int printf();
static counter;
int tentative, tentative;
double half();

scale(c, x, n)
char c;
float x;
{
    return c * x + n;
}

main() {
    register i = 2;
    char *copy = malloc(8);
    strcpy(copy, "old");
    printf("%d %s %lu\n", scale(258, 1.5, i), copy, strlen(copy));
    printf("%g %g %d\n", half(5.0), sqrt(16), later(counter + tentative));
    return 0;
}

double half(x) double x; { return x / 2; }

later(n) { return n + 7; }
