// `#` keeps the spelling of tokens, and the spaces that empty macros and arguments leave.
#include <stdio.h>

#define TEXT(...) #__VA_ARGS__
#define SHOW(...) puts(TEXT(__VA_ARGS__))

#define NOTHING
#define SAME(x) x
#define TYPE(qualifier) (int qualifier)
#define ENDS(x) a x
#define TIGHT(x) [x]
#define TWO(x, y) x y
#define JOIN(x, y) [ x##y]
#define CALL(...) f(0 , ##__VA_ARGS__)
#define MAYBE(...) [ __VA_OPT__(,)]
#define GLUE(x, ...) a##__VA_OPT__(x b x)##c

int main(void) {
    SHOW(v<:2:> <%%> %: %:%:);
    SHOW(TYPE() TYPE(const) TYPE(NOTHING));
    SHOW(ENDS()b SAME(a NOTHING)b SAME(a )b);
    SHOW(TIGHT(NOTHING a) TIGHT( a ) TIGHT( SAME(a)) TIGHT(NOTHING NOTHING));
    SHOW([TWO(,)] [TWO(,b)] [TWO(a,)]);
    SHOW(JOIN(,) JOIN(,b) JOIN(a,) JOIN(<,:));
    SHOW(CALL() CALL(1) CALL( 1));
    SHOW(MAYBE() MAYBE(1) MAYBE(NOTHING NOTHING));
    SHOW(GLUE(x, 1) GLUE(x));
}
