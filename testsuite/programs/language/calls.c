// Structs by value, variadic functions, and pointers to functions.
#include <stdarg.h>
#include <stdio.h>

struct pair { long first; char second[5]; };

static struct pair bump(struct pair p) {
    p.first++, p.second[0]++;
    return p;
}

static struct pair swapped(const struct pair *p) {
    return (struct pair){p->second[0], {p->first}};
}

static void describe(const char *kinds, ...) {
    va_list args, again;
    va_start(args, kinds);
    va_copy(again, args);
    for (; *kinds; kinds++) {
        if (*kinds == 'i')
            printf("%d ", va_arg(args, int));
        else if (*kinds == 'd')
            printf("%g ", va_arg(args, double));
        else
            printf("%s ", va_arg(args, struct pair).second);
    }
    printf("%d\n", va_arg(again, int));
    va_end(again);
    va_end(args);
}

static int twice(int n) { return 2 * n; }
static int (*pick(void))(int) { return twice; }
static int noisy(int n) { return printf("<%d>", n), n; }
static unsigned char low_byte(int n) { return n; }

int main(void) {
    struct pair p = {65, "abc"}, q = bump(bump(p));
    printf("%ld %s %ld %s\n", p.first, p.second, q.first, q.second);
    p = swapped(&p);
    printf("%ld %s %s\n", p.first, p.second, bump(p.first ? q : p).second);
    describe("ipdpi", (char)-3, q, 1.5f, bump(q), low_byte(511));
    printf("%d %d\n", pick()(4), (***pick())(5));
    printf("%d %d\n", noisy(1), noisy(2));
    int (*print)(const char *, ...) = printf;
    print("%s %lu\n", "indirect", -1ul);
    return 0;
}
