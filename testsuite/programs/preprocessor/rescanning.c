// Each line prints a macro invocation and the tokens that it expands to.
#include <stdio.h>

#define QUOTE(...) #__VA_ARGS__
#define EXPANDED(...) QUOTE(__VA_ARGS__)
#define SHOW(...) printf("%-36s %s\n", #__VA_ARGS__, EXPANDED(__VA_ARGS__))

#define self self + 1
#define ping pong ping
#define pong ping pong
#define ID(x) x
#define TWICE(x) x x
#define APPLY(f, x) f(x)
#define ALIAS ID
#define OPEN (
#define CLOSE )
#define COMMA ,
#define NOTHING
#define LATER(f) f NOTHING
#define SECOND(a, b, ...) b
#define FORWARD(...) SECOND(__VA_ARGS__, none, none)
#define left(x) x right
#define right(x) x left
#define wrap(x) [wrap(x)]
#define NULLARY() called
#define tail(x) x * head
#define head(x) tail(x)
#define AGAIN() LOOP
#define LOOP(x) x LATER(AGAIN)()(x)

int main(void) {
    SHOW(self);
    SHOW(ID(self));
    SHOW(ID(ID(ID(self))));
    SHOW(ping);
    SHOW(TWICE(TWICE(a)));
    SHOW(APPLY(ID, 1));
    SHOW(APPLY(APPLY, 1));
    SHOW(ALIAS(2));
    SHOW(ID(ID)(3));
    SHOW(ID(ALIAS)(4));
    SHOW(ID + ID);
    SHOW(LATER(ID)(5));
    SHOW(FORWARD(a COMMA b));
    SHOW(FORWARD((a, b)));
    SHOW(left(1)(2)(3)(4));
    SHOW(wrap(wrap(0)));
    SHOW(NULLARY() NULLARY( ) NULLARY);
    SHOW(tail(2)(9));
    SHOW(ID(ID(LOOP(z))));
    SHOW(ID(ID OPEN 6 CLOSE));
    SHOW(ID(
        spread
        over /* several */ lines));
    printf("%d\n", ID

           (7));
    printf("%d\n", ID(
#ifdef NOTHING
        8
#else
        9
#endif
    ));
}
