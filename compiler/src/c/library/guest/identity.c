/* Who and where the program is. The answers are the same in every run, and tell nothing about the host.
   It is user and group 0, as the owner of every file seems to be, and neither has a name. */

#include <grp.h>
#include <pwd.h>
#include <string.h>
#include <sys/utsname.h>
#include <unistd.h>
#include <weir/refuse.h>

static const struct utsname system_names = {"weir", "localhost", "1", "1", "weir", "(none)"};

int uname(struct utsname *names) { return *names = system_names, 0; }

int gethostname(char *name, size_t room) {
    strncpy(name, system_names.nodename, room);
    return strlen(system_names.nodename) < room ? 0 : __FAIL(ENAMETOOLONG);
}

static int become(unsigned id) { return id == 0 ? 0 : __FAIL(EPERM); }

uid_t getuid(void) { return 0; }
uid_t geteuid(void) { return 0; }
gid_t getgid(void) { return 0; }
gid_t getegid(void) { return 0; }
int setuid(uid_t user) { return become(user); }
int seteuid(uid_t user) { return become(user); }
int setgid(gid_t group) { return become(group); }
int setegid(gid_t group) { return become(group); }
int getgroups(int room, gid_t groups[]) { return 0; }
char *getlogin(void) { return errno = ENOENT, NULL; }
char *ttyname(int fd) { return isatty(fd) ? errno = ENODEV, NULL : NULL; }

#define EMPTY_DATABASE(Entry, by_name, by_id, next, start, end) \
    Entry *by_name(const char *name) { return NULL; } \
    Entry *by_id(unsigned id) { return NULL; } \
    Entry *next(void) { return NULL; } \
    int by_name##_r(const char *name, Entry *entry, char *texts, size_t room, Entry **to) { return *to = NULL, 0; } \
    int by_id##_r(unsigned id, Entry *entry, char *texts, size_t room, Entry **to) { return *to = NULL, 0; } \
    void start(void) {} \
    void end(void) {}

EMPTY_DATABASE(struct passwd, getpwnam, getpwuid, getpwent, setpwent, endpwent)
EMPTY_DATABASE(struct group, getgrnam, getgrgid, getgrent, setgrent, endgrent)
