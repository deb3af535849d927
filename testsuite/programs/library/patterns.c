// Regular expressions, and the shell's patterns.
#define _GNU_SOURCE
#include <fnmatch.h>
#include <regex.h>
#include <stdio.h>
#include <string.h>

static void match(const char *expression, int flags, const char *text, int run_flags) {
    regex_t regex;
    regmatch_t groups[4] = {{2, 5}};
    char message[64];
    int error = regcomp(&regex, expression, flags);
    printf("%s:", expression);
    if (!error && !(error = regexec(&regex, text, 4, groups, run_flags)))
        for (size_t i = 0; i <= regex.re_nsub; i++) printf(" %d-%d", groups[i].rm_so, groups[i].rm_eo);
    regerror(error, &regex, message, sizeof message);
    printf(" %s\n", message);
    if (error <= REG_NOMATCH) regfree(&regex);
}

int main(void) {
    enum { E = REG_EXTENDED };
    match("a|ab|abc", E, "xabcd", 0);
    match("([a-z]+)@([[:alnum:].]+)", E, "to: me@example.org!", 0);
    match("(a|b)*(c)?d", E, "abad", 0);
    match("(a*)*", E, "b", 0);
    match("(b*){1,2}(c*)+", E, "bbcc", 0);
    match("x{2,3}(y{,2})", E, "xxxxyyy", 0);
    match("\\(a*\\)b\\1", 0, "aaabaa", 0);
    match("a+\\(b\\|c\\)\\{2\\}$", 0, "a+bc", 0);
    match("*a^b$c", 0, "*a^b$c", 0);
    match("[]^-]+[^]a]", E, "a]^-b", 0);
    match("\\<\\w+\\s\\W\\b", E, "-- on .x", 0);
    match("h[a-f]L+o", E | REG_ICASE, "HEllO", 0);
    match("^b.*$", E | REG_NEWLINE, "a\nbc\nd", 0);
    match("^a", E, "a", REG_NOTBOL);
    match("c.*$", E, "c.c.c.c", REG_STARTEND);
    char many[200] = "";
    match("(a|aa)+(a*)*b", E, memset(many, 'a', sizeof many - 1), 0);
    const char *faulty[] = {"(a", "[a", "a{2", "a{3,1}", "*a", "[z-a]", "[[:word:]]", "(a)\\2", "a\\", "[[.ab.]]"};
    for (size_t i = 0; i < sizeof faulty / sizeof *faulty; i++) match(faulty[i], E, "", 0);

    const char *pairs[][2] = {
        {"*.c", "dir/a.c"}, {"*/?.[ch]", "dir/a.h"}, {"*", ".hidden"}, {"d/*", "d/.x"}, {"\\*", "*"}, {"[!a-c]x", "Bx"},
        {"[[:digit:]]*z", "1az"}, {"[a", "[a"}, {"dir", "dir/file"}, {"a*b*c", "aXbXbc"}, {"[]]", "]"}, {"", ""},
    };
    const int flags[] = {
        0, FNM_PATHNAME, FNM_PERIOD, FNM_PATHNAME | FNM_PERIOD, FNM_NOESCAPE, FNM_CASEFOLD, FNM_LEADING_DIR,
    };
    for (size_t i = 0; i < sizeof pairs / sizeof *pairs; i++) {
        for (size_t j = 0; j < sizeof flags / sizeof *flags; j++)
            printf("%d", fnmatch(pairs[i][0], pairs[i][1], flags[j]));
        printf(" %s\n", pairs[i][0]);
    }
}
