// The value of a narrow bit-field is promoted to `int`, whatever it has passed through.
#include <stdio.h>

struct { unsigned level : 4, full : 32; unsigned long count : 9; } s = {1, 1, 1};

#define IS_SIGNED(value) printf("%s: %d\n", #value, (value) - 2 < 0)

int main(void) {
    IS_SIGNED(({ s.level; }));
    IS_SIGNED(({ s.full; }));
    IS_SIGNED(({ s.count; }));
    IS_SIGNED(({ 0; ({ s.level = 1; }); }));
    IS_SIGNED(({ (unsigned)s.level; }));
    IS_SIGNED(s.level ?: s.level);
    IS_SIGNED(s.count ?: 0);
    IS_SIGNED(s.level ?: 0u);
    IS_SIGNED((s.level |= ({ s.count; })));
    IS_SIGNED((s.full, s.level));
    IS_SIGNED(_Generic(0, int: s.level));
    IS_SIGNED(__builtin_choose_expr(1, s.level, 0));
}
