#include <stdio.h>
int main(void) {
    FILE *file = tmpfile(); // kept
    int first, second;
    fprintf(stdout, "writing\n");
    fprintf(file, "4 5"); // kept
    rewind(file); // kept
    fscanf(file, "%d", &first); // kept
    getchar();
    fscanf(file, "%d", &second); // kept
    printf("%d\n", second); // criterion
    fclose(file);
}
