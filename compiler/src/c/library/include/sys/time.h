#ifndef _SYS_TIME_H
#define _SYS_TIME_H 1
#include <sys/select.h>
#include <weir/base.h>
struct timezone { int tz_minuteswest, tz_dsttime; };
struct itimerval { struct timeval it_interval, it_value; };
#define ITIMER_REAL 0
#define ITIMER_VIRTUAL 1
#define ITIMER_PROF 2
int gettimeofday(struct timeval *, void *);
int utimes(const char *, const struct timeval[2]), futimes(int, const struct timeval[2]);
int getitimer(int, struct itimerval *), setitimer(int, const struct itimerval *, struct itimerval *);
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
