/* Files and directories whose names are made from a template. */

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <weir/refuse.h>

enum { LETTERS = 6, ATTEMPTS = 100 };

/* Fills in the template until `make` finds the name free. */
static int with_free_name(char *template, int suffix_length, int (*make)(const char *, int), int flags) {
    long stem = (long)strlen(template) - suffix_length - LETTERS;
    if (suffix_length < 0 || stem < 0 || strspn(template + stem, "X") < LETTERS) return __FAIL(EINVAL);
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
        char other[L_tmpnam];
        memcpy(template + stem, strchr(tmpnam(other), 0) - LETTERS, LETTERS);
        int result = make(template, flags);
        if (result >= 0 || errno != EEXIST) return result;
    }
    return -1;
}

static int make_file(const char *path, int flags) {
    return open(path, (flags & ~O_ACCMODE) | O_RDWR | O_CREAT | O_EXCL, 0600);
}

static int make_directory(const char *path, int flags) { return mkdir(path, 0700); }

static int make_nothing(const char *path, int flags) {
    struct stat found;
    return lstat(path, &found) ? 0 : __FAIL(EEXIST);
}

int mkstemps(char *template, int suffix_length) { return with_free_name(template, suffix_length, make_file, 0); }
int mkostemp(char *template, int flags) { return with_free_name(template, 0, make_file, flags); }
char *mkdtemp(char *template) { return with_free_name(template, 0, make_directory, 0) ? NULL : template; }

char *mktemp(char *template) {
    if (with_free_name(template, 0, make_nothing, 0)) *template = 0;
    return template;
}
