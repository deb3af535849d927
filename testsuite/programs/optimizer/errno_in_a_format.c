// `%m` reads `errno`, though this program never names it.
#include <math.h>
#include <stdio.h>

int main(int argc, char **argv) {
    double unused = log(-argc);
    printf("%m\n");
}
