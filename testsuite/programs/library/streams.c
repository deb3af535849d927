// Streams, on files that need no grant: reading, writing, seeking and the end of input.
#define _GNU_SOURCE
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void state(const char *step, FILE *file) {
    printf("%s: at %ld, end %d, error %d\n", step, ftell(file), !!feof(file), !!ferror(file));
}

static void in_turn(FILE *file) {
    char line[8];
    fputs("first line\nsecond\n\nlast", file);
    state("written", file);
    rewind(file);
    while (fgets(line, sizeof line, file)) printf("[%.*s]", (int)strcspn(line, "\n"), line);
    state("read", file);
    ungetc('!', file);
    state("pushed back", file);
    putchar(getc(file));
    printf(" %d\n", getc(file));
}

static void at_random(FILE *file) {
    char block[10] = "";
    fpos_t mark;
    fseek(file, -4, SEEK_END);
    fgetpos(file, &mark);
    printf("%zu %s\n", fread(block, 3, 3, file), block);
    fsetpos(file, &mark);
    fwrite("LAST", 2, 2, file);
    fseek(file, 3, SEEK_CUR);
    fputc('.', file);
    fseek(file, -6, SEEK_CUR);
    for (int c; (c = fgetc(file)) != EOF;) printf("%02x", c);
    int status = fseek(file, -1, SEEK_SET);
    printf(" %d %d\n", status, errno == EINVAL);
}

static void by_lines(FILE *file) {
    char *line = NULL;
    size_t size = 0;
    fprintf(file, "%1000s\n", "long");
    rewind(file);
    for (ssize_t length; (length = getline(&line, &size, file)) >= 0;) printf("%zd ", length);
    rewind(file);
    getdelim(&line, &size, ' ', file);
    printf("[%s]\n", line);
    free(line);
}

static void large(FILE *file) {
    long sum = 0;
    for (int i = 0; i < 20000; i++) fwrite_unlocked(&i, sizeof i, 1, file);
    fseek(file, 0, SEEK_SET);
    for (int i; fread_unlocked(&i, sizeof i, 1, file);) sum += i;
    printf("%ld\n", sum);
    state("large", file);
    clearerr(file);
    state("cleared", file);
}

int main(void) {
    FILE *file = tmpfile();
    in_turn(file), at_random(file), by_lines(file);
    printf("%d\n", fclose(file));
    large(tmpfile());
    if (!fopen("no/such/file", "r")) puts(strerror(errno));
    FILE *sink = fopen("/dev/null", "w");
    printf("%d", fgetc(sink));
    printf(" %d %d\n", !!ferror(sink), fileno(stderr));
}
