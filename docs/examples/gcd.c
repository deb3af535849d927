#include <stdio.h>

static int square(int n) {
    int side = n;
    return side * side;
}

static int gcd(int a, int b) {
    while (b != 0) {
        int old = a;
        a = b;
        b = old % b;
    }
    return a;
}

int main(void) {
    for (int n = 2; n < 5; n++) {
        printf("%d squared is %d\n", n, square(n));
        printf("gcd(%d, 6) is %d\n", n, gcd(n, 6));
    }
    return 0;
}
