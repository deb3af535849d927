#define // error: needs a macro name
#define 3 x // error: needs a macro name
#define defined 1 // error: needs a macro name
#undef // error: needs a macro name
#define OPEN(a // error: lack a `)`
#define NUMBER(1) // error: must be names
#define TWICE(a, a) // error: is repeated
#define LATE(..., a) // error: follows `...`
#define QUOTE(a) #b // error: must be followed by a parameter
#define LEFT ## a // error: an operand on each side
#define RIGHT(a) a ## // error: an operand on each side
#define OPTIONAL(...) __VA_OPT__(__VA_OPT__()) // error: cannot be nested
#define SAME 1 + 2
#define SAME 1   +   2
#define SAME 3 // warning: `SAME` is redefined
#defin TYPO // error: unknown directive `#defin`
#warning mind the gap // warning: mind the gap
#line x // error: needs a line number
#pragma pack(3) // error: takes 1, 2, 4, 8 or 16
#define GLUE(a, b) a##b
int sum = 1 GLUE(+, -) 2; // error: pasting `+` and `-`
int main(void) {}
