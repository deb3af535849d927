/* The few requests of `ioctl` that have a meaning here. None is passed on to the system as it is. */

#include <fcntl.h>
#include <stdarg.h>
#include <sys/ioctl.h>
#include <unistd.h>
#include <weir/refuse.h>

int __weir_window_size(int fd, struct winsize *);

static int count_unread(int fd, int *count) {
    struct stat found;
    if (fstat(fd, &found) || !S_ISREG(found.st_mode)) return __FAIL(ENOTTY);
    *count = found.st_size - lseek(fd, 0, SEEK_CUR);
    return 0;
}

int ioctl(int fd, unsigned long request, ...) {
    va_list list;
    va_start(list, request);
    void *argument = request == TIOCGWINSZ || request == FIONREAD || request == FIONBIO ? va_arg(list, void *) : NULL;
    va_end(list);
    int flags = fcntl(fd, F_GETFL);
    if (flags < 0) return -1;
    switch (request) {
    case TIOCGWINSZ: return __weir_window_size(fd, argument);
    case FIONREAD: return count_unread(fd, argument);
    case FIONBIO: return fcntl(fd, F_SETFL, *(int *)argument ? flags | O_NONBLOCK : flags & ~O_NONBLOCK);
    case FIOCLEX:
    case FIONCLEX: return fcntl(fd, F_SETFD, request == FIOCLEX);
    default: return __FAIL(ENOTTY);
    }
}
