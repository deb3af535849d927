#define PAIR(a, b) a + b
int x = PAIR(1); // error: expected 2, found 1
