/* Counts the primes below ten million with the sieve of Eratosthenes. */
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

static int count_primes(int limit) {
    bool *composite = calloc(limit, sizeof *composite);
    int count = 0;
    for (int n = 2; n < limit; n++) {
        if (composite[n])
            continue;
        count++;
        for (long multiple = (long)n * n; multiple < limit; multiple += n)
            composite[multiple] = true;
    }
    free(composite);
    return count;
}

int main(int argc, char **argv) {
    int limit = argc > 1 ? atoi(argv[1]) : 10000000;
    printf("%d primes below %d\n", count_primes(limit), limit);
    return 0;
}
