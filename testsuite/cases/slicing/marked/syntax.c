#include <stdio.h>
#define SWAP(a, b) do { int t = a; a = b; b = t; } while (0)
#define BOTH(a, b) a++; b++
#define EACH(i, n) for (int i = 0; i < n; i++)
#define SAME(x) x
typedef int row[];
enum { SIZE = 3 };
static int unused(void);
extern int absent __attribute__((weak));
static int table[SIZE] = {1, 2, 3}, spare = 4, *first = table;

/* Nothing needs this. */
static int unused(void) {
#define LATER 2
    return spare;
}

int main(void) {
    int a = unused(), b = 2, c = 3, *p = &b; // kept
    int d = 9, e = 8;
    char*gone, left[2];
    row sized = {1, 2};
    const int limit = 2; // kept
    int grid[c]; // kept
    a = !&absent; // kept
    SWAP(a, b); // kept
    SAME(d) = 5;
    BOTH(d, e);
    EACH(i, limit) { // kept
        e += i;
        *p += first[i]; // kept
    }
    if (a > 5) // kept
        if (b) // kept
            c = 1; // kept
        else
            d = 2;
    else
        c = LATER; // kept
#ifdef NEVER
    d = 0;
#else
    e = 0;
#endif
    switch (c) { // kept
    case 1:
        d++;
    case 2:
        e++;
        int f = 7; // kept
        b += f; // kept
    default:
        e--;
    }
    printf("%d %d %zu %zu\n", b, c, sizeof sized + sizeof left, sizeof grid); // criterion
    return 0;
}
