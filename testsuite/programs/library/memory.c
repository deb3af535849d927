// The allocator, sorting and searching.
#include <errno.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct entry { char key, order, padding[9]; };

static int by_value(const void *a, const void *b) { return *(const int *)a - *(const int *)b; }
static int by_key(const struct entry *a, const struct entry *b) { return a->key - b->key; }

static int churn(void) {
    unsigned char *blocks[64] = {0};
    size_t sizes[64] = {0};
    int faults = 0;
    for (int round = 0; round < 3000; round++) {
        int i = rand() % 64;
        size_t size = 1 + rand() % (1 << rand() % 15);
        blocks[i] = realloc(blocks[i], size);
        size_t kept = size < sizes[i] ? size : sizes[i];
        faults += kept && (blocks[i][0] != i || blocks[i][kept - 1] != i) || (uintptr_t)blocks[i] % 16;
        memset(blocks[i], i, sizes[i] = size);
    }
    for (int i = 0; i < 64; i++) free(blocks[i]);
    return faults;
}

int main(void) {
    printf("%d faults\n", churn());
    int *zeros = calloc(5000, sizeof *zeros), sum = 0;
    for (int i = 0; i < 5000; i++) sum |= zeros[i];
    volatile size_t huge = SIZE_MAX / 2;
    printf("%d %d %d", sum, !calloc(huge, 4), !realloc(zeros, huge));
    printf(" %d %d\n", errno == ENOMEM, (int)((uintptr_t)aligned_alloc(4096, 4096) % 4096));

    int values[500], wanted = 257 * 3 % 1000;
    for (int i = 0; i < 500; i++) values[i] = i * 257 % 1000;
    qsort(values, 500, sizeof *values, by_value);
    printf("%d %d %td\n", values[1], values[499],
           (int *)bsearch(&wanted, values, 500, sizeof wanted, by_value) - values);
    struct entry entries[20];
    for (int i = 0; i < 20; i++) entries[i] = (struct entry){i * 7 % 3, 'a' + i};
    qsort(entries, 20, sizeof *entries, (int (*)(const void *, const void *))by_key);
    for (int i = 0; i < 20; i++) putchar(entries[i].order);
    putchar('\n');
}
