/* Functions on strings from GNU and X/Open. */

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

/* What `strerror_r` stands for under `_GNU_SOURCE`. Only an unknown number uses the buffer. */
char *__weir_gnu_strerror_r(int number, char *buffer, size_t room) {
    char first;
    if (strerror_r(number, &first, 1) != EINVAL) return strerror(number);
    return strerror_r(number, buffer, room), buffer;
}

/* Unlike that of <libgen.h>, it never changes the path. */
char *basename(const char *path) { return strrchr(path, '/') ? strrchr(path, '/') + 1 : (char *)path; }

void *rawmemchr(const void *bytes, int byte) { return memchr(bytes, byte, -1); }

/* Runs of digits compare as numbers, and those with a leading zero as fractions, which come first. */
int strverscmp(const char *a, const char *b) {
    size_t at = 0;
    while (a[at] == b[at] && a[at]) at++;
    size_t start = at, digits_a = strspn(a + at, "0123456789"), digits_b = strspn(b + at, "0123456789");
    while (start > 0 && isdigit(a[start - 1])) start--;
    int by_bytes = (unsigned char)a[at] - (unsigned char)b[at];
    if (!by_bytes || !isdigit(a[start]) || !isdigit(b[start])) return by_bytes;
    if (a[start] != '0' && b[start] != '0') return digits_a == digits_b ? by_bytes : digits_a < digits_b ? -1 : 1;
    int has_only_zeros = start < at && strspn(a + start, "0") >= at - start;
    return has_only_zeros && !digits_a != !digits_b ? (digits_a ? -1 : 1) : by_bytes;
}

int getsubopt(char **options, char *const *names, char **value) {
    char *option = *options, *end = option + strcspn(option, ",");
    if (!*option) return -1;
    *options = end + (*end != 0), *end = 0;
    size_t length = strcspn(option, "=");
    for (int i = 0; names[i]; i++)
        if (strlen(names[i]) == length && !strncmp(names[i], option, length))
            return *value = option[length] ? option + length + 1 : NULL, i;
    return *value = option, -1;
}
