/* The two halves of a path. */

#include <string.h>

/* Cuts off the slashes at the end of a path, except for the root's. */
static char *trim(char *path) {
    for (size_t length = strlen(path); length > 1 && path[length - 1] == '/';) path[--length] = 0;
    return path;
}

/* <libgen.h> calls it `basename`. That name itself is GNU's function, as in glibc. */
char *__xpg_basename(char *path) {
    if (!path || !*path) return ".";
    char *slash = strrchr(trim(path), '/');
    return slash && slash[1] ? slash + 1 : path;
}

char *dirname(char *path) {
    char *slash = path ? strrchr(trim(path), '/') : NULL;
    if (!slash) return ".";
    slash[1] = 0;
    return trim(path);
}
