// A `va_list` is an array, so a function that is passed one advances its caller's.
#include <stdarg.h>
#include <stdio.h>

struct point { int x; double y; };
struct reader { const char *name; va_list list; };

static int next_int(va_list list) { return va_arg(list, int); }
static int next_through_pointer(va_list *list) { return va_arg(*list, int); }

static int peek(va_list list) {
    va_list copy;
    va_copy(copy, list);
    int next = next_int(copy);
    va_end(copy);
    return next;
}

static void walk(int count, ...) {
    va_list list;
    va_start(list, count);
    while (count--) {
        printf("%d ", peek(list));
        printf("%d ", count % 2 ? next_int(list) : next_through_pointer(&list));
    }
    struct point point = va_arg(list, struct point);
    printf("%d %g\n", point.x, point.y);
    va_end(list);
}

// The library takes a list that has been advanced, also through a pointer to the function.
static int (*const stored)(const char *, va_list) = vprintf;

static void print_rest(int unused, ...) {
    struct reader reader;
    int (*volatile format)(char *, size_t, const char *, va_list) = vsnprintf;
    char text[32];
    va_start(reader.list, unused);
    reader.name = va_arg(reader.list, char *);
    va_list copies[2];
    for (int i = 0; i < 2; i++) va_copy(copies[i], reader.list);
    vprintf(reader.name, reader.list);
    stored(reader.name, copies[0]);
    format(text, sizeof text, reader.name, copies[1]);
    printf("%s%d\n", text, stored == vprintf);
}

static void scan(const char *text, const char *format, ...) {
    va_list list;
    va_start(list, format);
    vsscanf(text, format, list);
    va_end(list);
}

int main(void) {
    walk(3, 10, 20, 30, (struct point){4, 0.5});
    print_rest(0, "%d %s %g\n", 1, "two", 3.5);
    int a, b;
    scan("7 8", "%d %d", &a, &b);
    printf("%d %d\n", a, b);
    printf("%zu %zu %zu\n", sizeof(va_list), _Alignof(va_list), sizeof(struct reader));
}
