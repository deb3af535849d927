/* A ray tracer with shadows and reflections, whose vectors and rays are small structs passed by value. */
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#define WIDTH 96
#define HEIGHT 64
#define SPHERES 8

typedef struct { double x, y, z; } Vec;
typedef struct { Vec origin, direction; } Ray;
typedef struct { Vec centre, colour; double radius, mirror; } Sphere;
typedef struct { const Sphere *sphere; double distance; } Hit;

static Sphere scene[SPHERES];

static Vec add(Vec a, Vec b) { return (Vec){a.x + b.x, a.y + b.y, a.z + b.z}; }
static Vec subtract(Vec a, Vec b) { return (Vec){a.x - b.x, a.y - b.y, a.z - b.z}; }
static Vec times(Vec a, double k) { return (Vec){a.x * k, a.y * k, a.z * k}; }
static double dot(Vec a, Vec b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
static Vec unit(Vec a) { return times(a, 1 / sqrt(dot(a, a))); }
static Vec blend(Vec a, Vec b, double share) { return add(times(a, 1 - share), times(b, share)); }

static bool intersect(const Sphere *sphere, Ray ray, double *distance) {
    Vec to_centre = subtract(sphere->centre, ray.origin);
    double along = dot(to_centre, ray.direction);
    double inside = sphere->radius * sphere->radius - dot(to_centre, to_centre) + along * along;
    if (inside < 0)
        return false;
    *distance = along - sqrt(inside);
    return *distance > 1e-6;
}

static Hit nearest(Ray ray) {
    Hit hit = {NULL, 1e30};
    for (int i = 0; i < SPHERES; i++) {
        double distance;
        if (intersect(&scene[i], ray, &distance) && distance < hit.distance)
            hit = (Hit){&scene[i], distance};
    }
    return hit;
}

static Vec trace(Ray ray, Vec lamp, int bounces) {
    Hit hit = nearest(ray);
    if (!hit.sphere)
        return blend((Vec){1, 1, 1}, (Vec){0.3, 0.5, 0.9}, 0.5 + 0.5 * ray.direction.y);
    Vec point = add(ray.origin, times(ray.direction, hit.distance));
    Vec normal = unit(subtract(point, hit.sphere->centre));
    Ray to_lamp = {point, unit(subtract(lamp, point))};
    double light = dot(normal, to_lamp.direction);
    if (light < 0 || nearest(to_lamp).sphere)
        light = 0;
    Vec colour = times(hit.sphere->colour, 0.1 + 0.9 * light);
    if (bounces == 0 || hit.sphere->mirror == 0)
        return colour;
    Ray reflected = {point, subtract(ray.direction, times(normal, 2 * dot(ray.direction, normal)))};
    return blend(colour, trace(reflected, lamp, bounces - 1), hit.sphere->mirror);
}

static void arrange(int frame) {
    scene[0] = (Sphere){{0, -101, 4}, {0.6, 0.6, 0.5}, 100, 0.2};
    for (int i = 1; i < SPHERES; i++) {
        Vec centre = {1.1 * (i - 4), 0.1 * ((frame + 3 * i) % 10) - 0.4, 4 + i % 3};
        Vec colour = {0.2 + 0.1 * i, 0.9 - 0.1 * i, i % 2 ? 0.8 : 0.2};
        scene[i] = (Sphere){centre, colour, 0.5 + 0.1 * (i % 3), i % 2 * 0.5};
    }
}

int main(int argc, char **argv) {
    int scale = argc > 1 ? atoi(argv[1]) : 100;
    uint32_t red = 0, green = 0, blue = 0;
    for (int frame = 0; frame < scale; frame++) {
        Vec lamp = {frame % 20 - 10, 12, -2};
        arrange(frame);
        for (int y = 0; y < HEIGHT; y++) {
            for (int x = 0; x < WIDTH; x++) {
                Vec towards = {(x + 0.5 - WIDTH / 2) / HEIGHT, (HEIGHT / 2 - y - 0.5) / HEIGHT, 1};
                Vec colour = trace((Ray){{0, 0, 0}, unit(towards)}, lamp, 3);
                red += (uint32_t)(colour.x * 255);
                green += (uint32_t)(colour.y * 255);
                blue += (uint32_t)(colour.z * 255);
            }
        }
    }
    printf("red %u, green %u, blue %u\n", red, green, blue);
    return 0;
}
