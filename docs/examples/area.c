/* Small enough to follow through the passes. */
#include <stdio.h>

int surface(int width, int depth, int height) {
    int floor = width * depth;
    int walls = 2 * (width + depth) * height;
    return floor + walls + width * depth;
}

int main(int argc, char **argv) {
    printf("%d\n", surface(3, 4, argc));
    return 0;
}
