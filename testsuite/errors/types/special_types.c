typedef int row[2];
_Atomic row shared; // error: `_Atomic` cannot apply to `int[2]`
struct flags { _Atomic int ready : 1; }; // error: a bit-field cannot have type `_Atomic int`
enum { HUGE = (__int128)1 << 100 }; // error: does not fit // error: no integer type holds
char vast[(unsigned __int128)-1]; // error: the array is too large
__int128 address = (__int128)"text"; // error: must be constant
__int128 quotient = (__int128)1 / 0; // error: must be constant

void misuse(double _Complex z, char *text, unsigned __int128 n, ...) {
    z < 1; // error: invalid operands to `<`: `double _Complex` and `int`
    z % 2; // error: invalid operands to `%`
    (char *)z; // error: cannot cast `double _Complex` to `char *`
    __real__ text; // error: invalid operand to `__real__`
    __imag__ (z + 1) = 2; // error: not an lvalue
    __builtin_complex(1.0, 2); // error: wrong arguments
    __builtin_va_arg(text, int); // error: expected a `va_list`, found `char *`
    switch (n) {
    case -1:
    case ~(unsigned __int128)0:; // error: already a case for 340282366920938463463374607431768211455
    }
}
