/* The paths that match a pattern. */

#include <dirent.h>
#include <errno.h>
#include <fnmatch.h>
#include <glob.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

struct search {
    glob_t *result;
    int flags, (*on_error)(const char *, int);
    char path[PATH_MAX + 1];
};

static int add(glob_t *result, const char *path) {
    size_t count = result->gl_pathc;
    if ((count & (count - 1)) == 0) {
        char **list = reallocarray(result->gl_pathv, result->gl_offs + 2 * count + 2, sizeof *list);
        if (!list) return GLOB_NOSPACE;
        result->gl_pathv = memset(list, 0, result->gl_offs * sizeof *list);
    }
    char **end = result->gl_pathv + result->gl_offs + count;
    if (!(*end = strdup(path))) return GLOB_NOSPACE;
    end[1] = NULL, result->gl_pathc++;
    return 0;
}

static int is_directory(const char *path) {
    struct stat found;
    return stat(path, &found) == 0 && S_ISDIR(found.st_mode);
}

static int add_if_found(struct search *search, size_t length) {
    struct stat found;
    if (lstat(search->path, &found)) return 0;
    if (search->flags & GLOB_ONLYDIR && !is_directory(search->path)) return 0;
    if (search->flags & GLOB_MARK && search->path[length - 1] != '/' && is_directory(search->path))
        strcpy(search->path + length, "/");
    return add(search->result, search->path);
}

static int is_escape(const char *at, int flags) { return *at == '\\' && at[1] && !(flags & GLOB_NOESCAPE); }

static int has_wildcard(const char *pattern, const char *end, int flags) {
    for (; pattern < end; pattern += 1 + is_escape(pattern, flags))
        if (*pattern == '*' || *pattern == '?' || (*pattern == '[' && memchr(pattern, ']', end - pattern))) return 1;
    return 0;
}

static int expand(struct search *search, size_t length, const char *pattern);

/* Goes on from each entry of the directory at hand that matches the start of the pattern. */
static int expand_entries(struct search *search, size_t length, const char *pattern, const char *rest) {
    if (length > 1) search->path[length - 1] = 0;
    const char *path = length ? search->path : ".";
    DIR *directory = opendir(path);
    if (!directory) {
        int aborts = errno != ENOTDIR
                     && ((search->on_error && search->on_error(path, errno)) || search->flags & GLOB_ERR);
        if (length) search->path[length - 1] = '/';
        return aborts ? GLOB_ABORTED : 0;
    }
    if (length) search->path[length - 1] = '/';
    char *name_pattern = strndup(pattern, rest - pattern);
    int status = name_pattern ? 0 : GLOB_NOSPACE;
    int flags = search->flags & GLOB_PERIOD && !*rest ? 0 : FNM_PERIOD;
    if (search->flags & GLOB_NOESCAPE) flags |= FNM_NOESCAPE;
    for (struct dirent *entry; status == 0 && (entry = readdir(directory));) {
        if (fnmatch(name_pattern, entry->d_name, flags)) continue;
        size_t end = length + strlcpy(search->path + length, entry->d_name, PATH_MAX - length);
        if (end < PATH_MAX && (!*rest || is_directory(search->path))) status = expand(search, end, rest);
    }
    free(name_pattern), closedir(directory);
    return status;
}

/* Adds the matches of a pattern from the first `length` bytes of the path on. */
static int expand(struct search *search, size_t length, const char *pattern) {
    while (*pattern) {
        const char *rest = pattern + (*pattern == '/' ? 1 : strcspn(pattern, "/"));
        if (length + (rest - pattern) >= PATH_MAX) return 0;
        search->path[length] = 0;
        if (has_wildcard(pattern, rest, search->flags)) return expand_entries(search, length, pattern, rest);
        while (pattern < rest) pattern += is_escape(pattern, search->flags), search->path[length++] = *pattern++;
    }
    search->path[length] = 0;
    return add_if_found(search, length);
}

static int compare(const void *a, const void *b) { return strcmp(*(char **)a, *(char **)b); }

static int expand_sorted(struct search *search, const char *pattern) {
    glob_t *result = search->result;
    size_t first = result->gl_pathc, length = 0;
    int is_home = search->flags & GLOB_TILDE && pattern[0] == '~' && (pattern[1] == '/' || !pattern[1]);
    if (is_home && getenv("HOME")) length = strlcpy(search->path, getenv("HOME"), PATH_MAX), pattern++;
    int status = length < PATH_MAX ? expand(search, length, pattern) : 0;
    if (result->gl_pathc > first)
        qsort(result->gl_pathv + result->gl_offs + first, result->gl_pathc - first, sizeof(char *), compare);
    return status;
}

/* The first of the `stops` that is in no inner braces, or else the end of the pattern. */
static const char *find(const char *at, const char *stops, int flags) {
    for (int depth = 0; *at && (depth > 0 || !strchr(stops, *at)); at += 1 + is_escape(at, flags))
        depth += (*at == '{') - (*at == '}');
    return at;
}

/* Searches for each choice in the first pair of braces in turn. */
static int expand_braces(struct search *search, const char *pattern) {
    const char *open = search->flags & GLOB_BRACE ? find(pattern, "{", search->flags) : "";
    const char *close = *open ? find(open + 1, "}", search->flags) : "";
    if (!*close) return expand_sorted(search, pattern);
    char *chosen = strdup(pattern);
    int status = chosen ? 0 : GLOB_NOSPACE;
    for (const char *start = open + 1, *end; status == 0 && start <= close; start = end + 1) {
        end = find(start, ",}", search->flags);
        strcpy((char *)memcpy(chosen + (open - pattern), start, end - start) + (end - start), close + 1);
        status = expand_braces(search, chosen);
    }
    free(chosen);
    return status;
}

int glob(const char *pattern, int flags, int (*on_error)(const char *, int), glob_t *result) {
    if (!(flags & GLOB_APPEND)) *result = (glob_t){.gl_offs = flags & GLOB_DOOFFS ? result->gl_offs : 0};
    result->gl_flags = flags;
    size_t earlier = result->gl_pathc;
    int status = expand_braces(&(struct search){result, flags, on_error}, pattern);
    if (status || result->gl_pathc > earlier) return status;
    int is_kept = flags & GLOB_NOCHECK || (flags & GLOB_NOMAGIC && !has_wildcard(pattern, strchr(pattern, 0), flags));
    return is_kept ? add(result, pattern) : GLOB_NOMATCH;
}

void globfree(glob_t *result) {
    while (result->gl_pathc > 0) free(result->gl_pathv[result->gl_offs + --result->gl_pathc]);
    free(result->gl_pathv);
    result->gl_pathv = NULL;
}
