// Unrolling gives each iteration variables of its own. If each had its own place in the frame, the
// stack would overflow. One function unrolls into a single block, and the other into many.
#include <stdio.h>

int table[16] = {3, 1, 4, 1, 5, 9, 2, 6, 5, 3, 5, 8, 9, 7, 9, 3};

#define TWICE(...) __VA_ARGS__ __VA_ARGS__
#define RECURSION(name, statement)                            \
    int name(int depth, int seed) {                           \
        if (depth > 0)                                        \
            return name(depth - 1, seed + 1) % 1000003 + 1;   \
        unsigned sum = 0;                                     \
        TWICE(TWICE(TWICE(TWICE(for (int i = 0; i < 8; i++) { \
            unsigned a = table[i] ^ sum, b = a + seed;        \
            statement                                         \
        }))))                                                 \
        return sum & 0xffff;                                  \
    }

RECURSION(straight, sum += a * b + (a >> 3) - b;)
RECURSION(branching, if (b & 4) table[a & 15] = b; sum += a * b;)

int main(void) {
    int first = straight(100000, 0);
    printf("%d %d\n", first, branching(100000, 0));
    return 0;
}
