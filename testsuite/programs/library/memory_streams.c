// Streams over memory, and mappings.
#define _GNU_SOURCE
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#define SHOW(value) printf("%ld ", (long)(value))

static void growing(void) {
    char *text;
    size_t size;
    FILE *file = open_memstream(&text, &size);
    fflush(file), printf("[%s] %zu\n", text, size);
    fprintf(file, "%s %d", "hello", 42), putc('!', file), fflush(file), printf("[%s] %zu\n", text, size);
    fseek(file, 2, SEEK_SET), fputs("LL", file), fflush(file), printf("[%s] %zu\n", text, size);
    fseek(file, 12, SEEK_SET), fprintf(file, "%9000d", 1), SHOW(ftell(file)), SHOW(fileno(file));
    fclose(file), printf("%zu %zu %s\n", size, strlen(text), text + size - 2);
    free(text);
}

static void fixed(void) {
    char input[] = "12 apples\nrest", word[16], buffer[8] = "xxxxxxx";
    int number;
    FILE *file = fmemopen(input, strlen(input), "r");
    SHOW(fscanf(file, "%d %s", &number, word)), SHOW(number), SHOW(fputc('x', file)), SHOW(fseek(file, 99, SEEK_SET));
    fseek(file, -4, SEEK_END), SHOW(fread(word, 1, 16, file)), SHOW(feof(file)), fclose(file), puts(word);

    file = fmemopen(buffer, sizeof buffer, "w+");
    fputs("abc", file), fflush(file), printf("%s ", buffer), rewind(file), printf("%s ", fgets(word, 16, file));
    fseek(file, 0, SEEK_END), SHOW(fputs("defghijk", file) >= 0), SHOW(fflush(file)), SHOW(ferror(file));
    fclose(file), puts(buffer);

    file = fmemopen(strcpy(buffer, "ab"), sizeof buffer, "a");
    setbuf(file, NULL), SHOW(ftell(file)), fputc('c', file), printf("%s ", buffer);
    SHOW(fwrite("0123456789", 1, 10, file)), fclose(file), printf("%.8s\n", buffer);
}

static void mappings(void) {
    enum { PAGE = 4096, BOTH = PROT_READ | PROT_WRITE };
    char *pages = mmap(NULL, 4 * PAGE, BOTH, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    SHOW((size_t)pages % PAGE), SHOW(pages[4 * PAGE - 1]), memset(pages, 7, 4 * PAGE);
    SHOW(munmap(pages + PAGE, PAGE)), SHOW(msync(pages, 2 * PAGE, MS_SYNC)), SHOW(munmap(pages + 1, 1));
    SHOW(madvise(pages, PAGE, MADV_DONTNEED)), SHOW(pages[0]), SHOW(munmap(pages, PAGE)), SHOW(pages[3 * PAGE]);
    pages = mremap(pages + 2 * PAGE, 2 * PAGE, 9 * PAGE, MREMAP_MAYMOVE);
    SHOW(pages[PAGE]), SHOW(pages[8 * PAGE]);

    FILE *file = tmpfile();
    fprintf(file, "%4096stail", "head"), fflush(file);
    char *copy = mmap(NULL, PAGE + 4, BOTH, MAP_PRIVATE, fileno(file), 0);
    copy[PAGE] = 'T';
    SHOW(mmap(pages, 4, PROT_READ, MAP_PRIVATE | MAP_FIXED, fileno(file), PAGE) == pages), SHOW(ftell(file));
    printf("%s %s ", copy + PAGE - 4, pages), munmap(copy, PAGE + 4), munmap(pages, 9 * PAGE);
    SHOW(mmap(NULL, 0, BOTH, MAP_PRIVATE, fileno(file), 0) == MAP_FAILED), SHOW(errno);
    SHOW(mmap(NULL, 1, BOTH, MAP_PRIVATE, 99, 0) == MAP_FAILED), SHOW(errno);
    SHOW(mmap(NULL, -1, BOTH, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0) == MAP_FAILED), printf("%d\n", errno);
}

int main(void) { growing(), fixed(), mappings(); }
