// `getopt` and `getopt_long`, and the environment.
#include <getopt.h>
#include <libgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

extern char **environ;

static void parse(const char *line, const char *letters) {
    static int flag;
    static const struct option names[] = {
        {"all", no_argument, NULL, 'a'}, {"block", required_argument, NULL, 'b'},
        {"colour", optional_argument, NULL, 'c'}, {"count", no_argument, &flag, 5}, {0},
    };
    char *words[16];
    int count = 0;
    for (char *word = strtok(strdup(line), " "); word; word = strtok(NULL, " ")) words[count++] = word;
    words[count] = NULL;
    optind = opterr = 0;
    for (int c; (c = getopt_long(count, words, letters, names, NULL)) != -1;) {
        if (c == '?' || c == ':') printf("%c%d ", c, optopt);
        else printf("%c=%s ", c > 1 ? c : '0' + c, optarg ? optarg : "");
    }
    while (optind < count) printf("[%s]", words[optind++]);
    printf(" %d\n", flag);
}

int main(void) {
    parse("p -ab1 x -b 2 -c -cz -- -a", "ab:c::");
    parse("p x -a y", "+a");
    parse("p x -a y", "-a");
    parse("p -z - -b", ":b:");
    parse("p --all --block=1 --bl 2 file --colour --colour=red --co --count --none", "");
    setenv("WEIR_TEST", "one", 0), setenv("WEIR_TEST", "two", 0), putenv("WEIR_OTHER=three");
    printf("%s %s ", getenv("WEIR_TEST"), getenv("WEIR_OTHER"));
    unsetenv("WEIR_TEST");
    for (char **variable = environ; *variable; variable++)
        if (strncmp(*variable, "WEIR_TEST", 9) == 0 || strncmp(*variable, "WEIR_OTHER", 10) == 0) puts(*variable);
    printf("%s %s\n", basename(strdup("/usr/lib/")), dirname(strdup("file")));
}
