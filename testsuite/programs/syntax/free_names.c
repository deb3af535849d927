// Words that C23 and GNU C reserve are ordinary names in older programs.
#include <stdio.h>

typedef enum { false, true } bool;
static int nullptr = 3;
static int alignof(int n) { return n + 1; }
struct options { int constexpr, alignas, static_assert, typeof_unqual, thread_local; };

int main(void) {
    bool flag = 2;
    struct options options = {.constexpr = 4, .alignas = 5};
    int constexpr = options.constexpr, thread_local = 1, static_assert = 2, alignas = 3;
    constexpr += options.alignas;
    static_assert++;
    alignas *= thread_local;
    thread_local = 0;
    printf("%d %d %d %zu\n", flag, true, false, sizeof(bool));
    printf("%d %d %d %d %d\n", nullptr, alignof(1), constexpr, static_assert, alignas);
}
