/* What can be done with descriptors by combining simpler calls. */

#define _GNU_SOURCE
#include <fcntl.h>
#include <sys/uio.h>
#include <unistd.h>
#include <weir/refuse.h>

int __weir_fcntl(int fd, int command, ...);

#define AT_OFFSET(transfer) \
    off_t old = lseek(fd, 0, SEEK_CUR); \
    if (old < 0 || lseek(fd, offset, SEEK_SET) < 0) return -1; \
    ssize_t count = transfer(fd, bytes, size); \
    lseek(fd, old, SEEK_SET); \
    return count

ssize_t pread(int fd, void *bytes, size_t size, off_t offset) { AT_OFFSET(read); }
ssize_t pwrite(int fd, const void *bytes, size_t size, off_t offset) { AT_OFFSET(write); }

#define IN_PARTS(transfer) \
    if (count < 0 || count > UIO_MAXIOV) return __FAIL(EINVAL); \
    ssize_t total = 0; \
    for (const struct iovec *part = parts; part < parts + count; part++) { \
        ssize_t done = part->iov_len ? transfer(fd, part->iov_base, part->iov_len) : 0; \
        if (done < 0) return total ?: -1; \
        total += done; \
        if (done < part->iov_len) break; \
    } \
    return total

ssize_t readv(int fd, const struct iovec *parts, int count) { IN_PARTS(read); }
ssize_t writev(int fd, const struct iovec *parts, int count) { IN_PARTS(write); }

int pipe2(int ends[2], int flags) {
    if (flags & ~(O_CLOEXEC | O_NONBLOCK)) return __FAIL(EINVAL);
    if (pipe(ends)) return -1;
    for (int i = 0; i < 2; i++)
        __weir_fcntl(ends[i], F_SETFL, flags), __weir_fcntl(ends[i], F_SETFD, !!(flags & O_CLOEXEC));
    return 0;
}

int dup3(int fd, int copy, int flags) {
    if (fd == copy || flags & ~O_CLOEXEC) return __FAIL(EINVAL);
    return dup2(fd, copy) < 0 ? -1 : (__weir_fcntl(copy, F_SETFD, flags != 0), copy);
}

int posix_fadvise(int fd, off_t offset, off_t size, int advice) {
    struct stat found;
    return fstat(fd, &found) ? EBADF : S_ISFIFO(found.st_mode) ? ESPIPE : 0;
}

/* It lengthens the file, but reserves no room on the disk. */
int posix_fallocate(int fd, off_t offset, off_t size) {
    struct stat found;
    if (offset < 0 || size <= 0) return EINVAL;
    return fstat(fd, &found) || (found.st_size < offset + size && ftruncate(fd, offset + size)) ? errno : 0;
}
