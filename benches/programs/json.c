/* Writes JSON documents, parses them into trees by recursive descent, and walks the trees. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef enum { NOTHING, BOOLEAN, NUMBER, STRING, ARRAY, OBJECT } Kind;

typedef struct Value {
    Kind kind;
    char *key;
    struct Value *sibling;
    union {
        int truth;
        double number;
        char *string;
        struct Value *first;
    } as;
} Value;

typedef struct {
    char *bytes;
    size_t length, capacity;
} Buffer;

typedef struct {
    const char *at;
} Parser;

static void push(Buffer *buffer, char byte) {
    if (buffer->length == buffer->capacity) {
        buffer->capacity = buffer->capacity ? buffer->capacity * 2 : 16;
        buffer->bytes = realloc(buffer->bytes, buffer->capacity);
    }
    buffer->bytes[buffer->length++] = byte;
}

static void append(Buffer *buffer, const char *text) {
    while (*text)
        push(buffer, *text++);
}

static uint32_t choose(uint32_t options) {
    static uint32_t state = 2024;
    state = state * 747796405u + 2891336453u;
    return (state >> 12) % options;
}

static void write_value(Buffer *out, int depth) {
    static const char *const strings[] = {"\"id\"", "\"name\"", "\"a \\\"quoted\\\" word\"", "\"position\"",
                                          "\"two\\nlines\"", "\"the quick brown fox\""};
    static const char *const words[] = {"true", "false", "null"};
    uint32_t kind = depth > 3 ? 3 + choose(2) : choose(depth > 0 ? 5 : 3);
    if (kind == 0) {
        append(out, words[choose(3)]);
    } else if (kind == 1) {
        char digits[16];
        snprintf(digits, sizeof digits, "%d.25", (int)choose(200000) - 50000);
        append(out, digits);
    } else if (kind == 2) {
        append(out, strings[choose(6)]);
    } else {
        append(out, kind == 3 ? "[" : "{\n    ");
        for (uint32_t left = 3 + choose(4); left > 0; left--) {
            if (kind == 4) {
                append(out, strings[choose(6)]);
                append(out, ": ");
            }
            write_value(out, depth - 1);
            append(out, left > 1 ? ", " : "");
        }
        append(out, kind == 3 ? "]" : "\n}");
    }
}

static int accept(Parser *parser, char wanted) {
    while (*parser->at == ' ' || *parser->at == '\n' || *parser->at == '\t')
        parser->at++;
    if (*parser->at != wanted)
        return 0;
    parser->at++;
    return 1;
}

static void expect(Parser *parser, char wanted) {
    if (!accept(parser, wanted)) {
        fprintf(stderr, "expected '%c' before \"%.10s\"\n", wanted, parser->at);
        exit(1);
    }
}

static int accept_word(Parser *parser, const char *word) {
    size_t length = strlen(word);
    if (*parser->at != *word || strncmp(parser->at, word, length) != 0)
        return 0;
    parser->at += length;
    return 1;
}

/* What follows an opening quote. */
static char *parse_string(Parser *parser) {
    Buffer text = {0};
    for (char c; (c = *parser->at++) != '"';) {
        if (c == '\\') {
            c = *parser->at++;
            c = c == 'n' ? '\n' : c == 't' ? '\t' : c;
        }
        push(&text, c);
    }
    push(&text, '\0');
    return text.bytes;
}

static double parse_number(Parser *parser) {
    double sign = accept(parser, '-') ? -1 : 1, digits = 0, divisor = 1;
    while (*parser->at >= '0' && *parser->at <= '9')
        digits = digits * 10 + (*parser->at++ - '0');
    if (*parser->at == '.')
        for (parser->at++; *parser->at >= '0' && *parser->at <= '9'; divisor *= 10)
            digits = digits * 10 + (*parser->at++ - '0');
    return sign * digits / divisor;
}

static Value *parse_value(Parser *parser);

static void parse_members(Parser *parser, Value *parent, Kind kind) {
    parent->kind = kind;
    Value **tail = &parent->as.first;
    do {
        char *key = NULL;
        if (kind == OBJECT) {
            expect(parser, '"');
            key = parse_string(parser);
            expect(parser, ':');
        }
        *tail = parse_value(parser);
        (*tail)->key = key;
        tail = &(*tail)->sibling;
    } while (accept(parser, ','));
    expect(parser, kind == OBJECT ? '}' : ']');
}

static Value *parse_value(Parser *parser) {
    Value *value = calloc(1, sizeof *value);
    if (accept(parser, '{')) {
        parse_members(parser, value, OBJECT);
    } else if (accept(parser, '[')) {
        parse_members(parser, value, ARRAY);
    } else if (accept(parser, '"')) {
        value->kind = STRING;
        value->as.string = parse_string(parser);
    } else if (accept_word(parser, "true")) {
        value->kind = BOOLEAN;
        value->as.truth = 1;
    } else if (accept_word(parser, "false")) {
        value->kind = BOOLEAN;
    } else if (!accept_word(parser, "null")) {
        value->kind = NUMBER;
        value->as.number = parse_number(parser);
    }
    return value;
}

/* Frees a tree, and gives a sum over all that it held. */
static double consume(Value *value) {
    double sum = value->key && strcmp(value->key, "name") == 0;
    switch (value->kind) {
    case NOTHING: break;
    case BOOLEAN: sum += value->as.truth; break;
    case NUMBER: sum += value->as.number; break;
    case STRING:
        sum += (double)strlen(value->as.string);
        free(value->as.string);
        break;
    case ARRAY:
    case OBJECT:
        for (Value *child = value->as.first, *next; child; child = next) {
            next = child->sibling;
            sum += consume(child);
        }
    }
    free(value->key);
    free(value);
    return sum;
}

int main(int argc, char **argv) {
    int scale = argc > 1 ? atoi(argv[1]) : 100;
    size_t bytes = 0;
    double sum = 0;
    for (int round = 0; round < scale; round++) {
        Buffer document = {0};
        write_value(&document, 6);
        push(&document, '\0');
        for (int reader = 0; reader < 3; reader++) {
            Parser parser = {document.bytes};
            sum += consume(parse_value(&parser));
        }
        bytes += document.length;
        free(document.bytes);
    }
    printf("%zu bytes, sum %.2f\n", bytes, sum);
    return 0;
}
