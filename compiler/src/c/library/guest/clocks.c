/* The zone, sleep until a time, and timers. A timer would have to interrupt the program, so none can be set. */

#include <sys/time.h>
#include <sys/timeb.h>
#include <time.h>
#include <unistd.h>
#include <weir/refuse.h>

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
    return span.tv_sec < 0 ? 0 : nanosleep(&span, left);
}

int getitimer(int kind, struct itimerval *timer) { return *timer = (struct itimerval){0}, 0; }

int setitimer(int kind, const struct itimerval *timer, struct itimerval *old) {
    if (timer && timerisset(&timer->it_value)) return __REFUSE(__SIGNAL, ENOSYS);
    return old ? getitimer(kind, old) : 0;
}

unsigned alarm(unsigned seconds) {
    if (seconds) __weir_refuse(__func__, __SIGNAL);
    return 0;
}

unsigned ualarm(useconds_t microseconds, useconds_t interval) {
    if (microseconds) __weir_refuse(__func__, __SIGNAL);
    return 0;
}

int pause(void) { return __REFUSE(__SIGNAL, ENOSYS); }
