/* Directory streams, over a listing that the host makes when the directory is opened or rewound. */

#include <dirent.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Gives an allocated list of entries: a type byte, a name, a NUL and an inode each. An empty name ends it. */
char *__weir_list_inodes(const char *path);
char *__weir_resolve(const char *path), *__weir_path_of(int fd);

struct __directory {
    /* The path is absolute, since the program may change directory. */
    char *path, *listing;
    long next;
    /* -1 until the program asks for a descriptor. */
    int fd;
    struct dirent entry;
};

static DIR *start(char *path, int fd) {
    char *listing = path ? __weir_list_inodes(path) : NULL;
    DIR *directory = listing ? malloc(sizeof *directory) : NULL;
    if (directory) *directory = (DIR){path, listing, 0, fd};
    else free(listing), free(path);
    return directory;
}

DIR *opendir(const char *path) { return start(__weir_resolve(path), -1); }
DIR *fdopendir(int fd) { return start(__weir_path_of(fd), fd); }

struct dirent *readdir(DIR *directory) {
    const char *name = directory->listing + directory->next + 1;
    if (!*name) return NULL;
    struct dirent *entry = &directory->entry;
    size_t size = strlcpy(entry->d_name, name, sizeof entry->d_name) + 1;
    memcpy(&entry->d_ino, name + size, sizeof entry->d_ino);
    entry->d_type = name[-1];
    entry->d_reclen = sizeof *entry;
    entry->d_off = directory->next += 1 + size + sizeof entry->d_ino;
    return entry;
}

int readdir_r(DIR *directory, struct dirent *entry, struct dirent **found) {
    struct dirent *next = readdir(directory);
    *found = next ? memcpy(entry, next, sizeof *entry) : NULL;
    return 0;
}

void rewinddir(DIR *directory) {
    char *listing = __weir_list_inodes(directory->path);
    if (listing) free(directory->listing), directory->listing = listing;
    directory->next = 0;
}

long telldir(DIR *directory) { return directory->next; }
void seekdir(DIR *directory, long position) { directory->next = position; }

int dirfd(DIR *directory) {
    if (directory->fd < 0) directory->fd = open(directory->path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    return directory->fd;
}

int closedir(DIR *directory) {
    if (directory->fd >= 0) close(directory->fd);
    free(directory->path), free(directory->listing), free(directory);
    return 0;
}
