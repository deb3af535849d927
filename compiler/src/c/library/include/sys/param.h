#ifndef _SYS_PARAM_H
#define _SYS_PARAM_H 1
#include <endian.h>
#include <limits.h>
#include <sys/types.h>
#define HZ 100
#define NBBY CHAR_BIT
#define MAXPATHLEN PATH_MAX
#define MAXHOSTNAMELEN 64
#define MAXSYMLINKS 20
#define powerof2(n) ((((n) - 1) & (n)) == 0)
#define MIN(a, b) (((a) < (b)) ? (a) : (b))
#define MAX(a, b) (((a) > (b)) ? (a) : (b))
#define howmany(n, unit) (((n) + (unit) - 1) / (unit))
#define roundup(n, unit) (howmany(n, unit) * (unit))
#endif
