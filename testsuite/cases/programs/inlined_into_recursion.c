// Only the deepest call needs the buffers of `leaf`. Inlined, they would be in every frame, and the
// stack would overflow. That goes for a cycle through a pointer too.
#include <stdio.h>
#include <string.h>

static int leaf(int k) {
    char buffer[240];
    memset(buffer, k, sizeof buffer);
    return buffer[k & 127];
}

#define LEAVES(i) (leaf(i) + leaf(i + 1) + leaf(i + 2) + leaf(i + 3) + leaf(i + 4) + leaf(i + 5))

int direct(int depth) {
    if (depth > 0)
        return direct(depth - 1) % 1000003 + 1;
    int sum = 0;
    for (int i = 0; i < 3; i++)
        sum += LEAVES(i);
    return sum;
}

int indirect(int depth);
int (*again)(int) = indirect;

int indirect(int depth) {
    if (depth > 0)
        return again(depth - 1) % 1000003 + 1;
    int sum = 0;
    for (int i = 0; i < 3; i++)
        sum += LEAVES(i);
    return sum;
}

int main(void) {
    printf("%d %d\n", direct(40000), indirect(40000));
    return 0;
}
