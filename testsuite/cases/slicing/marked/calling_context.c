#include <stdio.h>
int calls;
static int twice(int n) {
    calls++;
    return 2 * n; // kept
}
static int gcd(int a, int b, int depth) {
    depth++;
    if (b == 0) // kept
        return a; // kept
    return gcd(b, a % b, depth); // kept
}
int main(void) {
    int a = 6; // kept
    int b = 7;
    int start = 0;
    int x = twice(a); // kept
    int y = twice(b);
    int g = gcd(x, 18, start); // kept
    printf("%d %d\n", y, calls);
    printf("%d\n", g); // criterion
}
