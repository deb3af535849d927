#include <stdio.h>
int level, noise;
static void reset(void) {
    level = 0; // kept
    noise = 0;
}
static void raise_by(int n) {
    level += n; // kept
}
static void hum(void) {
    noise++;
}
static void (*const actions[])(int) = {raise_by};
int main(void) {
    level = 99;
    reset(); // kept
    hum();
    actions[0](4); // kept
    printf("%d\n", level); // criterion
}
