#ifndef _WEIR_BASE_H
#define _WEIR_BASE_H 1
typedef unsigned long size_t;
#undef NULL
#define NULL ((void *)0)
#endif
