/* Paths that start at an open directory, and more that can be done with a file by its name. */

#define _GNU_SOURCE
#include <fcntl.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>
#include <unistd.h>
#include <weir/refuse.h>

/* These give allocated, absolute paths: without links, and as a descriptor was opened. */
char *__weir_resolve(const char *path), *__weir_path_of(int fd);

char *realpath(const char *path, char *to) {
    char *resolved = path ? __weir_resolve(path) : (errno = EINVAL, NULL);
    if (!resolved || !to) return resolved;
    strlcpy(to, resolved, PATH_MAX);
    free(resolved);
    return to;
}

char *get_current_dir_name(void) { return getcwd(NULL, 0); }

/* What `path` means from a directory, which may be built in `room`. Null if that is an error. */
static const char *locate(char *room, int directory, const char *path) {
    if (directory == AT_FDCWD || *path == '/' || !*path) return path;
    char *start = __weir_path_of(directory);
    if (!start) return NULL;
    int length = snprintf(room, PATH_MAX, "%s/%s", start, path);
    free(start);
    return length < PATH_MAX ? room : (errno = ENAMETOOLONG, NULL);
}

#define AT(call) \
    char room[PATH_MAX]; \
    return (path = locate(room, directory, path)) ? call : -1

int openat(int directory, const char *path, int flags, ...) {
    va_list list;
    va_start(list, flags);
    mode_t mode = flags & O_CREAT ? va_arg(list, mode_t) : 0;
    va_end(list);
    AT(open(path, flags, mode));
}

int fstatat(int directory, const char *path, struct stat *to, int flags) {
    AT((flags & AT_SYMLINK_NOFOLLOW ? lstat(path, to) : stat(path, to)));
}

int unlinkat(int directory, const char *path, int flags) { AT((flags & AT_REMOVEDIR ? rmdir(path) : unlink(path))); }
int mkdirat(int directory, const char *path, mode_t mode) { AT(mkdir(path, mode)); }
int faccessat(int directory, const char *path, int wanted, int flags) { AT(access(path, wanted)); }
ssize_t readlinkat(int directory, const char *path, char *to, size_t size) { AT(readlink(path, to, size)); }

int fchdir(int directory) {
    const char *path = ".";
    AT(chdir(path));
}

int renameat(int directory, const char *path, int new_directory, const char *new_path) {
    char new_room[PATH_MAX];
    if (!(new_path = locate(new_room, new_directory, new_path))) return -1;
    AT(rename(path, new_path));
}

/* A link itself cannot be changed. */
static int is_kept_link(const char *path, int flags) {
    struct stat found;
    return flags & AT_SYMLINK_NOFOLLOW && lstat(path, &found) == 0 && S_ISLNK(found.st_mode);
}

int fchmodat(int directory, const char *path, mode_t mode, int flags) {
    AT((is_kept_link(path, flags) ? __FAIL(ENOTSUP) : chmod(path, mode)));
}

#define WHILE_OPEN(access, call) ({ \
        int fd = open(path, access), status = fd < 0 ? -1 : call; \
        if (fd >= 0) close(fd); \
        status; \
    })

int truncate(const char *path, off_t size) { return WHILE_OPEN(O_WRONLY, ftruncate(fd, size)); }
int utimes(const char *path, const struct timeval times[2]) { return WHILE_OPEN(O_RDONLY, futimes(fd, times)); }

int utimensat(int directory, const char *path, const struct timespec times[2], int flags) {
    AT((is_kept_link(path, flags) ? __FAIL(ENOTSUP) : WHILE_OPEN(O_RDONLY, futimens(fd, times))));
}

int futimes(int fd, const struct timeval times[2]) {
    struct timespec fine[2];
    for (int i = 0; times && i < 2; i++) fine[i] = (struct timespec){times[i].tv_sec, times[i].tv_usec * 1000};
    return futimens(fd, times ? fine : NULL);
}

#define FORBIDDEN __REFUSE(__FILE_ACCESS, EPERM)

int link(const char *target, const char *path) { return FORBIDDEN; }
int symlink(const char *target, const char *path) { return FORBIDDEN; }
int linkat(int from, const char *target, int directory, const char *path, int flags) { return FORBIDDEN; }
int symlinkat(const char *target, int directory, const char *path) { return FORBIDDEN; }
int chroot(const char *path) { return FORBIDDEN; }
int mkfifo(const char *path, mode_t mode) { return FORBIDDEN; }
int mknod(const char *path, mode_t mode, dev_t device) { return FORBIDDEN; }

/* Every file seems to belong to user and group 0, and -1 asks for no change either. */
static int is_same_owner(int user, int group) { return (user == 0 || user == -1) && (group == 0 || group == -1); }

int chown(const char *path, uid_t user, gid_t group) {
    return is_same_owner(user, group) ? access(path, F_OK) : FORBIDDEN;
}

int lchown(const char *path, uid_t user, gid_t group) {
    return is_same_owner(user, group) ? lstat(path, &(struct stat){0}) : FORBIDDEN;
}
