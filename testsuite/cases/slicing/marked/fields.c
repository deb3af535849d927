#include <stdio.h>
#include <stdlib.h>
struct point { int x, y; };
static void *allocate(size_t size) {
    return malloc(size); // kept
}
int main(void) {
    struct point *near = allocate(4 * sizeof *near); // kept
    struct point *far = allocate(4 * sizeof *far);
    struct point origin = {1, 2};
    origin.x = 5; // kept
    for (int i = 0; i < 4; i++) { // kept
        near[i].x = i + origin.x; // kept
        near[i].y = origin.y;
        far[i].x = 100;
    }
    free(far);
    printf("%d\n", near[2].x); // criterion
}
