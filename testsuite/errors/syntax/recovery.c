// Each mistake gets one message, and what follows it is still checked.
struct point {
    int x;
    int 3y; // error: expected a name
    int z;
};

int forgotten = 1 // error: expected `;`
int next = 2;
unsigned float clash; // error: do not combine
static extern int twice; // error: only one storage class
widget gadget; // error: unknown type name `widget`
widget *another;

int first(int n) {
    int broken = (n + ; // error: expected an expression
    broken++;
    for (int i = 0; i < ; i++) { // error: expected an expression
        n += i;
    }
    if (n > 0 { // error: expected `)`
        n--;
    } else {
        n++;
    }
    n++;
    else n = 0; // error: `else` without an `if`
    while (n) int inner; // error: found a declaration
    do n--; until (n); // error: expected `while`
    int list[] = {1 2}; // error: expected `,` or `}`
    return n // error: expected `;`
}

int second(int a,) { // error: expected a parameter's type
    return a;
}
} // error: expected a declaration

int main(void) {
    return first(next) + second(1) + undeclared; // error: undeclared
}
