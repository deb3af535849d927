/* The shell's patterns. */

#include <ctype.h>
#include <fnmatch.h>
#include <string.h>
#include <wctype.h>

static int fold(unsigned char c, int flags) { return flags & FNM_CASEFOLD ? tolower(c) : c; }

/* Reads one character of a set, which may be escaped or written as `[.c.]` or `[=c=]`. */
static int read_member(const char **at, int flags) {
    const char *p = *at;
    if (p[0] == '[' && (p[1] == '.' || p[1] == '=') && p[2] && p[3] == p[1] && p[4] == ']')
        return *at += 5, fold(p[2], flags);
    if (*p == '\\' && !(flags & FNM_NOESCAPE) && p[1]) p++;
    *at = p + 1;
    return fold(*p, flags);
}

/* Tests a character against the set that follows a `[`. Gives the end of the set, or null if it has none. */
static const char *test_set(const char *p, unsigned char c, int flags, int *matches) {
    int is_negated = *p == '!' || *p == '^', is_member = 0, is_valid = 1;
    p += is_negated;
    do {
        if (!*p) return NULL;
        size_t length = p[0] == '[' && p[1] == ':' ? strspn(p + 2, "abcdefghijklmnopqrstuvwxyz") : 0;
        if (length && p[length + 2] == ':' && p[length + 3] == ']') {
            char name[8] = "";
            wctype_t class = length < sizeof name ? wctype(memcpy(name, p + 2, length)) : 0;
            is_valid &= class || is_member;
            is_member |= iswctype(c, class) != 0;
            p += length + 4;
            continue;
        }
        int first = read_member(&p, flags), last = first;
        if (p[0] == '-' && p[1] && p[1] != ']') p++, last = read_member(&p, flags);
        is_member |= first <= fold(c, flags) && fold(c, flags) <= last;
    } while (*p != ']');
    *matches = is_valid && is_member != is_negated;
    return p + 1;
}

/* Gives the rest of the pattern, if its first element matches a character. */
static const char *match_one(const char *pattern, char c, int is_special, int flags) {
    int matches;
    const char *rest = *pattern == '[' ? test_set(pattern + 1, c, flags, &matches) : NULL;
    if (rest) return matches && !is_special ? rest : NULL;
    if (*pattern == '?') return is_special ? NULL : pattern + 1;
    if (*pattern == '\\' && !(flags & FNM_NOESCAPE)) pattern++;
    return fold(*pattern, flags) == fold(c, flags) ? pattern + 1 : NULL;
}

/* Whether only the character itself matches it: a slash in a path, or the period that starts a name. */
static int is_special(const char *at, const char *start, int flags) {
    if (*at == '.' && flags & FNM_PERIOD) return at == start || (flags & FNM_PATHNAME && at[-1] == '/');
    return *at == '/' && flags & FNM_PATHNAME;
}

/* Only the latest star ever needs to take more, so the time is at most the product of the lengths. */
int fnmatch(const char *pattern, const char *start, int flags) {
    const char *text = start, *after_star = NULL, *star_end = NULL, *rest;
    for (;;) {
        if (*pattern == '*') {
            if (*text == '.' && is_special(text, start, flags)) return FNM_NOMATCH;
            after_star = ++pattern, star_end = text;
        } else if (!*pattern && (!*text || (*text == '/' && flags & FNM_LEADING_DIR))) {
            return 0;
        } else if (*text && (rest = match_one(pattern, *text, is_special(text, start, flags), flags))) {
            pattern = rest, text++;
        } else if (after_star && *star_end && !is_special(star_end, start, flags)) {
            pattern = after_star, text = ++star_end;
        } else {
            return FNM_NOMATCH;
        }
    }
}
