double _Complex root; // error: `_Complex` is not supported
unsigned __int128 wide; // error: `__int128` is not supported
__asm__("nop"); // error: inline assembly is not supported
__asm__(".ident \"a\"; nop"); // error: inline assembly is not supported

int main(void) {
    int n = 0;
    asm volatile("inc %0" : "+r"(n)); // error: inline assembly is not supported
    asm("" : "=r"(n)); // error: inline assembly is not supported
    asm("" : "=r"(n) : "0"(1.5f)); // error: inline assembly is not supported
    int inner(void) { return n; } // error: nested functions are not supported
}
