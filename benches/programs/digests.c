/* Three digests of one stream of bytes: SHA-256, a table-driven CRC-32, and a 64-bit multiply-and-shift hash. */
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#define CHUNK 32768

static uint32_t round_constants[64], crc_table[256];

static uint32_t fraction_bits(double x) { return (uint32_t)((x - floor(x)) * 4294967296.0); }

/* SHA-256 takes its constants from the roots of the first primes. */
static void prepare(uint32_t state[8]) {
    for (int candidate = 2, primes = 0; primes < 64; candidate++) {
        int divisor = 2;
        while (candidate % divisor != 0)
            divisor++;
        if (divisor < candidate)
            continue;
        if (primes < 8)
            state[primes] = fraction_bits(sqrt(candidate));
        round_constants[primes++] = fraction_bits(cbrt(candidate));
    }
    for (uint32_t byte = 0; byte < 256; byte++) {
        uint32_t remainder = byte;
        for (int bit = 0; bit < 8; bit++)
            remainder = remainder & 1 ? remainder >> 1 ^ 0xedb88320u : remainder >> 1;
        crc_table[byte] = remainder;
    }
}

static inline uint32_t rotate(uint32_t x, int by) { return x >> by | x << (32 - by); }

static void sha256_block(uint32_t state[8], const uint8_t *block) {
    uint32_t w[64];
    for (int t = 0; t < 16; t++, block += 4)
        w[t] = (uint32_t)block[0] << 24 | (uint32_t)block[1] << 16 | (uint32_t)block[2] << 8 | block[3];
    for (int t = 16; t < 64; t++) {
        uint32_t early = rotate(w[t - 15], 7) ^ rotate(w[t - 15], 18) ^ w[t - 15] >> 3;
        uint32_t late = rotate(w[t - 2], 17) ^ rotate(w[t - 2], 19) ^ w[t - 2] >> 10;
        w[t] = w[t - 16] + early + w[t - 7] + late;
    }
    uint32_t a = state[0], b = state[1], c = state[2], d = state[3];
    uint32_t e = state[4], f = state[5], g = state[6], h = state[7];
    for (int t = 0; t < 64; t++) {
        uint32_t choice = (e & f) ^ (~e & g), majority = (a & b) ^ (a & c) ^ (b & c);
        uint32_t first = h + (rotate(e, 6) ^ rotate(e, 11) ^ rotate(e, 25)) + choice + round_constants[t] + w[t];
        uint32_t second = (rotate(a, 2) ^ rotate(a, 13) ^ rotate(a, 22)) + majority;
        h = g, g = f, f = e, e = d + first;
        d = c, c = b, b = a, a = first + second;
    }
    state[0] += a, state[1] += b, state[2] += c, state[3] += d;
    state[4] += e, state[5] += f, state[6] += g, state[7] += h;
}

static uint32_t crc32(uint32_t crc, const uint8_t *bytes, size_t length) {
    crc = ~crc;
    while (length--)
        crc = crc_table[(crc ^ *bytes++) & 0xff] ^ crc >> 8;
    return ~crc;
}

static uint64_t mix(uint64_t hash, const uint8_t *bytes, size_t length) {
    for (size_t i = 0; i < length; i += 2) {
        hash = (hash ^ (uint64_t)(bytes[i] | bytes[i + 1] << 8)) * UINT64_C(0x9e3779b97f4a7c15);
        hash ^= hash >> 29;
    }
    return hash;
}

int main(int argc, char **argv) {
    int scale = argc > 1 ? atoi(argv[1]) : 100;
    static uint8_t chunk[CHUNK];
    uint32_t state[8], crc = 0;
    uint64_t hash = 1;
    prepare(state);
    for (int round = 0; round < scale * 3; round++) {
        for (uint32_t i = 0; i < CHUNK; i++)
            chunk[i] = (uint8_t)((i * i + crc) >> 7);
        for (int offset = 0; offset < CHUNK; offset += 64)
            sha256_block(state, chunk + offset);
        crc = crc32(crc, chunk, CHUNK);
        hash = mix(hash, chunk, CHUNK);
    }
    for (int i = 0; i < 8; i++)
        printf("%08" PRIx32, state[i]);
    printf("\ncrc %08" PRIx32 ", mix %016" PRIx64 "\n", crc, hash);
    return 0;
}
