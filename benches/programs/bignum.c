/* Arithmetic on long unsigned integers: pi by Machin's formula, a factorial, its square, and decimal digits. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#define MAX_LIMBS 400

/* Little-endian in base 2^32, with no leading zero limb. */
typedef struct {
    int length;
    uint32_t limbs[MAX_LIMBS];
} Big;

static void trim(Big *n) {
    while (n->length > 0 && n->limbs[n->length - 1] == 0)
        n->length--;
}

static void multiply_small(Big *n, uint32_t factor) {
    uint64_t carry = 0;
    for (int i = 0; i < n->length; i++) {
        carry += (uint64_t)n->limbs[i] * factor;
        n->limbs[i] = (uint32_t)carry;
        carry >>= 32;
    }
    if (carry)
        n->limbs[n->length++] = (uint32_t)carry;
}

/* Gives the remainder. */
static uint32_t divide_small(Big *quotient, const Big *n, uint32_t divisor) {
    uint64_t rest = 0;
    for (int i = n->length - 1; i >= 0; i--) {
        rest = rest << 32 | n->limbs[i];
        quotient->limbs[i] = (uint32_t)(rest / divisor);
        rest %= divisor;
    }
    quotient->length = n->length;
    trim(quotient);
    return (uint32_t)rest;
}

/* Adds `sign` times `term`, which must leave the sum positive and no longer than it was. */
static void accumulate(Big *sum, const Big *term, int sign) {
    int64_t carry = 0;
    for (int i = 0; i < sum->length; i++) {
        carry += sum->limbs[i];
        if (i < term->length)
            carry += sign * (int64_t)term->limbs[i];
        sum->limbs[i] = (uint32_t)carry;
        carry >>= 32;
    }
    trim(sum);
}

static void multiply(Big *product, const Big *a, const Big *b) {
    *product = (Big){.length = a->length + b->length};
    for (int i = 0; i < a->length; i++) {
        uint64_t carry = 0;
        for (int j = 0; j < b->length; j++) {
            carry += (uint64_t)a->limbs[i] * b->limbs[j] + product->limbs[i + j];
            product->limbs[i + j] = (uint32_t)carry;
            carry >>= 32;
        }
        product->limbs[i + b->length] = (uint32_t)carry;
    }
    trim(product);
}

/* `unit` times the arc tangent of 1 / x. */
static void arc_cotangent(Big *sum, const Big *unit, uint32_t x) {
    Big power, term;
    divide_small(&power, unit, x);
    *sum = power;
    for (uint32_t k = 1; power.length > 0; k++) {
        divide_small(&power, &power, x * x);
        divide_small(&term, &power, 2 * k + 1);
        accumulate(sum, &term, k % 2 ? -1 : 1);
    }
}

static uint32_t digit_sum(Big n) {
    uint32_t sum = 0;
    while (n.length > 0)
        for (uint32_t group = divide_small(&n, &n, 1000000000); group > 0; group /= 10)
            sum += group % 10;
    return sum;
}

static uint32_t pi_digit_sum(int digits) {
    Big unit = {1, {1}}, pi, correction;
    for (int i = 0; i < digits; i++)
        multiply_small(&unit, 10);
    arc_cotangent(&pi, &unit, 5);
    arc_cotangent(&correction, &unit, 239);
    multiply_small(&pi, 16);
    multiply_small(&correction, 4);
    accumulate(&pi, &correction, -1);
    return digit_sum(pi);
}

int main(int argc, char **argv) {
    int scale = argc > 1 ? atoi(argv[1]) : 100;
    uint32_t pi_sums = 0, square_sums = 0;
    for (int round = 0; round < scale; round++) {
        pi_sums += pi_digit_sum(350 + round % 100);
        Big factorial = {1, {1}}, square = {0};
        for (uint32_t k = 2; k <= 480 + (uint32_t)round % 50; k++) {
            multiply_small(&factorial, k);
            if (k % 16 == 0)
                multiply(&square, &factorial, &factorial);
        }
        square_sums += digit_sum(square);
    }
    printf("digit sums: pi %u, squared factorials %u\n", pi_sums, square_sums);
    return 0;
}
