/* Four table-filling problems: edit distance, longest common subsequence, knapsack, and counting change. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#define LENGTH 300
#define ITEMS 60
#define CAPACITY 2000
#define MODULUS 1000000007

struct item {
    int weight, worth;
};

static int min(int a, int b) { return a < b ? a : b; }
static int max(int a, int b) { return a > b ? a : b; }

static int roll(int sides) {
    static uint64_t state = 1;
    state = state * 48271 % 2147483647;
    return (int)(state % (uint64_t)sides);
}

static int edit_distance(const char *a, const char *b, int length) {
    int rows[2][LENGTH + 1], *previous = rows[0], *current = rows[1];
    for (int j = 0; j <= length; j++)
        previous[j] = j;
    for (int i = 1; i <= length; i++) {
        current[0] = i;
        for (int j = 1; j <= length; j++) {
            int replace = previous[j - 1] + (a[i - 1] != b[j - 1]);
            current[j] = min(replace, min(previous[j], current[j - 1]) + 1);
        }
        int *finished = current;
        current = previous;
        previous = finished;
    }
    return previous[length];
}

static int common_subsequence(const char *a, const char *b, int length) {
    static short table[LENGTH + 1][LENGTH + 1];
    for (int i = 1; i <= length; i++) {
        for (int j = 1; j <= length; j++) {
            if (a[i - 1] == b[j - 1])
                table[i][j] = (short)(table[i - 1][j - 1] + 1);
            else
                table[i][j] = (short)max(table[i - 1][j], table[i][j - 1]);
        }
    }
    return table[length][length];
}

static int knapsack(const struct item *items, int count) {
    int best[CAPACITY + 1] = {0};
    for (int i = 0; i < count; i++)
        for (int room = CAPACITY; room >= items[i].weight; room--)
            if (best[room - items[i].weight] + items[i].worth > best[room])
                best[room] = best[room - items[i].weight] + items[i].worth;
    return best[CAPACITY];
}

static int ways_to_pay(const struct item *coins, int count) {
    int ways[CAPACITY + 1] = {1};
    for (int i = 0; i < count; i++)
        for (int amount = coins[i].weight; amount <= CAPACITY; amount++)
            ways[amount] = (ways[amount] + ways[amount - coins[i].weight]) % MODULUS;
    return ways[CAPACITY];
}

int main(int argc, char **argv) {
    int scale = argc > 1 ? atoi(argv[1]) : 100;
    int edits = 0, common = 0, worth = 0, ways = 0;
    for (int round = 0; round < scale; round++) {
        char a[LENGTH], b[LENGTH];
        struct item items[ITEMS];
        for (int i = 0; i < LENGTH; i++) {
            a[i] = "ACGT"[roll(4)];
            b[i] = "ACGT"[roll(4)];
        }
        for (int i = 0; i < ITEMS; i++) {
            items[i].weight = 5 + roll(150);
            items[i].worth = 1 + roll(500);
        }
        edits += edit_distance(a, b, LENGTH);
        common += common_subsequence(a, b, LENGTH);
        worth += knapsack(items, ITEMS);
        ways ^= ways_to_pay(items, ITEMS / 2);
    }
    printf("edits %d, common %d, worth %d, ways %d\n", edits, common, worth, ways);
    return 0;
}
