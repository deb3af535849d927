#include <assert.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
static int by_value(const void *a, const void *b) {
    return *(const int *)a - *(const int *)b; // kept
}
int main(void) {
    char text[32], label[32];
    int values[3];
    strcpy(text, "30 10"); // kept
    strcpy(label, "least");
    strcat(text, " 20"); // kept
    puts(text);
    assert(text[0] == '3');
    sscanf(text, "%d %d %d", &values[0], &values[1], &values[2]); // kept
    qsort(values, 3, sizeof *values, by_value); // kept
    puts(label);
    printf("%d\n", values[0]); // criterion
}
