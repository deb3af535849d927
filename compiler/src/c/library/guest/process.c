/* What needs another process, and so fails. The program is alone in its session. */

#include <spawn.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>
#include <weir/refuse.h>

#define NO_PROCESS __REFUSE(__PROCESS, ENOSYS)
#define NO_CHILD __REFUSE(__PROCESS, ECHILD)

pid_t fork(void) { return NO_PROCESS; }
pid_t vfork(void) { return NO_PROCESS; }
int daemon(int keeps_directory, int keeps_streams) { return NO_PROCESS; }
int execl(const char *path, const char *first, ...) { return NO_PROCESS; }
int execle(const char *path, const char *first, ...) { return NO_PROCESS; }
int execlp(const char *name, const char *first, ...) { return NO_PROCESS; }
int execv(const char *path, char *const words[]) { return NO_PROCESS; }
int execvp(const char *name, char *const words[]) { return NO_PROCESS; }
int execve(const char *path, char *const words[], char *const variables[]) { return NO_PROCESS; }
int execvpe(const char *name, char *const words[], char *const variables[]) { return NO_PROCESS; }
int fexecve(int fd, char *const words[], char *const variables[]) { return NO_PROCESS; }
FILE *popen(const char *command, const char *mode) { return NO_PROCESS, NULL; }

int pclose(FILE *file) { return NO_CHILD; }
pid_t wait(int *status) { return NO_CHILD; }
pid_t waitpid(pid_t child, int *status, int options) { return NO_CHILD; }
pid_t wait3(int *status, int options, struct rusage *usage) { return NO_CHILD; }
pid_t wait4(pid_t child, int *status, int options, struct rusage *usage) { return NO_CHILD; }
int waitid(idtype_t kind, id_t child, siginfo_t *info, int options) { return NO_CHILD; }

#define SPAWN(name) \
    int name(pid_t *child, const char *path, const posix_spawn_file_actions_t *actions, \
             const posix_spawnattr_t *attributes, char *const words[], char *const variables[]) { \
        return NO_PROCESS, ENOSYS; \
    }

SPAWN(posix_spawn)
SPAWN(posix_spawnp)

/* Nothing is ever spawned, so what describes how need not be kept. */
int posix_spawnattr_init(posix_spawnattr_t *attributes) { return 0; }
int posix_spawnattr_destroy(posix_spawnattr_t *attributes) { return 0; }
int posix_spawnattr_setflags(posix_spawnattr_t *attributes, short flags) { return 0; }
int posix_spawnattr_setpgroup(posix_spawnattr_t *attributes, pid_t group) { return 0; }
int posix_spawnattr_setsigmask(posix_spawnattr_t *attributes, const sigset_t *set) { return 0; }
int posix_spawnattr_setsigdefault(posix_spawnattr_t *attributes, const sigset_t *set) { return 0; }
int posix_spawn_file_actions_init(posix_spawn_file_actions_t *actions) { return 0; }
int posix_spawn_file_actions_destroy(posix_spawn_file_actions_t *actions) { return 0; }
int posix_spawn_file_actions_addclose(posix_spawn_file_actions_t *actions, int fd) { return 0; }
int posix_spawn_file_actions_adddup2(posix_spawn_file_actions_t *actions, int fd, int copy) { return 0; }
int posix_spawn_file_actions_addopen(posix_spawn_file_actions_t *actions, int fd, const char *path, int flags,
                                     mode_t mode) { return 0; }

static int is_self(pid_t process) { return process == 0 || process == getpid(); }

pid_t getppid(void) { return 1; }
pid_t getpgrp(void) { return getpid(); }
pid_t getsid(pid_t process) { return getpgid(process); }
pid_t getpgid(pid_t process) { return is_self(process) ? getpid() : __FAIL(ESRCH); }

int setpgid(pid_t process, pid_t group) {
    return !is_self(process) ? __FAIL(ESRCH) : is_self(group) ? 0 : __FAIL(EPERM);
}

/* It leads its group already. */
pid_t setsid(void) { return __FAIL(EPERM); }
