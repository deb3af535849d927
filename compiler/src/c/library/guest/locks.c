/* Locks on files, which other processes see. One on a part of a file covers all of it. */

#include <stdarg.h>
#include <sys/file.h>
#include <unistd.h>
#include <weir/refuse.h>

/* These take `F_RDLCK`, `F_WRLCK` or `F_UNLCK`, and never wait. */
int __weir_lock_file(int fd, int kind), __weir_lock_records(int fd, int kind), __weir_test_records(int fd, int kind);
int __weir_fcntl(int fd, int command, ...);

/* It waits by sleeping, which every limit bounds. */
static int take(int (*attempt)(int, int), int fd, int kind, int waits) {
    int status;
    while ((status = attempt(fd, kind)) && waits && (errno == EAGAIN || errno == EACCES)) usleep(5000);
    return status;
}

int flock(int fd, int operation) {
    int wanted = operation & ~LOCK_NB;
    int kind = wanted == LOCK_SH ? F_RDLCK : wanted == LOCK_EX ? F_WRLCK : wanted == LOCK_UN ? F_UNLCK : -1;
    return take(__weir_lock_file, fd, kind, !(operation & LOCK_NB));
}

static int lock_records(int fd, int command, struct flock *lock) {
    if (command != F_GETLK) {
        /* Another part may still need the lock. */
        int is_kept = lock->l_type == F_UNLCK && lock->l_len != 0;
        return is_kept ? 0 : take(__weir_lock_records, fd, lock->l_type, command == F_SETLKW);
    }
    if (__weir_test_records(fd, lock->l_type) == 0) lock->l_type = F_UNLCK;
    else if (errno == EAGAIN) *lock = (struct flock){F_WRLCK};
    else return -1;
    return 0;
}

int fcntl(int fd, int command, ...) {
    va_list list;
    va_start(list, command);
    int result;
    if (command >= F_GETLK && command <= F_SETLKW) result = lock_records(fd, command, va_arg(list, struct flock *));
    else if (command == F_DUPFD || command == F_DUPFD_CLOEXEC || command == F_SETFD || command == F_SETFL)
        result = __weir_fcntl(fd, command, va_arg(list, int));
    else result = __weir_fcntl(fd, command);
    va_end(list);
    return result;
}

int lockf(int fd, int command, off_t size) {
    struct flock lock = {command == F_ULOCK ? F_UNLCK : F_WRLCK, SEEK_CUR, 0, size};
    if (command < F_ULOCK || command > F_TEST) return __FAIL(EINVAL);
    if (command != F_TEST) return lock_records(fd, command == F_LOCK ? F_SETLKW : F_SETLK, &lock);
    return lock_records(fd, F_GETLK, &lock) ?: lock.l_type == F_UNLCK ? 0 : __FAIL(EACCES);
}
