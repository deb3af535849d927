/* A small star cluster under softened gravity, integrated by the leapfrog method. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#define STARS 16
#define SOFTENING 0.05

typedef struct {
    double x, y, z;
    double vx, vy, vz;
    double mass;
} Star;

static unsigned seed = 7;

static double uniform(double low, double high) {
    seed = seed * 1103515245u + 12345u;
    return low + (high - low) * (seed >> 8) / 16777216.0;
}

static void scatter(Star *stars, int count) {
    for (Star *star = stars; star < stars + count; star++) {
        star->x = uniform(-1, 1);
        star->y = uniform(-1, 1);
        star->z = uniform(-0.2, 0.2);
        star->vx = -0.5 * star->y;
        star->vy = 0.5 * star->x;
        star->vz = 0;
        star->mass = uniform(0.5, 1.5) / count;
    }
}

static void drift(Star *stars, int count, double dt) {
    for (int i = 0; i < count; i++) {
        stars[i].x += stars[i].vx * dt;
        stars[i].y += stars[i].vy * dt;
        stars[i].z += stars[i].vz * dt;
    }
}

static void kick(Star *stars, int count, double dt) {
    for (int i = 0; i < count; i++) {
        Star *a = &stars[i];
        for (int j = i + 1; j < count; j++) {
            Star *b = &stars[j];
            double dx = b->x - a->x, dy = b->y - a->y, dz = b->z - a->z;
            double squared = dx * dx + dy * dy + dz * dz + SOFTENING * SOFTENING;
            double pull = dt / (squared * sqrt(squared));
            a->vx += dx * b->mass * pull;
            a->vy += dy * b->mass * pull;
            a->vz += dz * b->mass * pull;
            b->vx -= dx * a->mass * pull;
            b->vy -= dy * a->mass * pull;
            b->vz -= dz * a->mass * pull;
        }
    }
}

static double total_energy(const Star *stars, int count) {
    double energy = 0;
    for (const Star *a = stars; a < stars + count; a++) {
        energy += 0.5 * a->mass * (a->vx * a->vx + a->vy * a->vy + a->vz * a->vz);
        for (const Star *b = stars; b < a; b++) {
            double dx = b->x - a->x, dy = b->y - a->y, dz = b->z - a->z;
            energy -= a->mass * b->mass / sqrt(dx * dx + dy * dy + dz * dz + SOFTENING * SOFTENING);
        }
    }
    return energy;
}

int main(int argc, char **argv) {
    int scale = argc > 1 ? atoi(argv[1]) : 100;
    const double dt = 0.0001;
    Star stars[STARS];
    scatter(stars, STARS);
    printf("energy before %.9f\n", total_energy(stars, STARS));
    for (int step = 0; step < scale * 600; step++) {
        drift(stars, STARS, dt / 2);
        kick(stars, STARS, dt);
        drift(stars, STARS, dt / 2);
    }
    printf("energy after  %.9f\n", total_energy(stars, STARS));
    printf("first star at %.6f %.6f %.6f\n", stars[0].x, stars[0].y, stars[0].z);
    return 0;
}
