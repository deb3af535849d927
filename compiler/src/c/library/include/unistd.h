#ifndef _UNISTD_H
#define _UNISTD_H 1
#include <sys/select.h>
#include <sys/types.h>
typedef long intptr_t;
typedef unsigned socklen_t;
#define _POSIX_VERSION 200809L
#define _POSIX_TIMERS 200809L
#define _POSIX_MONOTONIC_CLOCK 200809L
#define _POSIX_MAPPED_FILES 200809L
#define _POSIX_FSYNC 200809L
#define _POSIX_VDISABLE 0
#define STDIN_FILENO 0
#define STDOUT_FILENO 1
#define STDERR_FILENO 2
#define F_OK 0
#define X_OK 1
#define W_OK 2
#define R_OK 4
#define F_ULOCK 0
#define F_LOCK 1
#define F_TLOCK 2
#define F_TEST 3
#define _SC_ARG_MAX 0
#define _SC_CLK_TCK 2
#define _SC_OPEN_MAX 4
#define _SC_PAGESIZE 30
#define _SC_PAGE_SIZE _SC_PAGESIZE
#define _SC_LINE_MAX 43
#define _SC_GETGR_R_SIZE_MAX 69
#define _SC_GETPW_R_SIZE_MAX 70
#define _SC_NPROCESSORS_CONF 83
#define _SC_NPROCESSORS_ONLN 84
#define _SC_PHYS_PAGES 85
#define _SC_HOST_NAME_MAX 180
#define _PC_NAME_MAX 3
#define _PC_PATH_MAX 4
#define _PC_PIPE_BUF 5
ssize_t read(int, void *, size_t), write(int, const void *, size_t);
off_t lseek(int, off_t, int);
int close(int), dup(int), dup2(int, int), isatty(int), fsync(int), ftruncate(int, off_t), fchown(int, uid_t, gid_t);
int access(const char *, int), unlink(const char *), rmdir(const char *);
char *getcwd(char *, size_t);
unsigned sleep(unsigned);
int usleep(useconds_t), getpagesize(void);
long sysconf(int);
pid_t getpid(void);
_Noreturn void _exit(int);
ssize_t pread(int, void *, size_t, off_t), pwrite(int, const void *, size_t, off_t);
int pipe(int[2]), fdatasync(int), truncate(const char *, off_t), lockf(int, int, off_t), getdtablesize(void);
int chdir(const char *), fchdir(int), unlinkat(int, const char *, int), faccessat(int, const char *, int, int);
ssize_t readlink(const char *, char *, size_t), readlinkat(int, const char *, char *, size_t);
int link(const char *, const char *), symlink(const char *, const char *);
int linkat(int, const char *, int, const char *, int), symlinkat(const char *, int, const char *);
int chown(const char *, uid_t, gid_t), lchown(const char *, uid_t, gid_t), chroot(const char *);
long pathconf(const char *, int), fpathconf(int, int);
uid_t getuid(void), geteuid(void);
gid_t getgid(void), getegid(void);
int setuid(uid_t), seteuid(uid_t), setgid(gid_t), setegid(gid_t), getgroups(int, gid_t[]);
pid_t getppid(void), getpgrp(void), getpgid(pid_t), setsid(void), fork(void), vfork(void);
pid_t getsid(pid_t), tcgetpgrp(int);
int tcsetpgrp(int, pid_t), setpgid(pid_t, pid_t), nice(int), daemon(int, int), pause(void);
int gethostname(char *, size_t), getentropy(void *, size_t);
char *getlogin(void), *ttyname(int);
unsigned alarm(unsigned), ualarm(useconds_t, useconds_t);
int execl(const char *, const char *, ...), execle(const char *, const char *, ...);
int execlp(const char *, const char *, ...), execv(const char *, char *const[]), execvp(const char *, char *const[]);
int execve(const char *, char *const[], char *const[]), fexecve(int, char *const[], char *const[]);
#ifdef _GNU_SOURCE
int pipe2(int[2], int), dup3(int, int, int), execvpe(const char *, char *const[], char *const[]);
char *get_current_dir_name(void);
#define TEMP_FAILURE_RETRY(call) ({ long __result; while ((__result = (call)) == -1 && errno == EINTR); __result; })
extern char **environ;
#endif
extern char *optarg;
extern int optind, opterr, optopt;
int getopt(int, char *const *, const char *);
#if defined _LARGEFILE64_SOURCE || defined _GNU_SOURCE
#define lseek64 lseek
#define ftruncate64 ftruncate
#define pread64 pread
#define pwrite64 pwrite
#endif
#endif
