// Code that a constant condition rules out may name functions that nothing defines.
#include <stdio.h>

enum { FEATURES = 4, NETWORK = 2, WIDTH = __builtin_strlen("four") };

void absent(void);

int main(void) {
    if (sizeof(long) * 8 == 32) absent();
    if (FEATURES & NETWORK) absent();
    if ((char)(WIDTH << 6) || -WIDTH > 0) absent();
    1 + 1 == 2 ? (void)puts("chosen") : absent();
    switch (sizeof(long) - 9) {
    case -1ul: puts("eight"); break;
    default: absent();
    }
    switch (~0u) {
    case 0: absent();
    case ~0u: puts("all ones");
    }
}
