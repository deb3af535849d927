/* Finds the longest of the leftmost matches. Its groups are those of the first way to it, where a repetition
 * prefers more and a choice the left.
 *
 * It backtracks through every way, but takes each fork only once at each position, since a second arrival could
 * reach nothing new. So the time is at most the product of the lengths, unless there are back references. */

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <weir/regex.h>

/* A way that is still to be tried, or if `step` is negative, the value to give back to the register `~step`. */
struct undo {
    int step, value;
};

struct matcher {
    const struct __regex *program;
    const unsigned char *text;
    int end, flags, is_out_of_memory;
    /* The registers of the way at hand, and of the best match so far. */
    int *registers, *best;
    struct undo *stack;
    size_t depth, stack_room;
    /* A bit for each fork at each position from `base` on. It grows only as far as the search goes. */
    unsigned char *taken;
    size_t taken_size;
    int base, furthest;
};

static void push(struct matcher *m, int step, int value) {
    if (m->depth == m->stack_room) {
        struct undo *stack = reallocarray(m->stack, 2 * m->depth + 32, sizeof *stack);
        if (!stack) return (void)(m->is_out_of_memory = 1);
        m->stack = stack, m->stack_room = 2 * m->depth + 32;
    }
    m->stack[m->depth++] = (struct undo){step, value};
}

static size_t bit_of(const struct matcher *m, int fork, int at) {
    return (size_t)(at - m->base) * m->program->__forks + fork;
}

static int is_first_arrival(struct matcher *m, int fork, int at) {
    if (m->program->__has_references) return 1;
    size_t bit = bit_of(m, fork, at);
    if (bit / 8 >= m->taken_size) {
        size_t size = bit / 4 + 64;
        unsigned char *taken = realloc(m->taken, size);
        if (!taken) return m->is_out_of_memory = 1, 0;
        memset(taken + m->taken_size, 0, size - m->taken_size);
        m->taken = taken, m->taken_size = size;
    }
    if (at > m->furthest) m->furthest = at;
    if (m->taken[bit / 8] >> bit % 8 & 1) return 0;
    m->taken[bit / 8] |= 1 << bit % 8;
    return 1;
}

/* Drops the record of forks once all of it lies behind the start. */
static void forget_before(struct matcher *m, int start) {
    if (start <= m->furthest) return;
    size_t used = m->furthest < m->base ? 0 : bit_of(m, 0, m->furthest + 1) / 8 + 1;
    if (used) memset(m->taken, 0, used < m->taken_size ? used : m->taken_size);
    m->base = start;
}

static int character_at(const struct matcher *m, int at) {
    return m->program->__flags & REG_ICASE ? toupper(m->text[at]) : m->text[at];
}

static int is_in_word(const struct matcher *m, int at) {
    return at >= 0 && at < m->end && (isalnum(m->text[at]) || m->text[at] == '_');
}

static int holds(const struct matcher *m, char anchor, int at) {
    int has_lines = m->program->__flags & REG_NEWLINE;
    switch (anchor) {
    case '^': return at == 0 ? !(m->flags & REG_NOTBOL) : has_lines && m->text[at - 1] == '\n';
    case '$': return at == m->end ? !(m->flags & REG_NOTEOL) : has_lines && m->text[at] == '\n';
    case '`': return at == 0;
    case '\'': return at == m->end;
    case '<': return !is_in_word(m, at - 1) && is_in_word(m, at);
    case '>': return is_in_word(m, at - 1) && !is_in_word(m, at);
    default: return (is_in_word(m, at - 1) != is_in_word(m, at)) == (anchor == 'b');
    }
}

/* Where the text of a group ends if it comes again at a position, or else -1. */
static int match_group(const struct matcher *m, int group, int at) {
    int start = m->registers[2 * group], end = m->registers[2 * group + 1];
    if (end < 0 || end - start > m->end - at) return -1;
    while (start < end)
        if (character_at(m, start++) != character_at(m, at++)) return -1;
    return at;
}

/* Follows one way, and gives where it has matched, or else -1. */
static int follow(struct matcher *m, int index, int at) {
    for (const struct __step *steps = m->program->__steps;; index++) {
        int operand = steps[index].__operand, c;
        switch (steps[index].__operation) {
        case __CHARACTER:
            if (at == m->end || character_at(m, at++) != operand) return -1;
            break;
        case __SET:
            if (at == m->end || (c = character_at(m, at++), !__HAS(&m->program->__sets[operand], c))) return -1;
            break;
        case __REFERENCE:
            if ((at = match_group(m, operand, at)) < 0) return -1;
            break;
        case __ANCHOR:
            if (!holds(m, operand, at)) return -1;
            break;
        case __SAVE: push(m, ~operand, m->registers[operand]), m->registers[operand] = at; break;
        case __PROGRESS:
            if (m->registers[operand] == at) return -1;
            break;
        case __JUMP: index += operand - 1; break;
        case __FORK:
            if (!is_first_arrival(m, steps[index].__fork_number, at)) return -1;
            push(m, index + operand, at);
            break;
        case __MATCH: return at;
        }
    }
}

/* Gives whether a match starts here. With `is_any_enough`, it need not be the longest. */
static int match_from(struct matcher *m, int start, int is_any_enough) {
    int longest = -1;
    forget_before(m, start);
    for (push(m, 0, start); m->depth > 0 && !m->is_out_of_memory;) {
        struct undo next = m->stack[--m->depth];
        int end = next.step < 0 ? (m->registers[~next.step] = next.value, -1) : follow(m, next.step, next.value);
        if (end <= longest) continue;
        memcpy(m->best, m->registers, m->program->__registers * sizeof *m->best);
        m->best[0] = start, m->best[1] = longest = end;
        if (is_any_enough || end == m->end) break;
    }
    return longest >= 0;
}

static int search(struct matcher *m, int start, int is_any_enough) {
    const struct __step *first = m->program->__steps;
    while (first->__operation == __SAVE) first++;
    int has_fixed_start = first->__operation == __CHARACTER && !(m->program->__flags & REG_ICASE);
    int is_anchored = first->__operation == __ANCHOR && first->__operand == '^' && !(m->program->__flags & REG_NEWLINE);
    for (; start <= m->end && !m->is_out_of_memory; start++) {
        if (has_fixed_start) {
            const unsigned char *found = memchr(m->text + start, first->__operand, m->end - start);
            if (!found) return 0;
            start = found - m->text;
        }
        if (match_from(m, start, is_any_enough)) return 1;
        if (is_anchored) return 0;
    }
    return 0;
}

int regexec(const regex_t *regex, const char *text, size_t count, regmatch_t *matches, int flags) {
    const struct __regex *program = regex->__program;
    int start = flags & REG_STARTEND ? matches->rm_so : 0, end = flags & REG_STARTEND ? matches->rm_eo : strlen(text);
    int *registers = reallocarray(NULL, 2 * program->__registers, sizeof *registers);
    if (!registers) return REG_ESPACE;
    memset(registers, -1, program->__registers * sizeof *registers);
    struct matcher m = {program, (const unsigned char *)text, end, flags, .furthest = -1};
    m.registers = registers, m.best = registers + program->__registers;
    if (program->__flags & REG_NOSUB) count = 0;
    int is_found = search(&m, start, count == 0) && !m.is_out_of_memory;
    for (size_t i = 0; is_found && i < count; i++)
        matches[i] = i <= regex->re_nsub ? (regmatch_t){m.best[2 * i], m.best[2 * i + 1]} : (regmatch_t){-1, -1};
    free(registers), free(m.stack), free(m.taken);
    return is_found ? 0 : m.is_out_of_memory ? REG_ESPACE : REG_NOMATCH;
}
