/* Loops that look like memset and memmove, at lengths around the point where they become one. */
#include <stdio.h>

static int cells[96];

static void show(const char *what, long last) {
    unsigned hash = 0;
    for (int i = 0; i < 96; i++) {
        hash = hash * 31 + cells[i];
        cells[i] = i * 0x01010203;
    }
    printf("%s %ld %x\n", what, last, hash);
}

static int fill_through(int from, int to) {
    int i;
    for (i = from; i <= to; i++) cells[i] = -1;
    return i;
}

static long copy(int *to, const int *from, const int *end) {
    while (from < end) *to++ = *from++;
    return to - cells;
}

static unsigned copy_counting_down(char *to, const char *from, unsigned left) {
    for (; left != 0; left--) *to++ = *from++;
    return left;
}

static long fill_bytes(unsigned char *to, int byte, unsigned long count) {
    unsigned long i = 0;
    do to[i] = byte; while (++i < count);
    return i;
}

int main(void) {
    show("start", 0);
    for (int length = 0; length < 60; length += length > 9 && length < 16 ? 1 : 11) {
        show("fill", fill_through(3, 2 + length));
        show("down", copy(cells + 1, cells + 5, cells + 5 + length));
        show("smear", copy(cells + 5, cells + 1, cells + 1 + length));
        show("bytes", copy_counting_down((char *)cells + 90, (char *)cells + 90 - length, length));
        show("byte fill", fill_bytes((unsigned char *)cells + 1, 0x1ab, length));
    }
}
