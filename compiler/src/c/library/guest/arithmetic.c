/* Integer functions that are cheaper inlined than called. */

typedef struct { int quot, rem; } div_t;
typedef struct { long quot, rem; } ldiv_t;

int abs(int n) { return n < 0 ? -n : n; }
long labs(long n) { return n < 0 ? -n : n; }
long long llabs(long long n) { return n < 0 ? -n : n; }
long imaxabs(long n) { return n < 0 ? -n : n; }

div_t div(int a, int b) { return (div_t){a / b, a % b}; }
ldiv_t ldiv(long a, long b) { return (ldiv_t){a / b, a % b}; }
ldiv_t lldiv(long long a, long long b) { return ldiv(a, b); }
ldiv_t imaxdiv(long a, long b) { return ldiv(a, b); }

int ffs(int n) { return __builtin_ffs(n); }
int ffsl(long n) { return __builtin_ffsl(n); }
int ffsll(long long n) { return __builtin_ffsll(n); }
