/* The timer of real time. Nothing can interrupt a program, so the signal comes when that next waits: the functions
 * that wait are defined anew here. */

#include <limits.h>
#include <poll.h>
#include <signal.h>
#include <sys/time.h>
#include <time.h>
#include <unistd.h>
#include <weir/refuse.h>

int __weir_nanosleep(const struct timespec *, struct timespec *), __weir_poll(struct pollfd *, nfds_t, int);
extern unsigned __weir_handled_signals;

/* Times are in microseconds. No wait is longer than thousands of years, so that sums do not overflow. */
#define MILLION 1000000L
#define LONGEST_SECONDS (1L << 40)
#define NEVER LONG_MAX

static long due = NEVER, interval;

static long microseconds(long seconds, long rest) {
    return (seconds < LONGEST_SECONDS ? seconds : LONGEST_SECONDS) * MILLION + rest;
}

static long now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return microseconds(time.tv_sec, time.tv_nsec / 1000);
}

static long until(long end) {
    long left = end - now();
    return left > 0 ? left : 0;
}

static void sleep_until(long end) {
    long left = until(end);
    __weir_nanosleep(&(struct timespec){left / MILLION, left % MILLION * 1000}, NULL);
}

/* Raises the signal if it is due, and gives whether a handler has run. */
static int is_interrupted(void) {
    unsigned handled = __weir_handled_signals;
    if (due == NEVER || until(due)) return 0;
    due = interval ? due + ((now() - due) / interval + 1) * interval : NEVER;
    raise(SIGALRM);
    return __weir_handled_signals != handled;
}

/* Waits until the timer has raised its signal, and gives whether it was set. */
int __weir_await_timer(void) {
    if (due == NEVER) return 0;
    return sleep_until(due), is_interrupted(), 1;
}

int getitimer(int kind, struct itimerval *timer) {
    int is_set = kind == ITIMER_REAL && due != NEVER;
    long left = is_set ? until(due) ?: 1 : 0, period = is_set ? interval : 0;
    *timer = (struct itimerval){{period / MILLION, period % MILLION}, {left / MILLION, left % MILLION}};
    return 0;
}

static int is_valid(struct timeval time) { return time.tv_sec >= 0 && time.tv_usec >= 0 && time.tv_usec < MILLION; }

/* The other timers count time in which the program does not wait. */
int setitimer(int kind, const struct itimerval *timer, struct itimerval *old) {
    struct itimerval new = timer ? *timer : (struct itimerval){0};
    if (!is_valid(new.it_value) || !is_valid(new.it_interval)) return __FAIL(EINVAL);
    if (kind != ITIMER_REAL && timerisset(&new.it_value)) return __REFUSE(__SIGNAL, ENOSYS);
    if (old) getitimer(kind, old);
    if (kind != ITIMER_REAL) return 0;
    due = timerisset(&new.it_value) ? now() + microseconds(new.it_value.tv_sec, new.it_value.tv_usec) : NEVER;
    interval = microseconds(new.it_interval.tv_sec, new.it_interval.tv_usec);
    return 0;
}

unsigned alarm(unsigned seconds) {
    struct itimerval old;
    setitimer(ITIMER_REAL, &(struct itimerval){.it_value = {seconds}}, &old);
    return old.it_value.tv_sec + (old.it_value.tv_usec >= (old.it_value.tv_sec ? MILLION / 2 : 1));
}

unsigned ualarm(useconds_t first, useconds_t period) {
    struct itimerval old;
    if (setitimer(ITIMER_REAL, &(struct itimerval){{0, period}, {0, first}}, &old)) return -1;
    return microseconds(old.it_value.tv_sec, old.it_value.tv_usec);
}

int nanosleep(const struct timespec *span, struct timespec *left) {
    if (span->tv_sec < 0 || span->tv_nsec < 0 || span->tv_nsec >= 1000 * MILLION) return __FAIL(EINVAL);
    long end = now() + microseconds(span->tv_sec, (span->tv_nsec + 999) / 1000);
    while (due < end) {
        sleep_until(due);
        if (!is_interrupted()) continue;
        long rest = until(end);
        if (left) *left = (struct timespec){rest / MILLION, rest % MILLION * 1000};
        return __FAIL(EINTR);
    }
    return sleep_until(end), 0;
}

unsigned sleep(unsigned seconds) {
    struct timespec left;
    return nanosleep(&(struct timespec){seconds}, &left) ? left.tv_sec : 0;
}

int usleep(useconds_t span) { return nanosleep(&(struct timespec){span / MILLION, span % MILLION * 1000}, NULL); }

int poll(struct pollfd *entries, nfds_t count, int milliseconds) {
    for (long end = milliseconds < 0 ? NEVER : now() + milliseconds * 1000L;;) {
        int is_timer_first = due < end;
        long left = until(is_timer_first ? due : end), limit = left / 1000 + (left % 1000 > 0);
        if (limit > INT_MAX) limit = is_timer_first ? INT_MAX : -1;
        int ready = __weir_poll(entries, count, limit);
        if (ready || !is_timer_first) return ready;
        if (is_interrupted()) return __FAIL(EINTR);
    }
}
