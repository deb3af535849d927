/* The logarithm of the gamma function, with its sign. */

#include <math.h>

double lgamma_r(double x, int *sign) {
    *sign = (x == 0 && signbit(x)) || (x < 0 && x != floor(x) && fmod(floor(x), 2)) ? -1 : 1;
    return lgamma(x);
}
