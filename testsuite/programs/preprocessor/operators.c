// The operators # and ##, and macros with a variable number of arguments.
#include <stdio.h>

#define QUOTE(...) #__VA_ARGS__
#define EXPANDED(...) QUOTE(__VA_ARGS__)
#define SHOW(...) printf("%-36s %s\n", #__VA_ARGS__, EXPANDED(__VA_ARGS__))

#define ONE 1
#define NOTHING
#define GLUE(a, b) a##b
#define GLUE3(a, b, c) a ## b ## c
#define JOIN(a, b) GLUE(a, b)
#define BOTH(a) a a##_ #a
#define made_name ON ## E
#define DIGRAPHS(a, b) %:a a%:%:b
#define GNU(format, ...) f(format, ##__VA_ARGS__)
#define NAMED(first, rest...) g(first, ##rest) #rest
#define OPTIONAL(a, ...) h(a __VA_OPT__(,) __VA_ARGS__)
#define OPTIONAL_QUOTED(...) #__VA_OPT__(has __VA_ARGS__)
#define OPTIONAL_GLUED(a, ...) a##__VA_OPT__(_more (a))
#define OPTIONAL_GLUED_AFTER(a, ...) __VA_OPT__(pre_)##a
#define FOURTH(a, b, c, d, ...) d
#define COUNT(...) FOURTH(__VA_ARGS__, 3, 2, 1, 0)
#define NEGATE(x) -x
#define PARENTHESIZED (x)
#define WIDE(text) L##text

int main(void) {
    puts(QUOTE(  spaces   shrink/**/to  one  ));
    puts(QUOTE("a\n" '\'' '"' "\\"));
    puts(QUOTE(\t));
    puts(QUOTE());
    puts(QUOTE(a,b , c));
    puts(QUOTE(@ $ `));
    SHOW(GLUE(ONE, ONE));
    SHOW(JOIN(ONE, ONE));
    SHOW(GLUE(O, NE));
    SHOW(GLUE(, ONE) GLUE(ONE, ) GLUE(, ).);
    SHOW(GLUE3(1, , 3) GLUE3(, , 3) GLUE3(, 2, ));
    SHOW(GLUE(a b, c d));
    SHOW(GLUE(<, <=) GLUE(-, >) GLUE(., 5) GLUE3(1e, +, 3));
    SHOW(BOTH(ONE));
    SHOW(made_name);
    SHOW(DIGRAPHS(x, y));
    SHOW(GNU("x") GNU("x", ONE, 2));
    SHOW(NAMED(1) NAMED(1, 2, 3));
    SHOW(OPTIONAL(1, 2));
    SHOW(OPTIONAL_QUOTED() OPTIONAL_QUOTED(NOTHING) OPTIONAL_QUOTED(ONE));
    SHOW(OPTIONAL_GLUED(x) OPTIONAL_GLUED(x, 1));
    SHOW(OPTIONAL_GLUED_AFTER(x) OPTIONAL_GLUED_AFTER(x, 1));
    SHOW(COUNT(a) COUNT(a, b) COUNT(a, (b, c), d));
    SHOW(PARENTHESIZED(1));
    int n = 5;
    printf("%d %d %zu\n", -NEGATE(n), n, sizeof WIDE("ab"));
}
