#include <stdio.h>
static int classify(int n) {
    int kind = 0; // kept
    int other = 0;
    if (n > 100) // kept
        return -1; // kept
    switch (n % 4) { // kept
    case 0:
        other = 1;
        break; // kept
    case 1:
        kind += 10; // kept
    case 2:
        kind += 20; // kept
        goto done; // kept
    default:
        other = 2;
    }
    kind += 1; // kept
done:
    other++;
    return kind; // kept
}
int main(void) {
    int n = 0; // kept
    while (1) { // kept
        if (n > 6) { // kept
            break; // kept
        } else {
            n++; // kept
        }
        printf("%d\n", classify(n)); // criterion
    }
    printf("done\n");
}
