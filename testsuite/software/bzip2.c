/* Compresses a sample with bzip2, and checks that both of its decompressors bring it back. */
#include <stdio.h>
#include <string.h>

#include "bzlib.h"
#include "sample.h"

int main(int argc, char **argv) {
    unsigned length = 4000u * (unsigned)(argc > 1 ? atoi(argv[1]) : 100), packed_length = 2 * length + 600;
    char *sample = (char *)make_sample(length), *packed = malloc(packed_length), *restored = malloc(length);
    if (BZ2_bzBuffToBuffCompress(packed, &packed_length, sample, length, 2, 0, 0) != BZ_OK)
        return 1;
    uint32_t hash = 0;
    for (unsigned i = 0; i < packed_length; i++)
        hash = hash * 31 + (unsigned char)packed[i];
    printf("%u bytes packed into %u, hash %08x\n", length, packed_length, hash);

    for (int frugal = 0; frugal <= 1; frugal++) {
        unsigned restored_length = length;
        memset(restored, 0, length);
        if (BZ2_bzBuffToBuffDecompress(restored, &restored_length, packed, packed_length, frugal, 0) != BZ_OK ||
            memcmp(sample, restored, length) != 0)
            return 1;
    }
    packed[20] ^= 0x55;
    printf("damaged: %d\n", BZ2_bzBuffToBuffDecompress(restored, &length, packed, packed_length, 0, 0));
    return 0;
}
