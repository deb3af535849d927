int absent(void);
extern int elsewhere;
int *pointer = &elsewhere; // error: undefined reference to `elsewhere`, in `pointer`

int caller(void) { return absent(); } // error: undefined reference to `absent`, in `caller`
// error: no `main`
