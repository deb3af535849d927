/* Compresses a sample with zlib at three levels, and checks that it comes back. */
#include <stdio.h>
#include <string.h>

#include "sample.h"
#include "zlib.h"

int main(int argc, char **argv) {
    static const int levels[] = {1, 6, 9};
    uLong length = 6000ul * (uLong)(argc > 1 ? atoi(argv[1]) : 100);
    Bytef *sample = make_sample(length), *packed = malloc(compressBound(length)), *restored = malloc(length);
    printf("sample of %lu bytes, adler %08lx\n", length, adler32(1, sample, (uInt)length));
    for (int i = 0; i < 3; i++) {
        uLongf packed_length = compressBound(length), restored_length = length;
        memset(restored, 0, length);
        if (compress2(packed, &packed_length, sample, length, levels[i]) != Z_OK ||
            uncompress(restored, &restored_length, packed, packed_length) != Z_OK ||
            memcmp(sample, restored, length) != 0)
            return 1;
        printf("level %d: %lu bytes, crc %08lx\n", levels[i], packed_length, crc32(0, packed, (uInt)packed_length));
        packed[packed_length / 2] ^= 0x55;
        printf("damaged: %s\n", zError(uncompress(restored, &restored_length, packed, packed_length)));
    }
    return 0;
}
