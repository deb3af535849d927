/* Three stencils over two-dimensional arrays: heat in floats, an edge filter on bytes, and the game of life. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define ROWS 96
#define COLUMNS 130

static float heat[2][ROWS][COLUMNS];
static unsigned char image[ROWS][COLUMNS], cells[ROWS][COLUMNS];

static void diffuse(float to[ROWS][COLUMNS], float from[ROWS][COLUMNS], float rate) {
    for (int y = 1; y < ROWS - 1; y++) {
        for (int x = 1; x < COLUMNS - 1; x++) {
            float around = from[y - 1][x] + from[y + 1][x] + from[y][x - 1] + from[y][x + 1];
            to[y][x] = from[y][x] + rate * (around - 4.0f * from[y][x]);
        }
    }
}

/* The number of pixels at which the Sobel gradient is steep. */
static int count_edges(void) {
    static const int weights[3][3] = {{-1, 0, 1}, {-2, 0, 2}, {-1, 0, 1}};
    int edges = 0;
    for (int y = 1; y < ROWS - 1; y++) {
        for (int x = 1; x < COLUMNS - 1; x++) {
            int across = 0, down = 0;
            for (int i = 0; i < 3; i++) {
                for (int j = 0; j < 3; j++) {
                    across += weights[i][j] * image[y + i - 1][x + j - 1];
                    down += weights[j][i] * image[y + i - 1][x + j - 1];
                }
            }
            if (abs(across) + abs(down) > 24)
                edges++;
        }
    }
    return edges;
}

/* One generation on a torus. */
static void live(void) {
    static unsigned char next[ROWS][COLUMNS];
    for (int y = 0; y < ROWS; y++) {
        int up = (y + ROWS - 1) % ROWS, down = (y + 1) % ROWS;
        for (int x = 0; x < COLUMNS; x++) {
            int left = x == 0 ? COLUMNS - 1 : x - 1, right = x == COLUMNS - 1 ? 0 : x + 1;
            int neighbours = cells[up][left] + cells[up][x] + cells[up][right] + cells[y][left] +
                             cells[y][right] + cells[down][left] + cells[down][x] + cells[down][right];
            next[y][x] = neighbours == 3 || (neighbours == 2 && cells[y][x]);
        }
    }
    memcpy(cells, next, sizeof cells);
}

int main(int argc, char **argv) {
    int scale = argc > 1 ? atoi(argv[1]) : 100;
    unsigned seed = 99;
    for (int y = 0; y < ROWS; y++) {
        for (int x = 0; x < COLUMNS; x++) {
            seed = seed * 69069u + 5;
            cells[y][x] = seed >> 30 == 0;
            heat[0][y][x] = heat[1][y][x] = 20.0f;
        }
    }

    int edges = 0, population = 0;
    for (int frame = 0; frame < scale * 2; frame++) {
        live();
        live();
        for (int step = 0; step < 6; step++)
            diffuse(heat[(step + 1) % 2], heat[step % 2], 0.2f);
        for (int y = 1; y < ROWS - 1; y++) {
            for (int x = 1; x < COLUMNS - 1; x++) {
                population += cells[y][x];
                heat[0][y][x] = heat[0][y][x] * 0.9f + (cells[y][x] ? 22.0f : 2.0f);
                image[y][x] = (unsigned char)heat[0][y][x];
            }
        }
        edges += count_edges();
    }
    printf("population %d, edges %d, centre %.3f\n", population, edges, heat[0][ROWS / 2][COLUMNS / 2]);
    return 0;
}
