/* Three searches by backtracking: eight queens, sudoku, and permutations whose neighbours sum to primes. */
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

static bool queen_is_safe(const int *columns, int row, int column) {
    for (int earlier = 0; earlier < row; earlier++)
        if (columns[earlier] == column || abs(columns[earlier] - column) == row - earlier)
            return false;
    return true;
}

static int place_queens(int *columns, int row, int size) {
    if (row == size)
        return 1;
    int solutions = 0;
    for (int column = 0; column < size; column++) {
        if (queen_is_safe(columns, row, column)) {
            columns[row] = column;
            solutions += place_queens(columns, row + 1, size);
        }
    }
    return solutions;
}

typedef struct {
    char digits[9][9];
    bool in_row[9][10], in_column[9][10], in_box[9][10];
    unsigned guesses;
} Sudoku;

static void mark(Sudoku *s, int row, int column, int digit, bool present) {
    s->digits[row][column] = present ? (char)digit : 0;
    s->in_row[row][digit] = s->in_column[column][digit] = s->in_box[row / 3 * 3 + column / 3][digit] = present;
}

static bool fill(Sudoku *s, int cell) {
    while (cell < 81 && s->digits[cell / 9][cell % 9] != 0)
        cell++;
    if (cell == 81)
        return true;
    int row = cell / 9, column = cell % 9, box = row / 3 * 3 + column / 3;
    for (int digit = 1; digit <= 9; digit++) {
        if (s->in_row[row][digit] || s->in_column[column][digit] || s->in_box[box][digit])
            continue;
        s->guesses++;
        mark(s, row, column, digit, true);
        if (fill(s, cell + 1))
            return true;
        mark(s, row, column, digit, false);
    }
    return false;
}

/* Keeps some clues of a patterned solution, and gives the guesses that it takes to complete them. */
static unsigned solve_sudoku(unsigned *seed) {
    Sudoku s = {0};
    for (int row = 0; row < 9; row++) {
        for (int column = 0; column < 9; column++) {
            *seed = *seed * 1103515245u + 12345u;
            if ((*seed >> 16) % 100 < 42)
                mark(&s, row, column, (row * 3 + row / 3 + column) * 4 % 9 + 1, true);
        }
    }
    return fill(&s, 0) ? s.guesses : 0;
}

static bool is_prime(int n) {
    for (int divisor = 2; divisor * divisor <= n; divisor++)
        if (n % divisor == 0)
            return false;
    return true;
}

static int prime_rings(int *ring, int placed, int size) {
    if (placed == size)
        return is_prime(ring[0] + ring[size - 1]);
    int rings = 0;
    for (int i = placed; i < size; i++) {
        int chosen = ring[i];
        if (!is_prime(ring[placed - 1] + chosen))
            continue;
        ring[i] = ring[placed], ring[placed] = chosen;
        rings += prime_rings(ring, placed + 1, size);
        ring[placed] = ring[i], ring[i] = chosen;
    }
    return rings;
}

int main(int argc, char **argv) {
    int scale = argc > 1 ? atoi(argv[1]) : 100;
    int queens = 0, rings = 0, board[12];
    unsigned seed = 5, guesses = 0;
    for (int round = 0; round < scale; round++) {
        queens += place_queens(board, 0, 7 + round % 2);
        for (int puzzle = 0; puzzle < 3; puzzle++)
            guesses += solve_sudoku(&seed);
        for (int i = 0; i < 12; i++)
            board[i] = i + 1;
        rings += prime_rings(board, 1, 10 + round % 3);
    }
    printf("queens %d, guesses %u, rings %d\n", queens, guesses, rings);
    return 0;
}
