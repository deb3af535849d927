/* A round trip through LZW dictionary coding and then an adaptive binary range coder. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define BLOCK 12000
#define CODE_BITS 12
#define CODES (1 << CODE_BITS)
#define SLOTS 8191

typedef struct {
    uint32_t low, high, window;
    uint8_t *at;
    uint16_t chance_of_one[CODES];
} Coder;

static size_t lzw_encode(const uint8_t *in, size_t length, uint16_t *out) {
    static struct { uint32_t key; uint16_t code; } slots[SLOTS];
    memset(slots, 0, sizeof slots);
    size_t count = 0;
    unsigned prefix = in[0], next_code = 256;
    for (size_t i = 1; i < length; i++) {
        uint32_t key = prefix << 8 | in[i], slot = key * 2654435761u % SLOTS;
        while (slots[slot].code != 0 && slots[slot].key != key)
            slot = slot + 1 == SLOTS ? 0 : slot + 1;
        if (slots[slot].code != 0) {
            prefix = slots[slot].code;
            continue;
        }
        if (next_code < CODES) {
            slots[slot].key = key;
            slots[slot].code = (uint16_t)next_code++;
        }
        out[count++] = (uint16_t)prefix;
        prefix = in[i];
    }
    out[count++] = (uint16_t)prefix;
    return count;
}

/* Each phrase is an earlier stretch of the output and the byte after it. */
static size_t lzw_decode(const uint16_t *in, size_t count, uint8_t *out) {
    static struct { size_t start, length; } phrases[CODES];
    size_t written = 0;
    for (size_t i = 0; i < count; i++) {
        size_t start = written;
        if (in[i] < 256)
            out[written++] = (uint8_t)in[i];
        else
            for (size_t k = 0; k < phrases[in[i]].length; k++)
                out[written++] = out[phrases[in[i]].start + k];
        if (256 + i < CODES) {
            phrases[256 + i].start = start;
            phrases[256 + i].length = written - start + 1;
        }
    }
    return written;
}

static void start_coder(Coder *coder, uint8_t *bytes) {
    coder->low = 0;
    coder->high = UINT32_MAX;
    coder->at = bytes;
    for (int i = 0; i < CODES; i++)
        coder->chance_of_one[i] = 2048;
}

static uint32_t split(const Coder *coder, unsigned context) {
    return coder->low + (uint32_t)((uint64_t)(coder->high - coder->low) * coder->chance_of_one[context] >> 12);
}

static void narrow(Coder *coder, unsigned context, uint32_t middle, int bit) {
    uint16_t *chance = &coder->chance_of_one[context];
    if (bit) {
        coder->high = middle;
        *chance += (4096 - *chance) >> 5;
    } else {
        coder->low = middle + 1;
        *chance -= *chance >> 5;
    }
}

static void put_code(Coder *coder, unsigned code) {
    for (int place = CODE_BITS - 1; place >= 0; place--) {
        unsigned context = (code | CODES) >> (place + 1);
        narrow(coder, context, split(coder, context), code >> place & 1);
        for (; (coder->low ^ coder->high) >> 24 == 0; coder->low <<= 8, coder->high = coder->high << 8 | 255)
            *coder->at++ = (uint8_t)(coder->low >> 24);
    }
}

static unsigned get_code(Coder *coder) {
    unsigned context = 1;
    while (context < CODES) {
        uint32_t middle = split(coder, context);
        int bit = coder->window <= middle;
        narrow(coder, context, middle, bit);
        context = context << 1 | (unsigned)bit;
        for (; (coder->low ^ coder->high) >> 24 == 0; coder->low <<= 8, coder->high = coder->high << 8 | 255)
            coder->window = coder->window << 8 | *coder->at++;
    }
    return context - CODES;
}

static void write_prose(uint8_t *text, uint32_t seed) {
    static const char *const words[] = {"the ", "river ", "runs ", "over ", "a ", "low ", "weir ", "and ",
                                        "turns ", "mill ", "wheel, ", "slowly ", "past ", "old ", "stones. ", "it "};
    const char *word = "";
    for (int i = 0; i < BLOCK; i++) {
        if (*word == '\0') {
            seed = seed * 1664525u + 1013904223u;
            word = words[seed >> 28];
        }
        text[i] = (uint8_t)*word++;
    }
}

int main(int argc, char **argv) {
    static uint8_t text[BLOCK], packed[2 * BLOCK], restored[BLOCK];
    static uint16_t codes[BLOCK];
    static Coder coder;
    int scale = argc > 1 ? atoi(argv[1]) : 100;
    size_t total = 0;
    for (int round = 0; round < scale; round++) {
        write_prose(text, (uint32_t)round);
        size_t count = lzw_encode(text, BLOCK, codes);
        start_coder(&coder, packed);
        for (size_t i = 0; i < count; i++)
            put_code(&coder, codes[i]);
        for (int shift = 24; shift >= 0; shift -= 8)
            *coder.at++ = (uint8_t)(coder.low >> shift);
        total += (size_t)(coder.at - packed);

        start_coder(&coder, packed);
        for (int i = 0; i < 4; i++)
            coder.window = coder.window << 8 | *coder.at++;
        for (size_t i = 0; i < count; i++)
            codes[i] = (uint16_t)get_code(&coder);
        if (lzw_decode(codes, count, restored) != BLOCK || memcmp(text, restored, BLOCK) != 0) {
            printf("block %d came back changed\n", round);
            return 1;
        }
    }
    printf("%d bytes packed into %zu\n", scale * BLOCK, total);
    return 0;
}
