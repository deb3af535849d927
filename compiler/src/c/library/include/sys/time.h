#ifndef _SYS_TIME_H
#define _SYS_TIME_H 1
#include <weir/base.h>
#include <weir/timespec.h>
struct timezone { int tz_minuteswest, tz_dsttime; };
int gettimeofday(struct timeval *, void *);
#define timerclear(t) ((t)->tv_sec = (t)->tv_usec = 0)
#define timerisset(t) ((t)->tv_sec || (t)->tv_usec)
#define timercmp(a, b, op) ((a)->tv_sec == (b)->tv_sec ? (a)->tv_usec op (b)->tv_usec : (a)->tv_sec op (b)->tv_sec)
#define __microseconds(t) ((t)->tv_sec * 1000000 + (t)->tv_usec)
#define __timer_set(t, microseconds) do { \
        long __total = (microseconds), __part = (__total % 1000000 + 1000000) % 1000000; \
        (t)->tv_sec = (__total - __part) / 1000000, (t)->tv_usec = __part; \
    } while (0)
#define timeradd(a, b, result) __timer_set(result, __microseconds(a) + __microseconds(b))
#define timersub(a, b, result) __timer_set(result, __microseconds(a) - __microseconds(b))
#endif
