#ifndef _TIME_H
#define _TIME_H 1
#include <weir/base.h>
#include <weir/timespec.h>
typedef int clockid_t;
struct tm {
    int tm_sec, tm_min, tm_hour, tm_mday, tm_mon, tm_year, tm_wday, tm_yday, tm_isdst;
    long tm_gmtoff;
    const char *tm_zone;
};
#define CLOCKS_PER_SEC ((clock_t)1000000)
#define TIME_UTC 1
#define CLOCK_REALTIME 0
#define CLOCK_MONOTONIC 1
#define CLOCK_PROCESS_CPUTIME_ID 2
#define CLOCK_THREAD_CPUTIME_ID 3
#define CLOCK_MONOTONIC_RAW 4
#define CLOCK_REALTIME_COARSE 5
#define CLOCK_MONOTONIC_COARSE 6
#define CLOCK_BOOTTIME 7
#define TIMER_ABSTIME 1
clock_t clock(void);
time_t time(time_t *), mktime(struct tm *), timegm(struct tm *);
double difftime(time_t, time_t);
int timespec_get(struct timespec *, int), nanosleep(const struct timespec *, struct timespec *);
int clock_gettime(clockid_t, struct timespec *), clock_getres(clockid_t, struct timespec *);
struct tm *gmtime(const time_t *), *gmtime_r(const time_t *, struct tm *);
struct tm *localtime(const time_t *), *localtime_r(const time_t *, struct tm *);
char *asctime(const struct tm *), *asctime_r(const struct tm *, char *);
char *ctime(const time_t *), *ctime_r(const time_t *, char *);
size_t strftime(char *, size_t, const char *, const struct tm *);
void tzset(void);
extern char *tzname[2];
extern long timezone;
extern int daylight;
int clock_nanosleep(clockid_t, int, const struct timespec *, struct timespec *);
char *strptime(const char *, const char *, struct tm *);
#endif
