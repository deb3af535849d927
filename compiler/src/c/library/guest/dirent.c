/* Directory streams, over a listing that the host makes when the directory is opened. */

#include <dirent.h>
#include <stdlib.h>
#include <string.h>

/* Gives an allocated list of entries: a type byte, a name and a NUL each. An empty name ends it. */
char *__weir_list_directory(const char *path);

struct __directory {
    char *listing, *next;
    struct dirent entry;
};

DIR *opendir(const char *path) {
    char *listing = __weir_list_directory(path);
    DIR *directory = listing ? calloc(1, sizeof *directory) : NULL;
    if (directory) directory->listing = directory->next = listing;
    else free(listing);
    return directory;
}

struct dirent *readdir(DIR *directory) {
    const char *name = directory->next + 1;
    if (!*name) return NULL;
    struct dirent *entry = &directory->entry;
    entry->d_type = *directory->next;
    entry->d_ino = name - directory->listing;
    entry->d_reclen = sizeof *entry;
    directory->next += strlcpy(entry->d_name, name, sizeof entry->d_name) + 2;
    return entry;
}

void rewinddir(DIR *directory) { directory->next = directory->listing; }

int closedir(DIR *directory) {
    free(directory->listing);
    free(directory);
    return 0;
}
