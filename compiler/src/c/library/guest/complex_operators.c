/* What compiled code calls to multiply and divide a + bi and c + di. As Annex G asks, a number with
   an infinite part counts as infinite even if its other part is NaN. */

#define INFINITY __builtin_inf()
#define is_nan __builtin_isnan
#define is_infinite __builtin_isinf
#define is_finite __builtin_isfinite
#define size __builtin_fabs
#define with_sign __builtin_copysign

/* Scales an infinite number down to parts of 0 or 1, and says whether it was one. */
static int tame(double *re, double *im) {
    if (!is_infinite(*re) && !is_infinite(*im)) return 0;
    *re = with_sign(!!is_infinite(*re), *re), *im = with_sign(!!is_infinite(*im), *im);
    return 1;
}

static double zero_if_nan(double x) { return is_nan(x) ? with_sign(0, x) : x; }

/* One part of a product whose textbook formula gave two NaNs. */
double __weir_product_part(double a, double b, double c, double d, int is_imaginary) {
    int overflows = is_infinite(a * c) || is_infinite(b * d) || is_infinite(a * d) || is_infinite(b * c);
    if (tame(&a, &b) | tame(&c, &d) | overflows)
        a = zero_if_nan(a), b = zero_if_nan(b), c = zero_if_nan(c), d = zero_if_nan(d);
    return INFINITY * (is_imaginary ? a * d + b * c : a * c - b * d);
}

float __weir_product_partf(float a, float b, float c, float d, int is_imaginary) {
    return __weir_product_part(a, b, c, d, is_imaginary);
}

/* The quotient x + yi, unless both its parts are NaN although it is infinite or zero. */
static double _Complex mended(double x, double y, double a, double b, double c, double d) {
    double scale;
    if (!is_nan(x) || !is_nan(y)) return __builtin_complex(x, y);
    if (c == 0 && d == 0) return with_sign(INFINITY, c) * __builtin_complex(a, b);
    if (is_finite(c) && is_finite(d) && tame(&a, &b)) scale = INFINITY;
    else if (is_finite(a) && is_finite(b) && tame(&c, &d)) scale = 0;
    else return __builtin_complex(x, y);
    return scale * __builtin_complex(a * c + b * d, b * c - a * d);
}

/* A power of two that keeps Smith's method from overflow and from losing bits to underflow. */
static double safe_scale(double a, double b, double larger) {
    const double large = 0x1.fffffffffffffp1022, tiny = 0x1p-1022, epsilon = 0x1p-52;
    if (larger >= large) return 0.5;
    int has_room = a < large * epsilon && b < large * epsilon && larger < large * epsilon;
    return larger < epsilon || (has_room && (a < tiny || b < tiny)) ? 1 / epsilon : 1;
}

/* Smith's method: divide through by the larger part of the divisor. */
double _Complex __weir_quotient(double a, double b, double c, double d) {
    int is_steep = size(c) < size(d);
    double scale = safe_scale(size(a), size(b), size(is_steep ? d : c));
    a *= scale, b *= scale, c *= scale, d *= scale;
    double larger = is_steep ? d : c, smaller = is_steep ? c : d;
    double ratio = smaller / larger, divisor = smaller * ratio + larger;
    int is_precise = size(ratio) > 0x1p-1022;
    double a_share = is_precise ? a * ratio : smaller * (a / larger);
    double b_share = is_precise ? b * ratio : smaller * (b / larger);
    double x = is_steep ? a_share + b : b_share + a, y = is_steep ? b_share - a : b - a_share;
    return mended(x / divisor, y / divisor, a, b, c, d);
}

/* In double precision, the textbook formula has range and bits to spare. */
float _Complex __weir_quotientf(float a_, float b_, float c_, float d_) {
    double a = a_, b = b_, c = c_, d = d_, norm = c * c + d * d;
    return mended((a * c + b * d) / norm, (b * c - a * d) / norm, a, b, c, d);
}
