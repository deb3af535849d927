int octal = 09; // error: `09` is not a valid number
int suffix = 1foo; // error: not a valid number
double exponent = 1e+; // error: not a valid number
long large = 18446744073709551616; // error: does not fit 64 bits
double imaginary = 2.0ii; // error: `2.0ii` is not a valid number
char empty = ''; // error: is empty
char *hex = "\xg"; // error: needs hexadecimal digits
char *surrogate = "\ud800"; // error: names no Unicode character
char *unknown = "\q"; // warning: unknown escape
void *mixed = u"a" L"b"; // error: different prefixes
int main(void) {}
