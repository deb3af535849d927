/* Encodes pictures with libwebp, with and without loss, and decodes them again. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "src/webp/decode.h"
#include "src/webp/encode.h"

enum { WIDTH = 64, HEIGHT = 64, STRIDE = 3 * WIDTH, SIZE = STRIDE * HEIGHT };

/* A smooth sky with a sun, above a brick wall and grainy water. */
static void paint(uint8_t *pixel, int frame) {
    uint32_t seed = (uint32_t)frame;
    for (int y = 0; y < HEIGHT; y++) {
        for (int x = 0; x < WIDTH; x++, pixel += 3) {
            seed = seed * 1664525u + 1013904223u;
            int dx = x - (20 + 7 * frame) % WIDTH, dy = y - 12, grain = (int)(seed >> 28);
            int red = 90 + 2 * y, green = 140 + y + x / 4, blue = 250 - x / 2;
            if (dx * dx + dy * dy < 80) {
                red = 255, green = 230 - dy, blue = 90;
            } else if (y >= 44) {
                red = 20 + grain, green = 60 + (x + 5 * y + frame) % 24 + grain, blue = 120 + 3 * grain;
            } else if (y >= 28) {
                int is_mortar = y % 4 == 0 || (x + y / 4 * 5) % 10 == 0;
                red = 170, green = is_mortar ? 170 : 70, blue = is_mortar ? 160 : 50;
            }
            pixel[0] = (uint8_t)red, pixel[1] = (uint8_t)green, pixel[2] = (uint8_t)blue;
        }
    }
}

struct totals {
    unsigned long bytes, error;
    uint32_t hash;
};

/* Decodes and frees a file, and adds up how it differs from the picture. */
static void check(uint8_t *file, size_t length, const uint8_t *picture, struct totals *totals) {
    static uint8_t decoded[SIZE];
    if (length == 0 || !WebPDecodeRGBInto(file, length, decoded, SIZE, STRIDE))
        exit(1);
    totals->bytes += length;
    for (int i = 0; i < SIZE; i++) {
        totals->error += (unsigned long)abs(decoded[i] - picture[i]);
        totals->hash = totals->hash * 31 + decoded[i];
    }
    WebPFree(file);
}

static void print(const char *name, struct totals totals) {
    printf("%s: %lu bytes, error %lu, hash %08x\n", name, totals.bytes, totals.error, (unsigned)totals.hash);
}

int main(int argc, char **argv) {
    static uint8_t picture[SIZE];
    int frames = argc > 1 ? atoi(argv[1]) : 100;
    struct totals lossy = {0}, lossless = {0};
    for (int frame = 0; frame < frames; frame++) {
        uint8_t *file;
        paint(picture, frame);
        size_t length = WebPEncodeRGB(picture, WIDTH, HEIGHT, STRIDE, (float)(50 + frame % 5 * 10), &file);
        check(file, length, picture, &lossy);
        if (frame % 25 == 0) { /* Without loss, a picture takes many times as long. */
            length = WebPEncodeLosslessRGB(picture, WIDTH, HEIGHT, STRIDE, &file);
            check(file, length, picture, &lossless);
        }
    }
    print("lossy", lossy);
    print("lossless", lossless);
    return 0;
}
