// The GNU extensions that real code uses.
#include <stdio.h>
#include <stdlib.h>

#define MAX(a, b) ({ __typeof__(a) x_ = (a); __auto_type y_ = (b); x_ > y_ ? x_ : y_; })

__attribute__((constructor(200))) static void second(void) { puts("second"); }
__attribute__((constructor(101))) static void first(void) { puts("first"); }
__attribute__((destructor)) static void last(void) { puts("last"); }
static void handler(void) { puts("handler"); }

int original(int n) { return n + 1; }
int other_name(int) __attribute__((alias("original")));
int relabelled(int) __asm__("original");
extern int absent(void) __attribute__((weak));
typedef int byte_sized __attribute__((mode(QI)));
struct aligned { char c; int i __attribute__((aligned(16))); _Alignas(32) char d; };

static void release(int *n) { printf("release %d\n", *n); }

static int scoped(int n) {
    __attribute__((cleanup(release))) int outer = 1;
    for (int i = 0; i < 3; i++) {
        int inner __attribute__((cleanup(release))) = 10 + i;
        if (i == 0)
            continue;
        if (n)
            return inner + outer;
        goto out;
    }
out:
    return 0;
}

static const char *classify(long n) {
    switch (n) {
    case -5 ... -1: return "negative";
    case '0' ... '9': return "digit";
    case 1000 ... 1L << 40: return "large";
    default: return "other";
    }
}

static int interpret(const char *code) {
    static void *const operations[] = {&&halt, &&add, &&twice};
    int value = 0;
    goto *operations[*code++ - '0'];
add:
    value++;
    goto *operations[*code++ - '0'];
twice:
    value *= 2;
    goto *operations[*code++ - '0'];
halt:
    return value;
}

int main(void) {
    atexit(handler);
    int n = 3;
    printf("%d\n", MAX(n++, 2));
    printf("%d\n", n++ ?: 9);
    printf("%d\n", ({ n + 1; ; }));
    printf("%d %d %d\n", other_name(1), relabelled(2), absent ? absent() : -1);
    printf("%zu %zu %zu\n", sizeof(byte_sized), sizeof(struct aligned), __alignof__(struct aligned));
    printf("%d\n", scoped(0) + 1);
    printf("%d\n", scoped(1));
    printf("%s %s %s %s\n", classify(-3), classify('5'), classify(1L << 33), classify(999));
    printf("%d %s %zu\n", interpret("112120"), __func__, sizeof(void));
    return 0;
}
