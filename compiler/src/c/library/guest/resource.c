/* Limits and priorities. Those who run the program set them, and it cannot. */

#include <limits.h>
#include <sys/resource.h>
#include <unistd.h>
#include <weir/refuse.h>

int getdtablesize(void) { return sysconf(_SC_OPEN_MAX); }

int getrlimit(int resource, struct rlimit *limit) {
    if (resource < 0 || resource > RLIMIT_AS) return __FAIL(EINVAL);
    limit->rlim_cur = limit->rlim_max = resource == RLIMIT_NOFILE  ? getdtablesize()
                                        : resource == RLIMIT_STACK ? 32 << 20
                                        : resource == RLIMIT_CORE  ? 0
                                                                   : RLIM_INFINITY;
    return 0;
}

int setrlimit(int resource, const struct rlimit *wanted) {
    struct rlimit limit;
    if (getrlimit(resource, &limit)) return -1;
    return wanted->rlim_cur == limit.rlim_cur ? 0 : __FAIL(EPERM);
}

int getpriority(int kind, id_t id) { return 0; }
int setpriority(int kind, id_t id, int priority) { return priority == 0 ? 0 : __FAIL(EPERM); }
int nice(int change) { return setpriority(PRIO_PROCESS, 0, change); }

long fpathconf(int fd, int name) {
    switch (name) {
    case _PC_NAME_MAX: return NAME_MAX;
    case _PC_PATH_MAX: return PATH_MAX;
    case _PC_PIPE_BUF: return PIPE_BUF;
    default: return __FAIL(EINVAL);
    }
}

long pathconf(const char *path, int name) { return fpathconf(0, name); }
