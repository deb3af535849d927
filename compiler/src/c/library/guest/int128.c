/* What compiled code calls to divide 128-bit integers, and to convert them from and to floats.
   An operand comes as its low and its high word. */

typedef unsigned long Word;
typedef unsigned __int128 Wide;

#define JOIN(low, high) ((Wide)(high) << 64 | (low))

/* The next 32-bit digit of a quotient. `*rest` is below the divisor, whose top bit is set. */
static Word next_digit(Word *rest, Word incoming, Word divisor) {
    Word upper = divisor >> 32, digit = *rest / upper, slack = *rest - digit * upper;
    while (slack >> 32 == 0 && (digit >> 32 || digit * (unsigned)divisor > (slack << 32 | incoming)))
        digit--, slack += upper;
    *rest = (*rest << 32 | incoming) - digit * divisor;
    return digit;
}

/* Two words over one, where `high` is below the divisor. */
static Word short_quotient(Word low, Word high, Word divisor) {
    if (!high) return low / divisor;
    int shift = __builtin_clzl(divisor);
    Word rest = high << shift | low >> 1 >> (63 - shift);
    low <<= shift, divisor <<= shift;
    Word first = next_digit(&rest, low >> 32, divisor);
    return first << 32 | next_digit(&rest, (unsigned)low, divisor);
}

Wide __weir_divu128(Word a_low, Word a_high, Word b_low, Word b_high) {
    if (!b_high) return JOIN(short_quotient(a_low, a_high % b_low, b_low), a_high / b_low);
    /* The divisor's top 64 bits give a guess that is right, or one too small. */
    Wide a = JOIN(a_low, a_high), b = JOIN(b_low, b_high);
    int shift = __builtin_clzl(b_high);
    Word guess = short_quotient(a >> 1, a_high >> 1, b << shift >> 64) >> (63 - shift);
    guess -= guess != 0;
    return (Wide)guess + (a - guess * b >= b);
}

Wide __weir_remu128(Word a_low, Word a_high, Word b_low, Word b_high) {
    if (!b_high) return a_low - short_quotient(a_low, a_high < b_low ? a_high : a_high % b_low, b_low) * b_low;
    return JOIN(a_low, a_high) - JOIN(a_low, a_high) / JOIN(b_low, b_high) * JOIN(b_low, b_high);
}

static Wide negated_if(int is_negative, Wide n) { return is_negative ? -n : n; }
#define MAGNITUDE(low, high) negated_if(high >> 63, JOIN(low, high))

Wide __weir_div128(Word a_low, Word a_high, Word b_low, Word b_high) {
    return negated_if((a_high ^ b_high) >> 63, MAGNITUDE(a_low, a_high) / MAGNITUDE(b_low, b_high));
}

Wide __weir_rem128(Word a_low, Word a_high, Word b_low, Word b_high) {
    return negated_if(a_high >> 63, MAGNITUDE(a_low, a_high) % MAGNITUDE(b_low, b_high));
}

/* The top 64 bits of a number, of which the last also stands for all below, so that they round as
   the whole does. `*scale` gets their signed weight. */
static Word top_bits(Word low, Word high, int is_signed, double *scale) {
    int is_negative = is_signed && high >> 63;
    Wide n = negated_if(is_negative, JOIN(low, high));
    *scale = is_negative ? -1 : 1;
    if (n >> 64 == 0) return n;
    int shift = __builtin_clzl(n >> 64);
    *scale *= 2.0 * (1ul << (63 - shift));
    n <<= shift;
    return n >> 64 | ((Word)n != 0);
}

double __weir_128_to_double(Word low, Word high, int is_signed) {
    double scale, top = top_bits(low, high, is_signed, &scale);
    return top * scale;
}

float __weir_128_to_float(Word low, Word high, int is_signed) {
    double scale;
    float top = top_bits(low, high, is_signed, &scale);
    return top * scale;
}

/* A number out of range saturates, as for the narrower types. */
Wide __weir_double_to_128(double x, int is_signed) {
    int is_negative = is_signed && x < 0;
    if (is_negative) x = -x;
    if (x >= (is_signed ? 0x1p127 : 0x1p128)) return (~(Wide)0 >> is_signed) + is_negative;
    Word high = x * 0x1p-64;
    return negated_if(is_negative, JOIN((Word)(x - high * 0x1p64), high));
}
