#include <stdio.h>

static void raise_to(int *best, int score) {
    if (score > *best)
        *best = score;
}

int main(void) {
    int scores[] = {7, 9, 4};
    int best = 0, total = 0;
    for (int i = 0; i < 3; i++) {
        total += scores[i];
        if (scores[i] < 5)
            continue;
        raise_to(&best, scores[i]);
    }
    printf("total %d\n", total);
    printf("best %d\n", best);
    return 0;
}
