/* Command-line options, with GNU's habit of finding them after operands too. */

#include <getopt.h>
#include <stdio.h>
#include <string.h>

char *optarg;
int optind = 1, opterr = 1, optopt = '?';

/* The unread letters of a group such as `-abc`. */
static const char *letters;

/* The operands passed over so far lie in `argv[operands .. operands_end]`. */
static int operands = 1, operands_end = 1;

struct request {
    int argc;
    char **argv;
    const char *shorts;
    const struct option *longs;
    int *long_index;
    /* '+' stops at the first operand, '-' gives operands as option 1, and 0 passes over them. */
    char ordering;
};

#define COMPLAIN(request, format, ...) \
    (opterr && *(request)->shorts != ':' ? fprintf(stderr, "%s: " format, (request)->argv[0], __VA_ARGS__) : 0)

static int is_operand(const char *word) { return word[0] != '-' || !word[1]; }

static int missing_argument(const struct request *request) { return *request->shorts == ':' ? ':' : '?'; }

/* Moves the words read since the operands in front of them. */
static void gather_operands(char **argv) {
    for (; operands_end < optind; operands++, operands_end++) {
        char *word = argv[operands_end];
        memmove(argv + operands + 1, argv + operands, (operands_end - operands) * sizeof *argv);
        argv[operands] = word;
    }
}

/* Advances `optind` to the next word to read, and tells whether there is one. */
static int find_word(const struct request *request) {
    char **argv = request->argv;
    if (operands_end > optind) operands = operands_end = optind;
    gather_operands(argv);
    if (!request->ordering)
        while (optind < request->argc && is_operand(argv[optind])) operands_end = ++optind;
    if (optind < request->argc && strcmp(argv[optind], "--") == 0) {
        optind++;
        gather_operands(argv);
    } else if (optind < request->argc) {
        return request->ordering == '-' || !is_operand(argv[optind]);
    }
    optind = operands_end = operands;
    return 0;
}

static int short_option(const struct request *request) {
    char letter = *letters++;
    const char *rest = letters, *known = letter == ':' ? NULL : strchr(request->shorts, letter);
    int takes_argument = known && known[1] == ':';
    if (!*rest || takes_argument) {
        letters = NULL;
        optind++;
    }
    if (!known) {
        COMPLAIN(request, "invalid option -- '%c'\n", letter);
        optopt = letter;
        return '?';
    }
    if (takes_argument && *rest) {
        optarg = (char *)rest;
    } else if (takes_argument && known[2] != ':') {
        if (optind == request->argc) {
            COMPLAIN(request, "option requires an argument -- '%c'\n", letter);
            optopt = letter;
            return missing_argument(request);
        }
        optarg = request->argv[optind++];
    }
    return letter;
}

static int is_same_option(const struct option *a, const struct option *b) {
    return a->has_arg == b->has_arg && a->flag == b->flag && a->val == b->val;
}

/* The option that `name` spells or abbreviates. */
static const struct option *find_long(const struct option *option, const char *name, int *is_ambiguous) {
    const struct option *found = NULL;
    size_t length = strcspn(name, "=");
    for (*is_ambiguous = 0; option->name; option++) {
        if (strncmp(option->name, name, length) != 0) continue;
        if (!option->name[length]) {
            *is_ambiguous = 0;
            return option;
        }
        if (!found) found = option;
        else if (!is_same_option(found, option)) *is_ambiguous = 1;
    }
    return found;
}

static int long_option(const struct request *request, const char *dashes) {
    char *word = request->argv[optind++], *name = word + strlen(dashes), *equals = strchr(name, '=');
    int is_ambiguous;
    const struct option *option = find_long(request->longs, name, &is_ambiguous);
    if (!option || is_ambiguous) {
        if (option) COMPLAIN(request, "option '%s' is ambiguous\n", word);
        else COMPLAIN(request, "unrecognized option '%s'\n", word);
        optopt = 0;
        return '?';
    }
    if (equals && option->has_arg == no_argument) {
        COMPLAIN(request, "option '%s%s' doesn't allow an argument\n", dashes, option->name);
        optopt = option->val;
        return '?';
    }
    if (equals) {
        optarg = equals + 1;
    } else if (option->has_arg == required_argument) {
        if (optind == request->argc) {
            COMPLAIN(request, "option '%s%s' requires an argument\n", dashes, option->name);
            optopt = option->val;
            return missing_argument(request);
        }
        optarg = request->argv[optind++];
    }
    if (request->long_index) *request->long_index = option - request->longs;
    if (!option->flag) return option->val;
    *option->flag = option->val;
    return 0;
}

/* Whether a word with one dash is a long option, for `getopt_long_only`. */
static int looks_long(const struct request *request, const char *name) {
    int is_ambiguous;
    if (!strchr(request->shorts, name[0])) return 1;
    return name[1] && find_long(request->longs, name, &is_ambiguous);
}

static int next_option(struct request *request, int one_dash_will_do) {
    optarg = NULL;
    if (optind == 0) {
        optind = operands = operands_end = 1;
        letters = NULL;
    }
    if (*request->shorts == '+' || *request->shorts == '-') request->ordering = *request->shorts++;
    if (letters) return short_option(request);
    if (optind > request->argc || !find_word(request)) return -1;

    char *word = request->argv[optind];
    if (is_operand(word)) {
        optarg = request->argv[optind++];
        return 1;
    }
    if (request->longs && word[1] == '-') return long_option(request, "--");
    if (request->longs && one_dash_will_do && looks_long(request, word + 1)) return long_option(request, "-");
    letters = word + 1;
    return short_option(request);
}

int getopt(int argc, char *const *argv, const char *shorts) {
    return next_option(&(struct request){argc, (char **)argv, shorts}, 0);
}

int getopt_long(int argc, char *const *argv, const char *shorts, const struct option *longs, int *index) {
    return next_option(&(struct request){argc, (char **)argv, shorts, longs, index}, 0);
}

int getopt_long_only(int argc, char *const *argv, const char *shorts, const struct option *longs, int *index) {
    return next_option(&(struct request){argc, (char **)argv, shorts, longs, index}, 1);
}
