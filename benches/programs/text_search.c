/* Searches generated text in three ways: Knuth-Morris-Pratt, Horspool, and wildcard patterns line by line. */
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define TEXT_LENGTH 24000
#define LONGEST_PATTERN 16

static int count_with_borders(const char *text, const char *pattern) {
    int length = (int)strlen(pattern), border[LONGEST_PATTERN + 1] = {0};
    for (int i = 1, k = 0; i < length; i++) {
        while (k > 0 && pattern[i] != pattern[k])
            k = border[k];
        if (pattern[i] == pattern[k])
            k++;
        border[i + 1] = k;
    }
    int found = 0, matched = 0;
    for (; *text; text++) {
        while (matched > 0 && *text != pattern[matched])
            matched = border[matched];
        if (*text == pattern[matched] && ++matched == length) {
            found++;
            matched = border[matched];
        }
    }
    return found;
}

static int count_with_skips(const char *text, size_t text_length, const char *pattern) {
    size_t length = strlen(pattern), skip[256];
    for (int c = 0; c < 256; c++)
        skip[c] = length;
    for (size_t i = 0; i + 1 < length; i++)
        skip[(unsigned char)pattern[i]] = length - 1 - i;
    int found = 0;
    for (size_t at = 0; at + length <= text_length; at += skip[(unsigned char)text[at + length - 1]]) {
        size_t i = length;
        while (i > 0 && text[at + i - 1] == pattern[i - 1])
            i--;
        found += i == 0;
    }
    return found;
}

/* Whether `c` is in the set that starts after a '['. Leaves `*pattern` at the closing bracket. */
static bool in_set(const char **pattern, char c) {
    bool found = false;
    const char *p = *pattern;
    for (; *p != ']'; p++) {
        if (p[1] == '-') {
            found |= p[0] <= c && c <= p[2];
            p += 2;
        } else {
            found |= *p == c;
        }
    }
    *pattern = p;
    return found;
}

/* Whether the line at `text` matches a pattern with `*`, `?` and `[a-c]`. */
static bool glob(const char *pattern, const char *text) {
    for (; *pattern; pattern++, text++) {
        if (*pattern == '*') {
            while (!glob(pattern + 1, text))
                if (*text++ == '\n')
                    return false;
            return true;
        }
        if (*text == '\n')
            return false;
        if (*pattern == '[') {
            pattern++;
            if (!in_set(&pattern, *text))
                return false;
        } else if (*pattern != '?' && *pattern != *text) {
            return false;
        }
    }
    return *text == '\n';
}

static int count_lines(const char *text, const char *pattern) {
    int found = 0;
    for (const char *line = text; *line; line = strchr(line, '\n') + 1)
        found += glob(pattern, line);
    return found;
}

int main(int argc, char **argv) {
    static const char *const needles[] = {"tea", "eaten", "tattoo", "no one"};
    static const char *const globs[] = {"*te?*[n-t]o*ea*", "[a-e]*on*", "*t?e*[ao]"};
    static char text[TEXT_LENGTH + 1];
    int scale = argc > 1 ? atoi(argv[1]) : 100;
    int by_borders = 0, by_skips = 0, lines = 0;
    unsigned seed = 31337;
    for (int round = 0; round < scale; round++) {
        for (int i = 0; i < TEXT_LENGTH; i++) {
            seed = seed * 134775813u + 1;
            text[i] = i % 60 == 59 ? '\n' : "eeettaaoonnis h "[seed >> 28];
        }
        for (size_t i = 0; i < sizeof needles / sizeof *needles; i++) {
            by_borders += count_with_borders(text, needles[i]);
            by_skips += count_with_skips(text, TEXT_LENGTH, needles[i]);
        }
        for (size_t i = 0; i < sizeof globs / sizeof *globs; i++)
            lines += count_lines(text, globs[i]);
    }
    printf("matches %d and %d, lines %d\n", by_borders, by_skips, lines);
    return by_borders != by_skips;
}
