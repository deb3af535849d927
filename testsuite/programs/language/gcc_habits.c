// What C leaves open or forbids, and programs that were only ever built with gcc rely on.
#include <arpa/inet.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#if (0, 1)
const double PI = acos(-1), ROOT = sqrt(2) + pow(2, 10), TURN = 2 * PI;
const float SINGLE = fabsf(-1.5f);
int length = strlen("four" + 1), distance = abs(-3), table[1000] = {[0 ... 998] = -1, [5 ... 6] = 0};
#endif

static int count;
static int next(void) { return ++count; }

int main(void) {
    printf("%a %a %g %g %d %d\n", PI, ROOT, TURN, SINGLE, length, distance);
    printf("%d %d %d %d\n", table[0], table[6], table[998], table[999]);
    printf("%d %d %x\n", strcmp("apple", "cherry"), strcmp("b", ""), htonl(1));
    printf("%d", count + next());
    printf(" %d", count - next());
    printf(" %d", count == next());
    printf(" %d\n", 2 * count + next());
}
