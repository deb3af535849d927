#ifndef _WEIR_WIDE_H
#define _WEIR_WIDE_H 1
typedef int wchar_t;
typedef unsigned wint_t;
typedef struct { int __state[2]; } mbstate_t;
#define WEOF 0xffffffffu
#endif
