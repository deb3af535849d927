// Attributes and GNU keywords are accepted wherever gcc takes them.
#include <stdio.h>

#define UNUSED __attribute__((unused))

UNUSED static int UNUSED before, UNUSED between UNUSED = 1, *UNUSED const after;
__extension__ typedef long long __attribute__((__may_alias__)) wide;
struct __attribute__((packed)) first { char c; __extension__ int i UNUSED; int bits : 3 UNUSED; };
struct second { char c; int i; } __attribute__((packed, aligned(2))) second;
enum UNUSED colour { red __attribute__((deprecated("why"))) = 1, green [[maybe_unused]], } UNUSED;
int report(const char *__restrict, ...) __attribute__((format(printf, 1, 2), , nonnull)) __attribute__(());
int absolute(int) __asm__("" "abs") __attribute__((const));
void (UNUSED *callback)(int UNUSED, int named UNUSED, UNUSED char *);
[[nodiscard, gnu::noinline]] static int standard [[maybe_unused]] ([[maybe_unused]] int n) { return n; }
static __inline__ __signed__ char __attribute__((always_inline)) small(__const int n) { return n; }
;

int main(void) {
    switch (between) {
    case 1:
        __attribute__((fallthrough));
    case 2:
        [[fallthrough]];
    default:
    }
label: UNUSED;
    __extension__ int local = __extension__ 3;
    __extension__ (void)local;
    __asm__ __volatile__("" ::: "memory");
    printf("%zu %zu %d\n", sizeof(struct first), sizeof second, green);
    printf("%d %d %d\n", absolute(-4), standard(5), small(local));
    printf("%zu %zu\n", sizeof(wide UNUSED), __alignof__(second));
}
