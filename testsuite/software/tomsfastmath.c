/* Makes an RSA key with TomsFastMath, then signs numbers, checks them, and takes them through decimal. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#include "tfm.h"

enum { PRIME_BYTES = 64 };

/* The offset must be one that makes top_bits * 2^510 + offset prime. */
static void make_prime(fp_int *prime, int top_bits, int offset) {
    fp_set(prime, (fp_digit)top_bits);
    fp_mul_2d(prime, 8 * PRIME_BYTES - 2, prime);
    fp_add_d(prime, (fp_digit)offset, prime);
    if (fp_isprime_ex(prime, 1) != FP_YES)
        exit(1);
}

static void make_message(fp_int *message) {
    static uint32_t seed = 1;
    unsigned char bytes[2 * PRIME_BYTES - 1];
    for (size_t i = 0; i < sizeof bytes; i++) {
        seed = seed * 1664525u + 1013904223u;
        bytes[i] = (unsigned char)(seed >> 24);
    }
    fp_read_unsigned_bin(message, bytes, sizeof bytes);
}

/* The private half of the key for one prime. */
struct half {
    fp_int prime, exponent;
};

static fp_int modulus, public_exponent, q_inverse;
static struct half p, q;

static void make_half(struct half *half, int top_bits, int offset) {
    fp_int order = {0};
    make_prime(&half->prime, top_bits, offset);
    fp_sub_d(&half->prime, 1, &order);
    fp_invmod(&public_exponent, &order, &half->exponent);
}

/* Works modulo each prime, and joins the results by the Chinese remainder theorem. */
static void sign(fp_int *message, fp_int *signature) {
    fp_int modulo_p = {0}, modulo_q = {0};
    fp_exptmod(message, &p.exponent, &p.prime, &modulo_p);
    fp_exptmod(message, &q.exponent, &q.prime, &modulo_q);
    fp_submod(&modulo_p, &modulo_q, &p.prime, signature);
    fp_mulmod(signature, &q_inverse, &p.prime, signature);
    fp_mul(signature, &q.prime, signature);
    fp_add(signature, &modulo_q, signature);
}

int main(int argc, char **argv) {
    static fp_int message, signature, received, sum;
    static char decimal[5 * PRIME_BYTES];
    int count = (argc > 1 ? atoi(argv[1]) : 100) * 3 / 2;
    fp_set(&public_exponent, 65537);
    make_half(&p, 3, 761);
    make_half(&q, 2, 111);
    fp_mul(&p.prime, &q.prime, &modulus);
    fp_invmod(&q.prime, &p.prime, &q_inverse);
    for (int i = 0; i < count; i++) {
        make_message(&message);
        sign(&message, &signature);
        fp_toradix(&signature, decimal, 10);
        fp_read_radix(&received, decimal, 10);
        fp_exptmod(&received, &public_exponent, &modulus, &received);
        if (fp_cmp(&received, &message) != FP_EQ)
            return 1;
        fp_addmod(&sum, &signature, &modulus, &sum);
    }
    fp_toradix(&sum, decimal, 10);
    printf("%d signatures of %d bits, with the sum\n%s\n", count, fp_count_bits(&modulus), decimal);
    return 0;
}
