// The pragmas that have an effect, and the macros that the compiler defines.
#include <stdio.h>

#pragma no such pragma "is ignored"
#pragma pack(push, 1)
struct one { char c; long l; };
#pragma pack(push)
#pragma pack(2)
struct two { char c; long l; };
#pragma pack(pop)
struct one_again { char c; long l; };
#pragma pack(pop)
struct natural { char c; long l; };
#define PRAGMA(text) _Pragma(#text)
#define PACKED(n, definition) PRAGMA(pack(push, n)) definition; PRAGMA(pack(pop))
PACKED(4, struct four { char c; long l; })
#pragma pack(2)
struct last { char c; long l; }
;
#pragma pack()
struct reset { char c; long l; };

#define VALUE 1
#pragma push_macro("VALUE")
#undef VALUE
#define VALUE 2
int inner = VALUE;
#pragma pop_macro("VALUE")
#pragma push_macro("ABSENT")
#define ABSENT
#pragma pop_macro("ABSENT")
#ifdef ABSENT
#error the macro came back
#endif

#define HERE __LINE__

int main(void) {
    printf("%zu %zu %zu\n", sizeof(struct one), sizeof(struct two), sizeof(struct one_again));
    printf("%zu %zu\n", sizeof(struct natural), sizeof(struct four));
    printf("%zu %zu\n", sizeof(struct last), sizeof(struct reset));
    printf("%d %d\n", inner, VALUE);
    int counts[] = {__COUNTER__, __COUNTER__, __COUNTER__};
    printf("%d %d %d\n", counts[0], counts[1], counts[2]);
    printf("%d %d %zu %zu\n", __STDC__, __STDC_HOSTED__, sizeof __DATE__, sizeof __TIME__);
    printf("%d %d %d\n", __CHAR_BIT__, __SIZEOF_POINTER__, __INT_MAX__);
    printf("%d %zu\n", __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, sizeof(__SIZE_TYPE__));
    printf("%d %d\n", __LINE__, \
           HERE);
#line 500 "dir\\renamed.c"
    printf("%s:%d\n", __FILE__, __LINE__);
#define BASE 70
#line BASE
    printf("%s:%d\n", __FILE__, __LINE__);
# 9 "marker.c"
    printf("%s:%d\n", __FILE__, __LINE__);
}
