int _Complex gaussian; // error: complex integers are not supported
double _Complex root = 2i; // error: write `2.0i`
_BitInt(7) odd; // error: `_BitInt` is not supported
__asm__("nop"); // error: inline assembly is not supported
__asm__(".ident \"a\"; nop"); // error: inline assembly is not supported

int main(void) {
    int n = 0;
    asm volatile("inc %0" : "+r"(n)); // error: inline assembly is not supported
    asm("" : "=r"(n)); // error: inline assembly is not supported
    asm("" : "=r"(n) : "0"(1.5f)); // error: inline assembly is not supported
    int inner(void) { return n; } // error: nested functions are not supported
}
