#include <stdio.h>

int additions;

void add(int *a, int b) {
    *a = *a + b;
    additions++;
}

void increment(int *z) { add(z, 1); }

void accumulate(int *x, int *y) {
    int j = 1;
    while (j <= *y) {
        add(x, j);
        increment(&j);
    }
}

int main(void) {
    for (int i = 1; i <= 4; i++) {
        int sum = 0;
        accumulate(&sum, &i);
        printf("%d %d\n", i, sum);
    }
}
