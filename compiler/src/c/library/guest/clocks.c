/* The zone, and sleep until a time. */

#include <errno.h>
#include <sys/timeb.h>
#include <time.h>

#define BILLION 1000000000

char *tzname[2] = {"UTC", "UTC"};
long timezone;
int daylight;

int ftime(struct timeb *to) {
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    *to = (struct timeb){now.tv_sec, now.tv_nsec / 1000000};
    return 0;
}

int clock_nanosleep(clockid_t clock, int flags, const struct timespec *time, struct timespec *left) {
    struct timespec now, span = *time;
    if (span.tv_sec < 0 || span.tv_nsec < 0 || span.tv_nsec >= BILLION || clock_gettime(clock, &now)) return EINVAL;
    if (flags & TIMER_ABSTIME) {
        span.tv_sec -= now.tv_sec, span.tv_nsec -= now.tv_nsec;
        if (span.tv_nsec < 0) span.tv_sec--, span.tv_nsec += BILLION;
    }
    return span.tv_sec >= 0 && nanosleep(&span, left) ? EINTR : 0;
}
