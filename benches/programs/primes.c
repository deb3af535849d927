/* Number theory in 64-bit arithmetic: a sieve, the Miller-Rabin test, and factoring by Pollard's rho. */
#include <inttypes.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define SEGMENT 60000

/* The primes from `low`, which is above every sieving number, up to `low + SEGMENT`. */
static int sieve_segment(int low) {
    static bool composite[SEGMENT];
    memset(composite, 0, sizeof composite);
    for (int p = 2; p * p < low + SEGMENT; p += p == 2 ? 1 : 2)
        for (int i = (p - low % p) % p; i < SEGMENT; i += p)
            composite[i] = true;
    int count = 0;
    for (int i = 0; i < SEGMENT; i++)
        if (!composite[i])
            count++;
    return count;
}

/* The modulus is below 2^32, so products fit. */
static uint64_t power_mod(uint64_t base, uint64_t exponent, uint64_t modulus) {
    uint64_t result = 1;
    for (; exponent > 0; exponent >>= 1) {
        if (exponent & 1)
            result = result * base % modulus;
        base = base * base % modulus;
    }
    return result;
}

/* These three bases decide every odd number between 61 and 2^32. */
static bool is_prime(uint64_t n) {
    static const uint64_t bases[] = {2, 7, 61};
    uint64_t odd = n - 1;
    int twos = 0;
    for (; odd % 2 == 0; odd /= 2)
        twos++;
    for (int i = 0; i < 3; i++) {
        uint64_t x = power_mod(bases[i], odd, n);
        if (x == 1)
            continue;
        for (int squarings = 1; squarings < twos && x != n - 1; squarings++)
            x = x * x % n;
        if (x != n - 1)
            return false;
    }
    return true;
}

static uint64_t gcd(uint64_t a, uint64_t b) {
    while (b != 0) {
        uint64_t rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}

/* A proper divisor of an odd composite number. */
static uint64_t find_factor(uint64_t n) {
    for (uint64_t step = 1;; step++) {
        uint64_t slow = 2, fast = 2, divisor = 1;
        while (divisor == 1) {
            slow = (slow * slow + step) % n;
            fast = (fast * fast + step) % n;
            fast = (fast * fast + step) % n;
            divisor = gcd(slow > fast ? slow - fast : fast - slow, n);
        }
        if (divisor != n)
            return divisor;
    }
}

int main(int argc, char **argv) {
    int scale = argc > 1 ? atoi(argv[1]) : 100;
    int sieved = 0, tested = 0;
    uint64_t candidate = 4000000001u, factors = 0;
    for (int round = 0; round < scale; round++) {
        sieved += sieve_segment((round + 1) * SEGMENT);
        for (int i = 0; i < 300; i++, candidate += 2) {
            if (is_prime(candidate))
                tested++;
            else
                factors += find_factor(candidate);
        }
    }
    printf("sieved %d, tested %d, sum of factors %" PRIu64 "\n", sieved, tested, factors);
    return 0;
}
