#ifndef _STDLIB_H
#define _STDLIB_H 1
#include <alloca.h>
#include <sys/types.h>
#include <weir/wait.h>
typedef int wchar_t;
typedef struct { int quot, rem; } div_t;
typedef struct { long quot, rem; } ldiv_t;
typedef struct { long long quot, rem; } lldiv_t;
#define EXIT_SUCCESS 0
#define EXIT_FAILURE 1
#define RAND_MAX 2147483647
#define MB_CUR_MAX ((size_t)1)
void *malloc(size_t), *calloc(size_t, size_t), *realloc(void *, size_t), free(void *);
void *reallocarray(void *, size_t, size_t), *aligned_alloc(size_t, size_t);
int posix_memalign(void **, size_t, size_t);
_Noreturn void abort(void), exit(int), _Exit(int), quick_exit(int);
int atexit(void (*)(void)), at_quick_exit(void (*)(void)), system(const char *), mkstemp(char *);
char *getenv(const char *), *secure_getenv(const char *), *realpath(const char *, char *);
char *mkdtemp(char *), *mktemp(char *);
int mkstemps(char *, int), mkostemp(char *, int), clearenv(void), getsubopt(char **, char *const *, char **);
int setenv(const char *, const char *, int), unsetenv(const char *), putenv(char *);
int abs(int), atoi(const char *);
long labs(long), atol(const char *), strtol(const char *, char **, int);
long long llabs(long long), atoll(const char *), strtoll(const char *, char **, int);
unsigned long strtoul(const char *, char **, int);
unsigned long long strtoull(const char *, char **, int);
float strtof(const char *, char **);
double atof(const char *), strtod(const char *, char **);
long double strtold(const char *, char **);
div_t div(int, int);
ldiv_t ldiv(long, long);
lldiv_t lldiv(long long, long long);
int rand(void), rand_r(unsigned *);
long random(void), lrand48(void), mrand48(void), nrand48(unsigned short[3]), jrand48(unsigned short[3]);
unsigned short *seed48(unsigned short[3]);
unsigned arc4random(void), arc4random_uniform(unsigned);
void lcong48(unsigned short[7]), arc4random_buf(void *, size_t);
double drand48(void), erand48(unsigned short[3]);
void srand(unsigned), srandom(unsigned), srand48(long);
void qsort(void *, size_t, size_t, int (*)(const void *, const void *));
void qsort_r(void *, size_t, size_t, int (*)(const void *, const void *, void *), void *);
void *bsearch(const void *, const void *, size_t, size_t, int (*)(const void *, const void *));
int mblen(const char *, size_t), mbtowc(wchar_t *, const char *, size_t), wctomb(char *, wchar_t);
size_t mbstowcs(wchar_t *, const char *, size_t), wcstombs(char *, const wchar_t *, size_t);
#ifdef _GNU_SOURCE
#include <weir/locale.h>
double strtod_l(const char *, char **, locale_t);
float strtof_l(const char *, char **, locale_t);
#endif
#endif
