// Idioms that look like memory faults and are not. The memory checker must pass them all.
#include <errno.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

struct padded { char tag; long value; short tail; };
struct flags { unsigned a : 3; int b : 7; unsigned unused : 9; unsigned long wide : 40; };
struct __attribute__((packed)) squeezed { char tag; int *pointer; };
struct link { uintptr_t neighbours; int value; };

static jmp_buf escape;
static int table[4] = {1, 2, 3, 4};
static int *const table_end = table + 4;

static struct padded make(long value) {
    struct padded made;
    made.tag = 'p';
    made.value = value;
    return made;
}

static void partly_initialized(void) {
    struct padded first = make(7), second;
    memcpy(&second, &first, sizeof first);
    struct flags flags;
    flags.a = 5;
    flags.b = -3;
    flags.wide = 1ul << 39;
    flags.a++;
    if (flags.b < 0 && flags.wide) printf("%c %ld %u %d\n", second.tag, second.value, flags.a, flags.b);

    char text[16], moved[16];
    strcpy(text, "abc");
    for (size_t i = 0; i < sizeof text; i++) moved[i] = text[i];
    memmove(moved + 1, moved, 15);
    printf("%s %zu %d %d\n", moved, strlen(text), strncmp(text, "abd", 16), *(char *)memchr(text, 'b', 3));

    char unterminated[3] = "xyz";
    printf("%.3s\n", unterminated);
    unsigned char bits[2];
    bits[1] |= 4;
    if (bits[1] & 4) puts("set");
}

static void pointers_as_numbers(void) {
    char *block = malloc(100);
    long *aligned = (long *)(((uintptr_t)block + 31) & ~(uintptr_t)31);
    *aligned = 11;
    uintptr_t tagged = (uintptr_t)aligned | 3;
    printf("%ld %d\n", *(long *)(tagged & ~(uintptr_t)3), table[tagged & 3]);

    int here = 1, there = 2;
    intptr_t distance = (intptr_t)&there - (intptr_t)&here;
    struct link a = {0, 5}, b = {0, 6}, middle = {(uintptr_t)&a ^ (uintptr_t)&b, 0};
    struct link *other = (struct link *)(middle.neighbours ^ (uintptr_t)&a);
    struct squeezed squeezed = {'s', &here};
    printf("%d %d %d %d\n", *(int *)((intptr_t)&here + distance), other->value, *squeezed.pointer, table_end[-1]);
    free(block);
}

static int by_tag(const void *a, const void *b) {
    return ((const struct padded *)a)->tag - ((const struct padded *)b)->tag;
}

static void heap(void) {
    struct padded *items = NULL;
    for (int count = 1; count <= 40; count++) {
        items = realloc(items, count * sizeof *items);
        items[count - 1].tag = 100 - count;
    }
    qsort(items, 40, sizeof *items, by_tag);
    int *zeros = calloc(3, sizeof *zeros);
    char *copy = strdup("12 rest"), *end;
    long number = strtol(copy, &end, 10);
    printf("%d %d %ld%s %s\n", items[0].tag, zeros[2], number, end, strchr(copy, 's'));
    free(items), free(zeros), free(copy), free(malloc(0)), free(NULL);
}

static void library_objects(void) {
    errno = 0;
    time_t start = 86400;
    char date[32];
    strftime(date, sizeof date, "%F", gmtime(&start));
    int scanned;
    sscanf("42", "%d", &scanned);
    fprintf(stdout, "%d %s %d %s %d\n", errno, date, gmtime(&start)->tm_mday, strerror(ERANGE), scanned);
}

static int sum(int count, ...) {
    va_list args;
    va_start(args, count);
    int total = 0;
    while (count--) total += *va_arg(args, int *);
    va_end(args);
    return total;
}

static void dive(int depth, int *outer) {
    int row[depth + 1];
    row[depth] = sum(2, outer, &depth);
    if (depth == 0) longjmp(escape, row[0]);
    dive(depth - 1, &row[depth]);
}

int main(int argc, char **argv) {
    partly_initialized();
    pointers_as_numbers();
    heap();
    library_objects();
    int seed = 1;
    switch (setjmp(escape)) {
    case 0: dive(4, &seed); break;
    case 11: printf("landed %d %d\n", seed, argv[argc] == NULL);
    }
}
