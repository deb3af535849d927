/* Translates POSIX's regular expressions, with GNU's escapes, into the steps of <weir/regex.h>.
 *
 * Jumps are relative, so the steps of an expression can be moved and copied as they are. */

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <wctype.h>
#include <weir/regex.h>

enum { STEP_LIMIT = 1 << 22, UNBOUNDED = -1, FIRST_LOOP = -1 };

struct parser {
    const char *at;
    int flags, error;
    struct __step *steps;
    struct __set *sets;
    int length, room, set_count, groups, depth, loops, has_references;
    /* The groups up to the ninth that can be referred to here, as bits. */
    int closed_groups;
};

static void fail(struct parser *p, int error) { p->error = p->error ?: error; }

static int reserve(struct parser *p, long more) {
    if (p->length + more > STEP_LIMIT) fail(p, REG_ESIZE);
    if (!p->error && p->length + more > p->room) {
        struct __step *steps = reallocarray(p->steps, p->room = 2 * (p->length + more), sizeof *steps);
        if (steps) p->steps = steps;
        else fail(p, REG_ESPACE);
    }
    return !p->error;
}

static void insert(struct parser *p, int index, enum __operation operation, int operand) {
    if (!reserve(p, 1)) return;
    memmove(p->steps + index + 1, p->steps + index, (p->length++ - index) * sizeof *p->steps);
    p->steps[index] = (struct __step){operation, operand};
}

static void emit(struct parser *p, enum __operation operation, int operand) {
    insert(p, p->length, operation, operand);
}

/* The length of an operator, if that comes next. In a basic expression, all but `*` need a backslash. */
static int peek(const struct parser *p, char operator) {
    if (p->flags & REG_EXTENDED || operator == '*') return *p->at == operator;
    return p->at[0] == '\\' && p->at[1] == operator ? 2 : 0;
}

static int eat(struct parser *p, char operator) {
    int length = peek(p, operator);
    p->at += length;
    return length;
}

/* Without regard to case, both the expression and the text are taken in capitals. */
static int fold(const struct parser *p, unsigned char c) { return p->flags & REG_ICASE ? toupper(c) : c; }

static void include(struct __set *set, int c) { set->__bits[c / 64] |= 1UL << c % 64; }

static void include_class(struct parser *p, struct __set *set, const char *name) {
    wctype_t class = wctype(p->flags & REG_ICASE && !strcmp(name, "lower") ? "upper" : name);
    if (!class) fail(p, REG_ECTYPE);
    for (int c = 0; c < 128; c++)
        if (iswctype(c, class)) include(set, c);
}

static void emit_set(struct parser *p, struct __set set, int is_negated) {
    for (int i = 0; is_negated && i < 4; i++) set.__bits[i] = ~set.__bits[i];
    struct __set *sets = reallocarray(p->sets, p->set_count + 1, sizeof *sets);
    if (!sets) return fail(p, REG_ESPACE);
    (p->sets = sets)[p->set_count] = set;
    emit(p, __SET, p->set_count++);
}

/* Reads a member of a set and gives it. A class is added at once, and gives -1 since it cannot bound a range. */
static int parse_member(struct parser *p, struct __set *set) {
    char kind = p->at[0] == '[' && p->at[1] && strchr(":.=", p->at[1]) ? p->at[1] : 0, name[32] = "";
    if (!kind) return fold(p, *p->at++);
    const char *start = p->at + 2, *end = strstr(start, (char[]){kind, ']', 0});
    if (!end || end - start >= sizeof name) return fail(p, REG_EBRACK), -1;
    memcpy(name, start, end - start);
    p->at = end + 2;
    if (kind == ':') return include_class(p, set, name), -1;
    if (end - start != 1) fail(p, REG_ECOLLATE);
    return kind == '.' ? fold(p, *name) : (include(set, fold(p, *name)), -1);
}

static void parse_set(struct parser *p) {
    struct __set set = {0};
    int is_negated = *p->at == '^';
    const char *start = p->at += is_negated;
    if (!*start) return fail(p, REG_BADPAT);
    if (is_negated && p->flags & REG_NEWLINE) include(&set, '\n');
    while (!p->error && (*p->at != ']' || p->at == start)) {
        if (!*p->at) return fail(p, REG_EBRACK);
        if (*p->at == '-' && p->at != start && p->at[1] != ']') return fail(p, REG_ERANGE);
        int first = parse_member(p, &set), last = first;
        if (first >= 0 && p->at[0] == '-' && p->at[1] != ']') {
            if (!*++p->at) return fail(p, REG_EBRACK);
            if ((last = parse_member(p, &set)) < first) return fail(p, REG_ERANGE);
        }
        while (first >= 0 && first <= last) include(&set, first++);
    }
    p->at += !p->error;
    emit_set(p, set, is_negated);
}

/* Gives whether what it has read can be repeated. */
static int parse_escape(struct parser *p) {
    char c = *p->at;
    if (!c) return fail(p, REG_EESCAPE), 0;
    p->at++;
    if (strchr("bB<>`'", c)) return emit(p, __ANCHOR, c), 0;
    if (c >= '1' && c <= '9') {
        if (!(p->closed_groups >> (c - '0') & 1)) fail(p, REG_ESUBREG);
        p->has_references = 1;
        emit(p, __REFERENCE, c - '0');
    } else if (strchr("wWsS", c)) {
        struct __set set = {0};
        include_class(p, &set, tolower(c) == 'w' ? "alnum" : "space");
        if (tolower(c) == 'w') include(&set, '_');
        emit_set(p, set, isupper(c));
    } else {
        emit(p, __CHARACTER, fold(p, c));
    }
    return 1;
}

static void parse_choices(struct parser *p);

static void parse_group(struct parser *p) {
    int number = ++p->groups;
    emit(p, __SAVE, 2 * number);
    p->depth++, parse_choices(p), p->depth--;
    if (!eat(p, ')')) fail(p, REG_EPAREN);
    emit(p, __SAVE, 2 * number + 1);
    if (number <= 9) p->closed_groups |= 1 << number;
}

/* Gives whether what it has read can be repeated. In a basic expression, what has no meaning where it stands is
   an ordinary character. */
static int parse_atom(struct parser *p, int is_first) {
    int is_extended = p->flags & REG_EXTENDED;
    if (eat(p, '(')) return parse_group(p), 1;
    if (peek(p, '{') || (is_extended && strchr("*+?", *p->at))) return fail(p, REG_BADRPT), 0;
    if (!is_extended && peek(p, ')')) return fail(p, REG_EPAREN), 0;
    char c = *p->at++;
    if (c == '\\') return parse_escape(p);
    int is_last = !*p->at || peek(p, ')') || peek(p, '|');
    if ((c == '^' && (is_extended || is_first)) || (c == '$' && (is_extended || is_last)))
        return emit(p, __ANCHOR, c), 0;
    if (c == '[') parse_set(p);
    else if (c == '.') emit_set(p, (struct __set){{1 | (p->flags & REG_NEWLINE ? 1 << '\n' : 0)}}, 1);
    else emit(p, __CHARACTER, fold(p, c));
    return 1;
}

static int parse_count(struct parser *p, int usual) {
    if (!isdigit(*p->at)) return usual;
    int count = 0;
    for (; isdigit(*p->at); p->at++) count = count > RE_DUP_MAX ? count : 10 * count + *p->at - '0';
    return count;
}

/* Reads the rest of a `{least,most}`. */
static void parse_bounds(struct parser *p, int *least, int *most) {
    const char *start = p->at;
    *least = *most = parse_count(p, 0);
    if (*p->at == ',') p->at++, *most = parse_count(p, UNBOUNDED);
    if (p->at == start || !eat(p, '}'))
        fail(p, strstr(p->at, p->flags & REG_EXTENDED ? "}" : "\\}") ? REG_BADBR : REG_EBRACE);
    if (*most != UNBOUNDED && *most < *least) fail(p, REG_BADBR);
    if (*least > RE_DUP_MAX || *most > RE_DUP_MAX) fail(p, REG_ESIZE);
}

static void emit_copy(struct parser *p, int start, int size) {
    if (reserve(p, size)) memcpy(p->steps + p->length, p->steps + start, size * sizeof *p->steps), p->length += size;
}

/* Repeats the steps from `start` on. A round that is neither the first nor required must take something. */
static void repeat(struct parser *p, int start, int least, int most) {
    int size = p->length - start, may_be_empty = size != 1 || p->steps[start].__operation > __SET;
    if (may_be_empty && least == 0 && most != 0) {
        repeat(p, start, 1, most);
        return insert(p, start, __FORK, p->length - start + 1);
    }
    for (int i = 0; i < least; i++) emit_copy(p, start, size);
    int is_loop = most == UNBOUNDED, round_size = 1 + size + 2 * may_be_empty + is_loop;
    int place = may_be_empty ? FIRST_LOOP - p->loops++ : 0;
    for (int left = is_loop ? 1 : most - least; left > 0 && !p->error; left--) {
        emit(p, __FORK, left * round_size);
        if (may_be_empty) emit(p, __SAVE, place);
        emit_copy(p, start, size);
        if (may_be_empty) emit(p, __PROGRESS, place);
        if (is_loop) emit(p, __JUMP, 1 - round_size);
    }
    if (!p->error) memmove(p->steps + start, p->steps + start + size, ((p->length -= size) - start) * sizeof *p->steps);
}

static void parse_repeats(struct parser *p, int start) {
    for (int is_first = 1; !p->error; is_first = 0) {
        int least = 0, most = UNBOUNDED;
        if (!is_first && !(p->flags & REG_EXTENDED) && (peek(p, '*') || peek(p, '{'))) fail(p, REG_BADRPT);
        else if (eat(p, '+')) least = 1;
        else if (eat(p, '?')) most = 1;
        else if (eat(p, '{')) parse_bounds(p, &least, &most);
        else if (!eat(p, '*')) return;
        if (!p->error) repeat(p, start, least, most);
    }
}

static void parse_sequence(struct parser *p) {
    for (int is_first = 1; !p->error && *p->at && !peek(p, '|') && !(p->depth && peek(p, ')')); is_first = 0) {
        int start = p->length;
        if (parse_atom(p, is_first)) parse_repeats(p, start);
    }
}

/* Each choice but the last ends in a jump. Until the end is known, that holds the index of the one before. */
static void parse_choices(struct parser *p) {
    int latest_jump = -1, closed_before = p->closed_groups, closed_in_any = 0;
    for (int start = p->length; parse_sequence(p), !p->error && eat(p, '|'); start = p->length) {
        insert(p, start, __FORK, p->length - start + 2);
        emit(p, __JUMP, latest_jump);
        latest_jump = p->length - 1;
        closed_in_any |= p->closed_groups, p->closed_groups = closed_before;
    }
    p->closed_groups |= closed_in_any;
    for (int jump = latest_jump; jump >= 0 && !p->error; jump = latest_jump) {
        latest_jump = p->steps[jump].__operand;
        p->steps[jump].__operand = p->length - jump;
    }
}

int regcomp(regex_t *regex, const char *expression, int flags) {
    struct parser p = {expression, flags};
    parse_choices(&p);
    emit(&p, __MATCH, 0);
    struct __regex *program = p.error ? NULL : malloc(sizeof *program);
    *regex = (regex_t){p.groups, program};
    if (!program) return free(p.steps), free(p.sets), p.error ?: REG_ESPACE;
    *program = (struct __regex){p.steps, p.sets, flags, 2 * (p.groups + 1) + p.loops, 0, p.has_references};
    for (struct __step *step = p.steps; step < p.steps + p.length; step++) {
        if (step->__operation == __FORK) step->__fork_number = program->__forks++;
        /* The registers of loops were counted from the end. */
        else if (step->__operation != __JUMP && step->__operand < 0) step->__operand += program->__registers;
    }
    return 0;
}

void regfree(regex_t *regex) {
    if (regex->__program) free(regex->__program->__steps), free(regex->__program->__sets), free(regex->__program);
    regex->__program = NULL;
}

size_t regerror(int error, const regex_t *regex, char *to, size_t room) {
    static const char *const messages[] = {
        "Success", "No match", "Invalid regular expression", "Invalid collation character",
        "Invalid character class name", "Trailing backslash", "Invalid back reference",
        "Unmatched [, [^, [:, [., or [=", "Unmatched ( or \\(", "Unmatched \\{", "Invalid content of \\{\\}",
        "Invalid range end", "Memory exhausted", "Invalid preceding regular expression",
        "Premature end of regular expression", "Regular expression too big", "Unmatched ) or \\)",
    };
    return strlcpy(to, error >= 0 && error <= REG_ERPAREN ? messages[error] : "Unknown error", room) + 1;
}
