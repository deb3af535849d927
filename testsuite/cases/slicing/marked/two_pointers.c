#include <stdio.h>
static void add(int *to, int *amount) {
    *to = *to + *amount; // kept
}
static void step(int *counter) {
    int one = 1; // kept
    add(counter, &one); // kept
}
int main(void) {
    int sum = 0;
    int i = 1; // kept
    while (i < 11) { // kept
        add(&sum, &i);
        step(&i); // kept
    }
    printf("%d\n", sum);
    printf("%d\n", i); // criterion
}
