#ifndef _WEIR_REFUSE_H
#define _WEIR_REFUSE_H 1
/* For the library's own sources: the ways in which its functions fail. */
#include <errno.h>
/* What the sandbox lacks, by the numbers of `Lack::NUMBERED`. */
enum { __PROCESS, __THREAD, __NETWORK, __NATIVE_CODE, __SIGNAL, __FILE_ACCESS };
void __weir_refuse(const char *function, int lack);
/* Sets `errno`, and gives -1. */
#define __FAIL(error) (errno = (error), -1)
/* The same, once the user has been told why the function at hand cannot work. */
#define __REFUSE(lack, error) (__weir_refuse(__func__, lack), __FAIL(error))
#endif
