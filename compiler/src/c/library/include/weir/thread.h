#ifndef _WEIR_THREAD_H
#define _WEIR_THREAD_H 1
/* The objects that <pthread.h> and <threads.h> share. */
struct __mutex { int __kind, __depth; };
struct __condition { int __clock; };
#endif
