/* Data for the compressors: stretches of words, of repeated bytes and of noise. */
#include <stdint.h>
#include <stdlib.h>

static unsigned char *make_sample(size_t length) {
    static const char *const words[] = {"water ", "falls ", "over ", "the ", "weir ", "and ", "into ", "a ",
                                        "pool, ", "where ", "trout ", "wait ", "for ", "flies. ", "Then ", "\n"};
    unsigned char *sample = malloc(length);
    const char *word = "";
    uint32_t seed = 1;
    for (size_t i = 0; i < length; i++) {
        seed = seed * 1664525u + 1013904223u;
        if (i % 4096 < 200) {
            sample[i] = (unsigned char)(seed >> 24);
        } else if (i % 4096 < 400) {
            sample[i] = (unsigned char)(i / 4096);
        } else {
            if (*word == '\0')
                word = words[seed >> 28];
            sample[i] = (unsigned char)*word++;
        }
    }
    return sample;
}
