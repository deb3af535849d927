// Listing, entering and searching directories, and the permissions of what is made in them.
#define _GNU_SOURCE
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>
#include <unistd.h>

#define SHOW(call) printf("%d ", (call) < 0 ? errno : 0)

static struct stat found;
static size_t home_length;
static int visits[8];

static void touch(const char *path) { close(creat(path, 0666)); }
static void show_mode(const char *path) { stat(path, &found), printf("%o ", found.st_mode & 0777); }
static void show_place(char *path) { printf("[%s] ", path + home_length), free(path); }

static void listing(void) {
    mkdir("d", 0777);
    DIR *directory = opendir("d");
    touch("d/f"), mkdir("d/sub", 0777), chdir("d/sub"), rewinddir(directory);
    int count = 0, agreeing = 0;
    for (struct dirent *entry; (entry = readdir(directory)); count++) {
        fstatat(dirfd(directory), entry->d_name, &found, AT_SYMLINK_NOFOLLOW);
        agreeing += entry->d_ino == found.st_ino && entry->d_type == (S_ISDIR(found.st_mode) ? DT_DIR : DT_REG);
    }
    printf("%d %d ", count, agreeing);
    show_place(getcwd(NULL, 0)), show_place(realpath(".././sub/../f", NULL));
    SHOW(chdir("../f")), SHOW(chdir("none")), SHOW(chdir("")), SHOW(open("../f", O_RDONLY | O_DIRECTORY));
    SHOW(renameat(dirfd(directory), "f", AT_FDCWD, "g10")), SHOW(openat(dirfd(directory), "sub/g9", O_CREAT, 0600));
    SHOW(fchdir(dirfd(directory))), closedir(directory), SHOW(chdir("..")), show_place(getcwd(NULL, 0));
    struct dirent **entries;
    count = scandir("d/sub", &entries, NULL, versionsort);
    for (int i = 0; i < count; i++) printf("%s%c", entries[i]->d_name, i + 1 < count ? ' ' : '\n');
}

static void permissions(void) {
    umask(077), touch("private"), mkdir("closed", 0777), printf("%o ", umask(0)), touch("public"), touch("private");
    mkdir("open", 0777), show_mode("private"), show_mode("closed"), show_mode("public"), show_mode("open");
    chmod("public", 0640), show_mode("public"), SHOW(chmod("none", 0));
    utimes("public", (struct timeval[]){{1, 2}, {3, 4}}), truncate("private", 5);
    utimensat(AT_FDCWD, "public", (struct timespec[]){{7}, {0, UTIME_OMIT}}, 0), stat("public", &found);
    printf("%ld %ld %ld ", found.st_atime, found.st_mtime, found.st_mtim.tv_nsec);
    char name[] = "tempXXXXXX";
    show_mode(mkdtemp(name)), rmdir(name), stat("private", &found), printf("%ld\n", found.st_size);
}

static void search(const char *pattern, int flags) {
    glob_t paths = {.gl_offs = 1};
    printf("%s: %d", pattern, glob(pattern, flags | GLOB_DOOFFS, NULL, &paths));
    for (size_t i = 1; i <= paths.gl_pathc; i++) printf(" %s", paths.gl_pathv[i]);
    puts(""), globfree(&paths);
}

static int clear(const char *path, const struct stat *found, int kind, struct FTW *place) {
    visits[kind] += 10 * place->level + strlen(path + place->base);
    return remove(path);
}

int main(void) {
    home_length = strlen(getcwd(NULL, 0));
    listing(), permissions(), touch("d/.hidden"), touch("st*r");
    search("*", GLOB_MARK), search("*/*/g[0-9]*", 0), search("d/.h*", 0), search("*/", 0), search("st\\*r", 0);
    search("x*", 0), search("x*", GLOB_NOCHECK), search("{pu,pr{i,o}}*", GLOB_BRACE), search("none/*", GLOB_ERR);
    SHOW(nftw("d", clear, 4, FTW_DEPTH | FTW_PHYS)), SHOW(access("d", F_OK));
    printf("%d %d\n", visits[FTW_F], visits[FTW_DP]);
}
