/* Filters a noisy signal: a windowed fast Fourier transform, a cut of the high bins, and the way back. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#define BITS 11
#define POINTS (1 << BITS)
#define PI 3.14159265358979323846

static double cosines[POINTS], sines[POINTS];

static void make_tables(void) {
    for (int i = 0; i < POINTS; i++) {
        cosines[i] = cos(2 * PI * i / POINTS);
        sines[i] = sin(2 * PI * i / POINTS);
    }
}

static void reorder(double *re, double *im, int n) {
    for (int i = 1, j = 0; i < n; i++) {
        int bit = n >> 1;
        for (; j & bit; bit >>= 1)
            j ^= bit;
        j |= bit;
        if (i < j) {
            double held_re = re[i], held_im = im[i];
            re[i] = re[j], im[i] = im[j];
            re[j] = held_re, im[j] = held_im;
        }
    }
}

/* In place and unscaled. `sign` is -1 for the forward transform and 1 for its inverse. */
static void transform(double *re, double *im, int n, int sign) {
    reorder(re, im, n);
    for (int half = 1; half < n; half *= 2) {
        int stride = POINTS / (2 * half);
        for (int start = 0; start < n; start += 2 * half) {
            for (int k = 0; k < half; k++) {
                int even = start + k, odd = even + half;
                double w_re = cosines[k * stride], w_im = sign * sines[k * stride];
                double t_re = re[odd] * w_re - im[odd] * w_im;
                double t_im = re[odd] * w_im + im[odd] * w_re;
                re[odd] = re[even] - t_re;
                im[odd] = im[even] - t_im;
                re[even] += t_re;
                im[even] += t_im;
            }
        }
    }
}

static void record(double *re, double *im, int tone) {
    static unsigned noise = 1;
    for (int i = 0; i < POINTS; i++) {
        noise = noise * 22695477u + 1;
        double window = 0.5 - 0.5 * cosines[i];
        re[i] = window * (sines[i * tone % POINTS] + (noise >> 20) / 4096.0 - 0.5);
        im[i] = 0;
    }
}

static int loudest_bin(const double *re, const double *im) {
    int loudest = 0;
    double most = 0;
    for (int i = 0; i < POINTS / 2; i++) {
        double power = re[i] * re[i] + im[i] * im[i];
        if (power > most)
            most = power, loudest = i;
    }
    return loudest;
}

int main(int argc, char **argv) {
    int scale = argc > 1 ? atoi(argv[1]) : 100;
    static double re[POINTS], im[POINTS];
    double energy = 0;
    int tones = 0;
    make_tables();
    for (int frame = 0; frame < scale * 10; frame++) {
        record(re, im, 5 + frame % 200);
        transform(re, im, POINTS, -1);
        tones += loudest_bin(re, im);
        for (int i = POINTS / 8; i <= POINTS - POINTS / 8; i++)
            re[i] = im[i] = 0;
        transform(re, im, POINTS, 1);
        for (int i = 0; i < POINTS; i++)
            energy += (re[i] / POINTS) * (re[i] / POINTS);
    }
    printf("tones %d, energy %.4f\n", tones, energy);
    return 0;
}
