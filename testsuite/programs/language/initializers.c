// Designators, elided braces, overriding, ranges and flexible array members.
#include <stdio.h>

struct point { int x, y; };
struct shape { char name[4]; struct point corners[2]; union { int i; char c[4]; }; double area; };
struct flexible { int count; short items[]; };

#define SHAPES {                                                        \
    "abc", 1, 2, 3, 4, 5, 6.5,                                          \
    [2].corners[0].y = 7, 8, 9, {10},                                   \
    [1] = {.corners = {{1, 2}, {3, 4}}, .corners[1] = {.y = 9}, .name = "wxyz"}, \
    [3] = {.i = -1, .c[1] = 1, .c[2] = 2, 0, 2.5},                      \
}
static struct shape global_shapes[] = SHAPES;
static struct flexible flexible = {3, {7, 8, 9}};
static int table[] = {[1 ... 4] = 5, [2] = 6, 7, [8] = 9};
static const int base = 40;
static const struct point origin = {3, 4};
static int derived = base + 2, *inside = &table[2] + 1, letter = "xyz"[1];
static struct point copied = (struct point){.y = 11};
static int *literal = (int[]){10, 20, 30} + 1;
static long distance = (char *)&global_shapes[1].area - (char *)global_shapes;
static const char *words[] = {"one", [2] = "three" + 2, [0] = 0};
static int huge[20000000] = {1};

static void show(const struct shape *s, int count) {
    for (; count--; s++)
        printf("%.4s %d %d %d %d %x %g\n", s->name, s->corners[0].x, s->corners[0].y,
               s->corners[1].x, s->corners[1].y, s->i, s->area);
}

int main(void) {
    struct shape shapes[] = SHAPES;
    show(global_shapes, sizeof global_shapes / sizeof *global_shapes);
    show(shapes, sizeof shapes / sizeof *shapes);
    printf("%zu %d %d\n", sizeof flexible, flexible.items[2], huge[0] + huge[19999999]);
    for (size_t i = 0; i < sizeof table / sizeof *table; i++)
        printf("%d ", table[i]);
    printf("\n%d %d %c %d %d %ld\n", derived, *inside, letter, copied.y, *literal, distance);
    printf("%d %d %s\n", !words[0], !words[1], words[2]);

    int calls = 0;
    struct point line[5] = {[0 ... 3].y = ++calls, [2].x = 8, [4] = origin};
    for (int i = 0; i < 5; i++)
        printf("(%d %d) ", line[i].x, line[i].y);
    struct shape partial = {"p", origin, 5};
    show(&partial, 1);

    for (int round = 0; round < 2; round++) {
        char text[8] = {"hi"};
        int primes[24] = {2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61};
        int scalar = {round}, empty[2] = {};
        printf("%s %d %d %d %d %d\n", text, text[7], primes[17], primes[23], scalar, empty[1]);
        text[7] = primes[17] = primes[23] = empty[1] = 1;
    }
    return 0;
}
