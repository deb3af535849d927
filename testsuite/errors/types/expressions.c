struct point { int x; const int y; unsigned flag : 1; } p;
struct hidden *hidden;
void nothing(void);
int two(int, int);

int main(void) {
    int n = 0, list[3], *pointer = list;
    register int fast;
    double real = 0;
    missing = 1; // error: `missing` is not declared
    missing++;
    n + 1 = 2; // error: not an lvalue
    list = pointer; // error: cannot assign to an array
    p.y = 1; // error: read-only
    p = p; // error: read-only
    p.z; // error: `struct point` has no member `z`
    p->x; // error: `->` needs a pointer
    hidden->x; // error: it is incomplete
    hidden + 1; // error: pointer to the incomplete type
    &p.flag; // error: address of a bit-field
    &fast; // error: `register`
    real % 2; // error: invalid operands to `%`: `double` and `int`
    pointer + pointer; // error: invalid operands to `+`
    ~real; // error: invalid operand to `~`
    n[n]; // error: cannot subscript `int` with `int`
    n(); // error: it is not a function
    two(1); // error: too few arguments: expected 2, found 1
    two(1, p); // error: incompatible types in argument 2: expected `int`, found `struct point`
    n = nothing(); // error: found `void`
    (double)pointer; // error: cannot cast `int *` to `double`
    n ? p : 1; // error: mismatched types
    sizeof *hidden; // error: incomplete type `struct hidden`
    _Generic(real, int: 1); // error: no association for `double`
    __builtin_cpu_init(); // error: the builtin `__builtin_cpu_init` is not supported
    return p; // error: incompatible types in return
}
