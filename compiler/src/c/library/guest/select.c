/* `select`, by way of `poll`. */

#include <limits.h>
#include <poll.h>
#include <signal.h>
#include <sys/select.h>
#include <time.h>
#include <weir/refuse.h>

extern unsigned __weir_handled_signals;

static int await(int count, fd_set *readable, fd_set *writable, fd_set *urgent, const struct timespec *limit) {
    static const short events[] = {POLLIN | POLLHUP | POLLERR, POLLOUT | POLLERR, POLLPRI};
    fd_set *sets[] = {readable, writable, urgent};
    struct pollfd entries[FD_SETSIZE];
    int used = 0, ready = 0, milliseconds = -1;
    if (count < 0 || (limit && (limit->tv_sec < 0 || limit->tv_nsec < 0))) return __FAIL(EINVAL);
    for (int fd = 0; fd < count && fd < FD_SETSIZE; fd++) {
        short wanted = 0;
        for (int i = 0; i < 3; i++) wanted |= sets[i] && FD_ISSET(fd, sets[i]) ? events[i] : 0;
        if (wanted) entries[used++] = (struct pollfd){fd, wanted};
    }
    if (limit && limit->tv_sec >= INT_MAX / 1000) milliseconds = INT_MAX;
    else if (limit) milliseconds = limit->tv_sec * 1000 + (limit->tv_nsec + 999999) / 1000000;
    /* Programs also use it to sleep for less than a millisecond. */
    if ((used == 0 && limit ? nanosleep(limit, NULL) : poll(entries, used, milliseconds)) < 0) return -1;
    for (struct pollfd *entry = entries; entry < entries + used; entry++)
        if (entry->revents & POLLNVAL) return __FAIL(EBADF);
    for (struct pollfd *entry = entries; entry < entries + used; entry++)
        for (int i = 0; i < 3; i++) {
            if (!sets[i] || !FD_ISSET(entry->fd, sets[i])) continue;
            if (entry->revents & events[i]) ready++;
            else FD_CLR(entry->fd, sets[i]);
        }
    return ready;
}

int pselect(int count, fd_set *readable, fd_set *writable, fd_set *urgent, const struct timespec *limit,
            const sigset_t *mask) {
    sigset_t outer;
    unsigned handled = __weir_handled_signals;
    sigprocmask(SIG_SETMASK, mask, &outer);
    int ready = handled == __weir_handled_signals ? await(count, readable, writable, urgent, limit) : __FAIL(EINTR);
    sigprocmask(SIG_SETMASK, &outer, NULL);
    return ready;
}

int select(int count, fd_set *readable, fd_set *writable, fd_set *urgent, struct timeval *limit) {
    struct timespec span;
    if (limit) span = (struct timespec){limit->tv_sec + limit->tv_usec / 1000000, limit->tv_usec % 1000000 * 1000};
    int ready = await(count, readable, writable, urgent, limit ? &span : NULL);
    if (limit && ready == 0) *limit = (struct timeval){0};
    return ready;
}
