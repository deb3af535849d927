/* A stack machine with a switch loop, running a small Forth-like program that it first compiles. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum opcode {
    ADD, SUBTRACT, MULTIPLY, DIVIDE, MODULO, LESS, EQUAL, DUP, DROP, SWAP, OVER, FETCH, STORE, RETURN,
    PUSH, JUMP, JUMP_IF_ZERO, CALL
};

/* The words that compile to one instruction, in the order of their opcodes. */
static const char *const primitives[] = {"+",   "-",    "*",    "/",    "mod", "<", "=",
                                         "dup", "drop", "swap", "over", "@",   "!", ";"};

/* `main` adds to cell 0 the Collatz steps and a greatest common divisor for each number up to its argument. */
static char source[] =
    ": tally 0 @ + 0 ! ; "
    ": next dup 2 mod if 3 * 1 + else 2 / then ; "
    ": steps 0 swap begin 1 over < while next swap 1 + swap repeat drop ; "
    ": gcd begin dup while swap over mod repeat drop ; "
    ": main begin dup while dup steps tally dup 5040 gcd tally 1 - repeat drop ; ";

struct machine {
    int code[256], size;
    struct { const char *name; int address; } words[16];
    int word_count;
    int32_t cells[16];
};

static int emit(struct machine *m, enum opcode opcode, int operand) {
    m->code[m->size++] = opcode;
    if (opcode >= PUSH)
        m->code[m->size++] = operand;
    return m->size - 1;
}

static void compile_word(struct machine *m, const char *word) {
    for (int i = 0; i <= RETURN; i++) {
        if (strcmp(word, primitives[i]) == 0) {
            emit(m, i, 0);
            return;
        }
    }
    for (int i = 0; i < m->word_count; i++) {
        if (strcmp(word, m->words[i].name) == 0) {
            emit(m, CALL, m->words[i].address);
            return;
        }
    }
    emit(m, PUSH, atoi(word));
}

static void compile(struct machine *m, char *text) {
    int open[16], depth = 0;
    for (char *word = strtok(text, " "); word; word = strtok(NULL, " ")) {
        if (strcmp(word, ":") == 0) {
            m->words[m->word_count].name = strtok(NULL, " ");
            m->words[m->word_count++].address = m->size;
        } else if (strcmp(word, "if") == 0 || strcmp(word, "while") == 0) {
            open[depth++] = emit(m, JUMP_IF_ZERO, 0);
        } else if (strcmp(word, "else") == 0) {
            int skip = emit(m, JUMP, 0);
            m->code[open[depth - 1]] = m->size;
            open[depth - 1] = skip;
        } else if (strcmp(word, "then") == 0) {
            m->code[open[--depth]] = m->size;
        } else if (strcmp(word, "begin") == 0) {
            open[depth++] = m->size;
        } else if (strcmp(word, "repeat") == 0) {
            depth -= 2;
            emit(m, JUMP, open[depth]);
            m->code[open[depth + 1]] = m->size;
        } else {
            compile_word(m, word);
        }
    }
}

static void run(struct machine *m, int pc, int32_t argument) {
    int32_t stack[64] = {argument}, *top = stack, held;
    int returns[16], depth = 0;
    for (;;) {
        switch (m->code[pc++]) {
        case ADD: top--; top[0] += top[1]; break;
        case SUBTRACT: top--; top[0] -= top[1]; break;
        case MULTIPLY: top--; top[0] *= top[1]; break;
        case DIVIDE: top--; top[0] /= top[1]; break;
        case MODULO: top--; top[0] %= top[1]; break;
        case LESS: top--; top[0] = top[0] < top[1]; break;
        case EQUAL: top--; top[0] = top[0] == top[1]; break;
        case DUP: top++; top[0] = top[-1]; break;
        case DROP: top -= top > stack; break;
        case SWAP: held = top[0]; top[0] = top[-1]; top[-1] = held; break;
        case OVER: top++; top[0] = top[-2]; break;
        case FETCH: top[0] = m->cells[top[0]]; break;
        case STORE: m->cells[top[0]] = top[-1]; top -= 2; break;
        case PUSH: *++top = m->code[pc++]; break;
        case JUMP: pc = m->code[pc]; break;
        case JUMP_IF_ZERO: pc = *top-- ? pc + 1 : m->code[pc]; break;
        case CALL: returns[depth++] = pc + 1; pc = m->code[pc]; break;
        case RETURN:
            if (depth == 0)
                return;
            pc = returns[--depth];
            break;
        }
    }
}

int main(int argc, char **argv) {
    int scale = argc > 1 ? atoi(argv[1]) : 100;
    static struct machine machine;
    compile(&machine, source);
    for (int round = 0; round < scale; round++)
        run(&machine, machine.words[machine.word_count - 1].address, 250 + round % 100);
    printf("%d words of code, tally %d\n", machine.size, machine.cells[0]);
    return 0;
}
