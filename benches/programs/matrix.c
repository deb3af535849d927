/* Dense linear algebra: multiplies two matrices, then solves a system with the product by LU decomposition. */
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct {
    int size;
    double *cells;
} Matrix;

#define AT(matrix, row, column) ((matrix)->cells[(row) * (matrix)->size + (column)])

static uint64_t state = 88172645463325252u;

static Matrix *matrix_new(int size) {
    Matrix *matrix = malloc(sizeof *matrix);
    matrix->size = size;
    matrix->cells = calloc((size_t)size * size, sizeof(double));
    return matrix;
}

static void matrix_free(Matrix *matrix) {
    free(matrix->cells);
    free(matrix);
}

/* Random cells round a heavy diagonal, which keeps the matrix far from singular. */
static void randomize(Matrix *matrix) {
    for (int i = 0; i < matrix->size; i++) {
        for (int j = 0; j < matrix->size; j++) {
            state = state * 6364136223846793005u + 1442695040888963407u;
            AT(matrix, i, j) = (double)(state >> 40) / (1 << 24) - 0.5 + (i == j ? 4 : 0);
        }
    }
}

static void multiply(Matrix *product, const Matrix *a, const Matrix *b) {
    int n = a->size;
    for (int i = 0; i < n; i++) {
        for (int j = 0; j < n; j++) {
            double sum = 0;
            for (int k = 0; k < n; k++)
                sum += AT(a, i, k) * AT(b, k, j);
            AT(product, i, j) = sum;
        }
    }
}

static void swap(double *a, double *b) {
    double held = *a;
    *a = *b;
    *b = held;
}

/* Replaces `x` by the solution of `a * solution = x`, and `a` by its upper triangular factor. */
static void solve(Matrix *a, double *x) {
    int n = a->size;
    for (int k = 0; k < n; k++) {
        int pivot = k;
        for (int i = k + 1; i < n; i++)
            if (fabs(AT(a, i, k)) > fabs(AT(a, pivot, k)))
                pivot = i;
        for (int j = k; j < n; j++)
            swap(&AT(a, k, j), &AT(a, pivot, j));
        swap(&x[k], &x[pivot]);
        for (int i = k + 1; i < n; i++) {
            double factor = AT(a, i, k) / AT(a, k, k);
            for (int j = k; j < n; j++)
                AT(a, i, j) -= factor * AT(a, k, j);
            x[i] -= factor * x[k];
        }
    }
    for (int i = n - 1; i >= 0; i--) {
        for (int j = i + 1; j < n; j++)
            x[i] -= AT(a, i, j) * x[j];
        x[i] /= AT(a, i, i);
    }
}

int main(int argc, char **argv) {
    int scale = argc > 1 ? atoi(argv[1]) : 100;
    double total = 0;
    for (int round = 0; round < scale; round++) {
        int size = 80 + round % 20;
        Matrix *a = matrix_new(size), *b = matrix_new(size), *product = matrix_new(size);
        double *x = malloc(size * sizeof *x);
        randomize(a);
        randomize(b);
        multiply(product, a, b);
        for (int i = 0; i < size; i++)
            x[i] = i + 1;
        solve(product, x);
        for (int i = 0; i < size; i++)
            total += x[i];
        free(x);
        matrix_free(a);
        matrix_free(b);
        matrix_free(product);
    }
    printf("sum of solutions %.5f\n", total);
    return 0;
}
