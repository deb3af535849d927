#ifndef _STDDEF_H
#define _STDDEF_H 1
#include <weir/base.h>
typedef long ptrdiff_t;
typedef int wchar_t;
typedef void *nullptr_t;
typedef struct { _Alignas(16) long long __words[4]; } max_align_t;
#define offsetof(type, member) __builtin_offsetof(type, member)
#if __STDC_VERSION__ > 201710L
#define unreachable() __builtin_unreachable()
#endif
#endif
