// Pipes, waiting for descriptors, and their flags.
#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <sys/select.h>
#include <sys/uio.h>
#include <termios.h>
#include <unistd.h>

#define SHOW(call) (errno = 0, result = (call), printf("%ld/%d ", result, result < 0 ? errno : 0))

static long result;
static int ends[2];

static void survey(void) {
    struct pollfd entries[] = {{ends[0], POLLIN}, {ends[1], POLLOUT}, {-1, POLLIN}};
    SHOW(poll(entries, 3, 1));
    printf("%x %x %x\n", entries[0].revents, entries[1].revents, entries[2].revents);
}

int main(void) {
    static char text[80000];
    signal(SIGPIPE, SIG_IGN);
    pipe2(ends, O_NONBLOCK | O_CLOEXEC), survey();
    SHOW(read(ends[0], text, 1)), SHOW(lseek(ends[0], 0, SEEK_CUR)), SHOW(fcntl(ends[0], F_GETFD));
    SHOW(fcntl(ends[1], F_GETFL) == (O_WRONLY | O_NONBLOCK)), SHOW(write(ends[1], text, sizeof text)), survey();
    SHOW(write(ends[1], text, 1)), SHOW(read(ends[0], text, sizeof text));

    fd_set readable, writable;
    FD_ZERO(&readable);
    FD_SET(ends[0], &readable);
    SHOW(select(ends[0] + 1, &readable, NULL, NULL, &(struct timeval){0, 1000})), SHOW(FD_ISSET(ends[0], &readable));
    SHOW(writev(ends[1], (struct iovec[]){{"ab", 2}, {"cd", 2}}, 2));
    FD_SET(ends[0], &readable);
    writable = readable;
    FD_SET(ends[1], &writable);
    SHOW(select(ends[1] + 1, &readable, &writable, NULL, NULL)), SHOW(FD_ISSET(ends[0], &writable));
    close(ends[1]), survey();
    SHOW(select(ends[1] + 1, NULL, &writable, NULL, NULL)), SHOW(read(ends[0], text, 9)), SHOW(read(ends[0], text, 9));
    pipe(ends), close(ends[0]), SHOW(write(ends[1], text, 1)), survey();

    int fd = fileno(tmpfile());
    SHOW(pwrite(fd, "xyz", 3, 2)), SHOW(pread(fd, text, 9, 3)), SHOW(lseek(fd, 0, SEEK_CUR));
    SHOW(fcntl(fd, F_SETFL, O_APPEND)), SHOW(write(fd, "!", 1)), SHOW(lseek(fd, 0, SEEK_CUR));
    SHOW(fcntl(fd, F_DUPFD_CLOEXEC, 40)), SHOW(fcntl(40, F_GETFD)), SHOW(dup2(fd, 40)), SHOW(fcntl(40, F_GETFD));
    SHOW(tcgetattr(fd, &(struct termios){0})), SHOW(ioctl(fd, TIOCGWINSZ, &(struct winsize){0})), puts(text);
}
