int absent(void);
extern int elsewhere;
int *pointer = &elsewhere; // error: undefined reference to `elsewhere`, in `pointer`

int caller(void) { return absent(); } // error: undefined reference to `absent`, in `caller`

int rarely(void), unknown(int);
int chooser(void) {
    int n = 0;
    n = unknown(n); // error: undefined reference to `unknown`
    if (n * 2) return rarely(); // error: undefined reference to `rarely`
    return sizeof(int) * 8 == 32 ? taken() : 0; // error: undefined reference to `taken`
}
// error: no `main`
