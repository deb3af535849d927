// Whether a name is a type depends on the scope, and changes in the middle of a declaration.
#include <stdio.h>

typedef char T;
typedef int Function(int);

static int twice(int n) { return 2 * n; }
static int hides(int T) { return T * 2; }
static int takes_function(int(T));
static int takes_function(int (*f)(T)) { return f(3); }
static int from_char(T c) { return c + 1; }
static int (*returns_function(int T))(int) { return T ? twice : 0; }
void only_in_prototype(int T, int list[T]);
T after_prototype;

struct members { T T; unsigned narrow : 3; const T : 2; };

int main(void) {
    printf("%d %d %d\n", hides(4), takes_function(from_char), returns_function(1)(5));
    {
        T T = sizeof(T), other = T + 1;
        printf("%d %d\n", T, other);
    }
    {
        long T = sizeof(T);
        printf("%ld\n", (T) - 1);
    }
    printf("%d\n", (T) - 1);
    {
        enum { before = sizeof(T), T, after = T + 1 };
        printf("%d %d %d\n", before, T, after);
    }
    for (int T = 0; T < 2; T++) printf("%d\n", T * 3);
    T *pointer = &after_prototype;
    if (sizeof(enum { T = 7 })) printf("%d\n", T);
    T(parenthesized) = 9;
    {
        typedef long T[2], U[sizeof(T)];
        printf("%zu %zu\n", sizeof(T), sizeof(U));
    }
    Function *function = twice;
    struct members members = {.T = 6};
    goto T;
T:
    printf("%d %d %d\n", *pointer, parenthesized, function(members.T));
}
