/* Scalar floating point with few memory accesses: the Mandelbrot set, Simpson's rule, and the Lorenz system. */
#include <stdio.h>
#include <stdlib.h>

#define SIDE 40
#define MAX_ITERATIONS 200

static int escape_time(double cx, double cy) {
    double x = 0, y = 0;
    int n = 0;
    while (n < MAX_ITERATIONS && x * x + y * y <= 4.0) {
        double next_x = x * x - y * y + cx;
        y = 2 * x * y + cy;
        x = next_x;
        n++;
    }
    return n;
}

static unsigned render(double centre_x, double centre_y, double width) {
    unsigned total = 0;
    for (int row = 0; row < SIDE; row++) {
        double y = centre_y + width * ((double)row / SIDE - 0.5);
        for (int column = 0; column < SIDE; column++)
            total += (unsigned)escape_time(centre_x + width * ((double)column / SIDE - 0.5), y);
    }
    return total;
}

static double bell(double x) { return 4 / (1 + x * x); }

static double simpson(double (*f)(double), double from, double to, int strips) {
    double width = (to - from) / strips, sum = f(from) + f(to);
    for (int i = 1; i < strips; i++)
        sum += (i % 2 ? 4 : 2) * f(from + i * width);
    return sum * width / 3;
}

static void lorenz(double rho, const double at[3], double slope[3]) {
    slope[0] = 10 * (at[1] - at[0]);
    slope[1] = at[0] * (rho - at[2]) - at[1];
    slope[2] = at[0] * at[1] - 8.0 / 3 * at[2];
}

/* The height that a trajectory reaches, by the midpoint method. */
static double final_height(double rho, int steps) {
    const double dt = 0.001;
    double at[3] = {1, 1, 1}, middle[3], slope[3];
    while (steps-- > 0) {
        lorenz(rho, at, slope);
        for (int i = 0; i < 3; i++)
            middle[i] = at[i] + slope[i] * dt / 2;
        lorenz(rho, middle, slope);
        for (int i = 0; i < 3; i++)
            at[i] += slope[i] * dt;
    }
    return at[2];
}

int main(int argc, char **argv) {
    int scale = argc > 1 ? atoi(argv[1]) : 100;
    unsigned iterations = 0;
    double width = 3, area = 0, heights = 0;
    for (int frame = 0; frame < scale; frame++, width *= 0.95) {
        iterations += render(-0.745, 0.186, width);
        area += simpson(bell, frame / 100.0, (frame + 1) / 100.0, 20000);
        heights += final_height(10 + frame % 15, 5000);
    }
    printf("iterations %u, area %.9f, heights %.5f\n", iterations, area, heights);
    return 0;
}
