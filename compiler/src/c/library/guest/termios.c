/* What only edits a `struct termios`, and what a program may not do to a terminal. */

#include <termios.h>
#include <unistd.h>
#include <weir/refuse.h>

speed_t cfgetospeed(const struct termios *modes) { return modes->c_cflag & CBAUD; }
speed_t cfgetispeed(const struct termios *modes) { return cfgetospeed(modes); }
int cfsetispeed(struct termios *modes, speed_t speed) { return speed == B0 ? 0 : cfsetspeed(modes, speed); }
int cfsetospeed(struct termios *modes, speed_t speed) { return cfsetspeed(modes, speed); }

int cfsetspeed(struct termios *modes, speed_t speed) {
    if (speed & ~CBAUD) return __FAIL(EINVAL);
    modes->c_cflag = (modes->c_cflag & ~CBAUD) | speed;
    return 0;
}

void cfmakeraw(struct termios *modes) {
    modes->c_iflag &= ~(IGNBRK | BRKINT | PARMRK | ISTRIP | INLCR | IGNCR | ICRNL | IXON);
    modes->c_oflag &= ~OPOST;
    modes->c_lflag &= ~(ECHO | ECHONL | ICANON | ISIG | IEXTEN);
    modes->c_cflag = (modes->c_cflag & ~(CSIZE | PARENB)) | CS8;
    modes->c_cc[VMIN] = 1, modes->c_cc[VTIME] = 0;
}

/* Output counts as sent once it is written. */
int tcdrain(int fd) { return isatty(fd) ? 0 : -1; }

/* The program is alone in its session. */
pid_t tcgetpgrp(int fd) { return isatty(fd) ? getpid() : -1; }
int tcsetpgrp(int fd, pid_t group) { return !isatty(fd) ? -1 : group == getpid() ? 0 : __FAIL(EPERM); }

int tcflow(int fd, int action) { return isatty(fd) ? __REFUSE(__FILE_ACCESS, EPERM) : -1; }
int tcsendbreak(int fd, int duration) { return isatty(fd) ? __REFUSE(__FILE_ACCESS, EPERM) : -1; }
