// A program may take for itself the names that ISO C leaves free, as under `gcc -std=c17`.
typedef char ushort;

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

typedef unsigned long long uint, ulong;
typedef int off_t;
enum { pid_t = 3 };
static int index = 1, y1 = 2;
static int getline(char line[], int limit) { return snprintf(line, limit, "own"); }
static char *strdup(char *text) { return text + 1; }
static unsigned strlcpy(char *to) { return *to; }
static int gmtime_r(int n) { return n; }
static const char *finite = "automaton";
double random(int scale) { return scale / 2.0; }

int main(void) {
    char line[8];
    int length = getline(line, sizeof line);
    printf("%d %s %u %g %d\n", length, strdup(line), strlcpy(line), random(3), index + y1 + pid_t);
    printf("%d %s\n", gmtime_r(1), finite);
    printf("%zu %zu %zu\n", sizeof(uint), sizeof(off_t), sizeof(ushort));
}
