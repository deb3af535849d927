/* Going through all the entries of a directory, or of a tree. */

#define _GNU_SOURCE
#include <dirent.h>
#include <ftw.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <weir/refuse.h>

int alphasort(const struct dirent **a, const struct dirent **b) { return strcmp((*a)->d_name, (*b)->d_name); }
int versionsort(const struct dirent **a, const struct dirent **b) { return strverscmp((*a)->d_name, (*b)->d_name); }

int scandir(const char *path, struct dirent ***result, int (*is_wanted)(const struct dirent *),
            int (*compare)(const struct dirent **, const struct dirent **)) {
    DIR *directory = opendir(path);
    if (!directory) return -1;
    int room = 0, count = 0;
    while (readdir(directory)) room++;
    seekdir(directory, 0);
    struct dirent **list = malloc(room * sizeof *list), *entry = NULL;
    while (list && (entry = readdir(directory))) {
        if (is_wanted && !is_wanted(entry)) continue;
        if (!(list[count] = malloc(sizeof *entry))) break;
        *list[count++] = *entry;
    }
    closedir(directory);
    if (!list || entry) {
        while (count > 0) free(list[--count]);
        return free(list), __FAIL(ENOMEM);
    }
    if (compare) qsort(list, count, sizeof *list, (int (*)(const void *, const void *))compare);
    *result = list;
    return count;
}

typedef int Visitor(const char *, const struct stat *, int, struct FTW *);

struct walk {
    Visitor *visit;
    int flags;
    char path[PATH_MAX];
};

/* A directory on the way to the entry at hand. */
struct ancestor {
    struct stat found;
    const struct ancestor *parent;
};

/* Whether to pass over what is on another file system, or is reached again by a link. */
static int is_left_out(const struct walk *walk, const struct ancestor *self) {
    for (const struct ancestor *above = self->parent; above; above = above->parent) {
        if (above->found.st_dev != self->found.st_dev) {
            if (walk->flags & FTW_MOUNT) return 1;
        } else if (above->found.st_ino == self->found.st_ino) return 1;
    }
    return 0;
}

static int walk_from(struct walk *walk, struct FTW place, const struct ancestor *parent) {
    struct ancestor self = {.parent = parent};
    char *path = walk->path;
    if (walk->flags & FTW_PHYS ? lstat(path, &self.found) : stat(path, &self.found)) {
        if (lstat(path, &self.found) == 0) return walk->visit(path, &self.found, FTW_SLN, &place);
        return parent ? walk->visit(path, &self.found, FTW_NS, &place) : -1;
    }
    if (is_left_out(walk, &self)) return 0;
    DIR *directory = S_ISDIR(self.found.st_mode) ? opendir(path) : NULL;
    if (!directory) {
        int kind = S_ISDIR(self.found.st_mode) ? FTW_DNR : S_ISLNK(self.found.st_mode) ? FTW_SL : FTW_F;
        return walk->visit(path, &self.found, kind, &place);
    }
    int status = walk->flags & FTW_DEPTH ? 0 : walk->visit(path, &self.found, FTW_D, &place);
    int length = strlen(path), base = length + (path[length - 1] != '/');
    for (struct dirent *entry; status == 0 && (entry = readdir(directory)); path[length] = 0) {
        if (!strcmp(entry->d_name, ".") || !strcmp(entry->d_name, "..")) continue;
        path[base - 1] = '/';
        int fits = strlcpy(path + base, entry->d_name, PATH_MAX - base) < PATH_MAX - base;
        status = fits ? walk_from(walk, (struct FTW){base, place.level + 1}, &self) : __FAIL(ENAMETOOLONG);
    }
    closedir(directory);
    return status == 0 && walk->flags & FTW_DEPTH ? walk->visit(path, &self.found, FTW_DP, &place) : status;
}

int nftw(const char *root, Visitor *visit, int descriptor_limit, int flags) {
    struct walk walk = {visit, flags};
    if (flags & ~(FTW_PHYS | FTW_MOUNT | FTW_DEPTH)) return __FAIL(EINVAL);
    size_t length = strlcpy(walk.path, root, PATH_MAX);
    if (length >= PATH_MAX) return __FAIL(ENAMETOOLONG);
    while (length > 1 && walk.path[length - 1] == '/') walk.path[--length] = 0;
    char *slash = strrchr(walk.path, '/');
    return walk_from(&walk, (struct FTW){slash ? slash + 1 - walk.path : 0}, NULL);
}

/* A function may be passed more arguments than it takes. */
int ftw(const char *root, int (*visit)(const char *, const struct stat *, int), int descriptor_limit) {
    return nftw(root, (Visitor *)visit, descriptor_limit, 0);
}
