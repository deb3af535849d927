#define ID(a) a
int x = ID(1; // error: lack a `)`
int main(void) {}
