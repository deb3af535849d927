/* Random numbers from the system, and the one function of the `rand48` family that lends an array. */

#include <stdlib.h>
#include <sys/random.h>

void __weir_seed48(const unsigned short *seed, unsigned short *old);

unsigned short *seed48(unsigned short seed[3]) {
    static unsigned short old[3];
    return __weir_seed48(seed, old), old;
}

ssize_t getrandom(void *bytes, size_t size, unsigned flags) {
    enum { PIECE = 256 };
    for (size_t done = 0; done < size; done += PIECE)
        if (getentropy((char *)bytes + done, size - done < PIECE ? size - done : PIECE)) return -1;
    return size;
}

void arc4random_buf(void *bytes, size_t size) {
    if (getrandom(bytes, size, 0) < 0) abort();
}

unsigned arc4random(void) {
    static unsigned stock[64], left;
    if (!left) arc4random_buf(stock, sizeof stock), left = 64;
    return stock[--left];
}

/* It draws again for the lowest numbers, so that those left are a multiple of the bound. */
unsigned arc4random_uniform(unsigned bound) {
    if (bound < 2) return 0;
    unsigned number;
    do number = arc4random();
    while (number < -bound % bound);
    return number % bound;
}
