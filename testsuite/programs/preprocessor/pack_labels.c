// `#pragma pack(pop, label)` goes back to where that label was pushed.
#include <stdio.h>

#define SHOW printf("%zu\n", sizeof(struct { char c; long n; }))

int main(void) {
#pragma pack(push, 1)
#pragma pack(push, outer, 2)
#pragma pack(push, inner, 4)
    SHOW;
#pragma pack(pop, outer)
    SHOW;
#pragma pack(pop)
    SHOW;
#pragma pack(2)
#pragma pack(pop)
    SHOW;
}
