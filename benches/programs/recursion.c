/* Five classic recursive functions: almost all of the time goes into calls and returns. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

static int fibonacci(int n) {
    return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2);
}

static int takeuchi(int x, int y, int z) {
    if (y >= x)
        return z;
    return takeuchi(takeuchi(x - 1, y, z), takeuchi(y - 1, z, x), takeuchi(z - 1, x, y));
}

static int ackermann(int m, int n) {
    if (m == 0)
        return n + 1;
    if (n == 0)
        return ackermann(m - 1, 1);
    return ackermann(m - 1, ackermann(m, n - 1));
}

/* The ways to write `total` as a sum of parts no greater than `largest`. */
static int partitions(int total, int largest) {
    if (total == 0 || largest == 1)
        return 1;
    if (largest > total)
        return partitions(total, total);
    return partitions(total - largest, largest) + partitions(total, largest - 1);
}

static int heights[3];
static uint32_t moves_hash;

static void hanoi(int discs, int from, int to, int spare) {
    if (discs == 0)
        return;
    hanoi(discs - 1, from, spare, to);
    heights[from]--;
    heights[to]++;
    moves_hash = moves_hash * 31 + (uint32_t)heights[to];
    hanoi(discs - 1, spare, to, from);
}

int main(int argc, char **argv) {
    int scale = argc > 1 ? atoi(argv[1]) : 100;
    uint32_t sums[4] = {0};
    for (int round = 0; round < scale; round++) {
        sums[0] += (uint32_t)fibonacci(23 + round % 3);
        sums[1] += (uint32_t)takeuchi(18 + round % 2, 12, 6);
        sums[2] += (uint32_t)ackermann(2, 150 + round % 50);
        sums[3] += (uint32_t)partitions(36 + round % 4, 30);

        int discs = 14 + round % 2;
        heights[0] = discs;
        heights[1] = heights[2] = 0;
        hanoi(discs, 0, 2, 1);
    }
    printf("fibonacci %u, takeuchi %u, ackermann %u\n", sums[0], sums[1], sums[2]);
    printf("partitions %u, hanoi %08x\n", sums[3], moves_hash);
    return 0;
}
