// Variable-length arrays: sizes, parameters, and storage that every way out gives back.
#include <stdio.h>

static int trace(int rows, int columns, int matrix[rows][columns]) {
    int sum = 0;
    for (int i = 0; i < rows && i < columns; i++)
        sum += matrix[i][i];
    return sum + sizeof *matrix;
}

static long churn(int size) {
    long total = 0;
    for (int round = 0; round < 3000; round++) {
        char block[size];
        block[size - 1] = round & 63;
        total += block[size - 1];
        if (round % 3 == 0)
            continue;
        for (;;) {
            char inner[size];
            inner[0] = 1;
            total += inner[0];
            if (round % 3 == 1)
                break;
            goto next;
        }
    next:;
    }
    int rounds = 0;
again:;
    char last[size];
    last[0] = 2;
    if (++rounds < 3000)
        goto again;
    return total + last[0];
}

int main(void) {
    int n = 3;
    typedef int row[n++];
    row matrix[n++], *cursor = matrix;
    for (int i = 0; i < 4; i++)
        for (int j = 0; j < 3; j++)
            matrix[i][j] = 10 * i + j;
    printf("%zu %zu %d\n", sizeof(row), sizeof matrix, n);
    cursor += 2;
    printf("%d %td %d\n", (*cursor)[1], cursor - matrix, trace(4, 3, matrix));
    size_t size = sizeof(char[2][n++]);
    printf("%zu %d\n", size, n);
    printf("%d\n", ((int (*)[n])matrix)[1][0]);
    printf("%ld\n", churn(1 << 20));
    return 0;
}
